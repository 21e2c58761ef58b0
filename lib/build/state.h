// A build of materials between its steps, and the steps. build.c calls them in order.
#pragma once

#include "build/load.h"
#include "build/shaders.h"

// A template with its features fixed.
typedef struct {
    Features features;
    bool is_built;
    Program program;
    Diags diags;
} Variant;

// A variant with a material's texture routes and baked values applied. Most have neither.
typedef struct {
    const Variant *variant;
    ProgramEdits edits;
    TargetSet targets;
    Reflection reflection;
    EmittedProgram emitted;
    Diags diags;
} Edition;

typedef struct {
    TargetSet targets;                     // that need it
    PackTexture entry;                     // with no files yet
    const OutputFile **files[MAX_TARGETS]; // by frame
    bool has_failed, is_kept;
    Diags diags;
} CookedTexture;

// A material as some of the targets see it. Only a profile's Machine makes two differ.
typedef struct {
    const Plan *plan;
    const char *shader;
    TargetSet targets;
    const Variant **variants; // one for each combination of the engine's axes
    const Edition **editions; // likewise
    const MaterialTextures *textures;
    PackMaterial entry;
} Body;

typedef struct {
    ContentMaterial source;
    Body *bodies; // one for each view
    bool has_failed;
} BuildMaterial;

typedef struct {
    Str name;
    Plan plan; // of that one texture
    const Recipe *recipe;
} ExtraCubeMap;

typedef struct {
    Session *session;
    Content content;
    Pictures *pictures;
    size_t combination_count; // of the engine's axes
    Views views;
    LIST(BuildMaterial) materials;
    LIST(ExtraCubeMap) cube_maps;
    LIST(Variant *) variants;
    LIST(Edition *) editions;
    TexturePlan texture_plan;
    CookedTexture *textures; // one for each of the plan's recipes
} Build;

// For `for (BodyCursor at = {0}; next_body(build, &at);)`, which passes over failed materials.
typedef struct {
    BuildMaterial *material;
    Body *body;
    size_t next;
} BodyCursor;

static inline bool next_body(const Build *build, BodyCursor *at)
{
    while (at->next < build->materials.count * build->views.count) {
        at->material = &build->materials.items[at->next / build->views.count];
        at->body = &at->material->bodies[at->next++ % build->views.count];
        if (!at->material->has_failed)
            return true;
    }
    return false;
}

// programs.c
void build_variants(Build *build);
void build_editions(Build *build);

// textures.c
void plan_textures(Build *build);
void cook_textures(Build *build);
CookedTexture *cooked_texture(const Build *build, const Recipe *recipe);
void keep_texture(Build *build, const Recipe *recipe, TargetSet targets);

// source_target.c. What Source cannot express stays in the pack, so this comes after that is made.
void make_source_tree(Build *build);

// entries.c
void describe_materials(Build *build);
void keep_materials(Build *build);
bool body_samples(const Build *build, const Body *body, const TextureBinding *binding);
const Uniform *find_uniform(const Plan *plan, const char *name);
