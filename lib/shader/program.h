// Programs: a template with its features fixed, as a pair of SPIR-V 1.0 modules.
//
// These functions may run on many threads at once. Results go to `arena`. `scratch` is rewound
// before they return, unless it is `arena` itself.
#pragma once

#include "material/features.h"
#include "shader/reflect.h"
#include "shader/stage.h"
#include "shader/templates.h"

typedef enum {
    PIPELINE_FAST,      // our specialiser, on the template's optimised SPIR-V
    PIPELINE_REFERENCE, // glslang with the features as macros, then SPIRV-Tools' -O
} Pipeline;

// No stage has an unused attribute, varying, block or sampler. Numbering is canonical, so stages
// can be merged by comparing hashes, and a stage's text depends on its bytes alone.
typedef struct {
    const Template *origin;
    Str spirv[STAGE_COUNT]; // aligned for words
    Hash hashes[STAGE_COUNT];
    Reflection reflection;
} Program;

// Returns false after reporting an error, which only a faulty template can cause.
bool program_build(Arena *arena, Arena *scratch, Diags *diags, const Templates *templates,
                   const Features *features, Pipeline pipeline, Program *program);

// Edits.

#define CONSTANT_TEXELS "constant_texels" // a member of every material block
enum { CONSTANT_TEXEL_COUNT = 16 };       // its floats

typedef enum {
    ROUTE_KEEP,     // the same channel of the same sampler
    ROUTE_SAMPLER,  // channel `index` of `sampler`, read at the same coordinates
    ROUTE_CONSTANT, // float `index` of `constant_texels`
    ROUTE_ZERO,
    ROUTE_ONE,
    ROUTE_NORMAL_Z, // from this route's channels 0 and 1; all three are stored as n / 2 + 1/2
} RouteKind;

typedef struct {
    RouteKind kind;
    const char *sampler; // any of the template's that has the same type; may be the routed one
    int index;
} ChannelRoute;

// Where the four channels that the template reads from `sampler` now come from. Routes apply at
// once, not one after another: a ChannelRoute names what is bound, never another route's result.
typedef struct {
    const char *sampler;
    ChannelRoute channels[4];
} SamplerRoute;

typedef struct {
    const char *name;    // a member of the material block
    const float *values; // with no padding; any that are missing count as 0
    size_t count;
} BakedValue;

typedef struct {
    const SamplerRoute *routes; // only for samplers that reflection calls routable
    size_t route_count;
    const BakedValue *baked; // may include `constant_texels`
    size_t baked_count;
} ProgramEdits;

// Applies routes, turns baked members into constants, and folds what follows. Samplers and members
// that the program does not read are passed over, and samplers, members and attributes may go.
// Returns false after reporting an error. `edited` may be `program`, whose memory must
// last as long as the result.
bool program_edit(Arena *arena, Arena *scratch, Diags *diags, const Program *program,
                  const ProgramEdits *edits, Program *edited);
