// The channel planner: decides, for a whole build at once, which textures to make and how each
// material's shader reads them. The result depends on the set of materials, not on their order.
#pragma once

#include "shader/program.h"
#include "texture/cook.h"
#include "texture/facts.h"

// One for each distinct pair of a material and its plan.
typedef struct {
    const Plan *plan;
    // Of every program that draws it, before any routes: one, or one for each of --vary's values.
    const Reflection *const *reflections;
    size_t reflection_count;
} PlannerInput;

// Gives what an earlier build learnt about a picture whose file has not changed since. It is
// called on any thread.
typedef bool RecallFacts(Worker *worker, void *context, const Picture *picture,
                         PictureFacts *facts);

// Zeroed is the default.
typedef struct {
    TextureSettings settings;
    bool unpacked;       // every sampler gets its pictures' four channels as they are
    RecallFacts *recall; // may be NULL
    void *recall_context;
} PlannerOptions;

// Bytes of GPU memory, mips included. Before: the pictures as their files hold them. After: the
// textures on a target that takes every BC format. Samplers include the engine's.
typedef struct {
    uint64_t bytes_before, bytes_after;
    size_t samplers_before, samplers_after;
} TextureCost;

// What to bind to a sampler of the routed program.
typedef struct {
    const TextureUse *use; // its sampler's name, origin, state and frame
    const Recipe *recipe;  // among the TexturePlan's; NULL unless the origin is ORIGIN_PICTURES
} TextureBinding;

typedef struct {
    const Picture *unreadable; // if set, the material has failed, and the rest is empty
    LIST(SamplerRoute) routes; // for program_edit, by sampler name; most materials have none
    float constant_texels[CONSTANT_TEXEL_COUNT];
    size_t constant_count; // the rest are 0
    LIST(TextureBinding) bindings;
    TextureCost cost;
} MaterialTextures;

typedef struct {
    const Picture *picture;
    PictureFacts facts;
} StudiedPicture;

typedef struct {
    MaterialTextures *materials;  // one for each input
    LIST(Recipe) recipes;         // distinct, in order of stem and key
    LIST(StudiedPicture) studied; // every picture that was read or recalled, in order of name
    TextureCost cost;             // each picture and texture counts once; samplers are summed
} TexturePlan;

// The result is in worker->keep. A picture that cannot be read is reported once, and fails the
// materials that read it. `diags` must not use worker->scratch.
TexturePlan textures_plan(Worker *worker, Diags *diags, const PlannerInput *inputs, size_t count,
                          const PlannerOptions *options);
