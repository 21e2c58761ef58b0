// A pack as typed data. docs/manifest.md gives the meaning of every field.
//
// A pack is untrusted. Once it is open, every reference in it resolves, every member lies inside
// its block, every operation reads only earlier ones, and no path leaves the pack. Every Str here
// is NUL-terminated. Reading an open pack is thread-safe.
#pragma once

#include "base/map.h"
#include "material/plan.h"

#define PACK_MANIFEST "manifest.json"

enum {
    PACK_FORMAT = 1,
    PACK_NAME_DIGITS = 16,       // of the hash that ends the name of a file, program or texture
    PACK_MAX_BINDING = 64,       // sets, bindings and locations are below this
    PACK_MAX_BLOCK_SIZE = 65536, // in bytes
};

typedef enum { PACK_GLSL, PACK_GLSL_ES, PACK_SPIRV, PACK_HLSL } PackLanguage;

typedef struct {
    Str name;
    PackLanguage language;
    int version;
    bool clip_zero_to_one, clip_y_down;
} PackTarget;

typedef struct {
    Str path; // relative to the pack
    uint64_t size;
    Str hash; // XXH128, in hexadecimal
} PackFile;

typedef struct {
    Str name, type;  // "float", "int", "vec2", "vec3", "vec4" or "mat4"
    uint32_t floats; // in one element: 1 to 4, or 16
    bool is_int;
    uint32_t offset, count, stride; // what is no array has a count of 1
} PackMember;

typedef enum { ROLE_FRAME, ROLE_OBJECT, ROLE_SKIN, ROLE_MATERIAL } PackRole;

typedef struct {
    Str name;
    PackRole role;
    uint32_t set, binding, size;
    LIST(PackMember) members;
} PackBlock;

typedef struct {
    Str name, type, semantic;
    uint32_t location;
} PackAttribute;

typedef struct {
    Str name;
    uint32_t set, binding;
    bool is_cube;
} PackSampler;

typedef struct {
    const PackFile *vertex, *fragment;
} PackStages;

typedef struct {
    Str name, key;
    StrList aliases; // the keys of other variants that came out the same
    LIST(PackAttribute) attributes;
    LIST(const PackBlock *) blocks;
    LIST(PackSampler) samplers;
    PackStages *stages; // one for each of the pack's targets; NULLs where it was not built
} PackProgram;

typedef struct {
    Str format; // "bc1"
    uint32_t width, height, mips;
    LIST(const PackFile *) files; // one a frame; empty with --textures none
} PackImage;

typedef struct {
    Str name;
    bool is_cube, is_srgb;
    uint32_t frames;
    PackImage *images; // one for each of the pack's targets
} PackTexture;

typedef struct {
    Str name; // as it was asked for
    const PackTexture *texture;
} PackCubeMap;

// What a material binds to one sampler.
typedef struct {
    Str sampler;
    TextureOrigin origin;
    Str name;                   // of the texture, the engine texture or the missing file
    const PackTexture *texture; // for ORIGIN_PICTURES
    uint32_t frame;             // below texture->frames, if there is a texture
    bool is_srgb;
    SamplerState state;
} PackBinding;

typedef struct {
    Str name;
    size_t count;
    float *values; // with no padding
} PackUniform;

// What the engine chooses. In a program's axes, PACK_ANY means that it is not fixed to a value.
enum { PACK_ANY = -1 };
typedef struct {
    int lights, fog, skinning;
} PackAxes;

typedef struct {
    PackAxes axes;
    const PackProgram *program;
} PackVariant;

typedef struct {
    uint32_t index;     // of the material's uniform or binding
    uint32_t component; // of a uniform
    uint32_t op;        // an index into `ops`
} PackDriven;

typedef struct {
    LIST(OpInput) inputs;
    LIST(Op) ops; // empty if nothing changes at run time
    LIST(PackDriven) uniforms, frames;
    bool has_state;
    uint32_t state_op;
    RenderState state;
} PackAnimation;

typedef struct PackMaterial {
    Str name, shader;
    Str shader_hash;            // as the manifest states it, if it does; see shader_hash.h
    LIST(PackVariant) variants; // at least one
    LIST(PackUniform) uniforms;
    LIST(PackBinding) bindings;
    RenderState state;
    PackAnimation animation;
    const struct PackMaterial **overrides; // NULL, or one for each target, itself perhaps NULL
} PackMaterial;

typedef struct {
    Str folder;        // as it was given, for messages; empty for a pack in memory
    const Map *memory; // NULL for a pack in a folder
    Str generator, dialect, ambient, texture_mode;
    LIST(PackTarget) targets;
    LIST(PackMaterial) materials;
    LIST(PackProgram) programs;
    LIST(PackBlock) blocks;
    LIST(PackTexture) textures;
    LIST(PackCubeMap) cube_maps;
    LIST(PackFile) files;
    Map materials_by_name, programs_by_name, programs_by_key;
} Pack;

// Both return NULL after reporting why. The pack lives in `arena` and needs no closing.
// `path` is the pack's folder or its manifest.json.
Pack *pack_open(Arena *arena, Diags *diags, Str path);
// `files` maps each path, "manifest.json" among them, to a Str *, and must outlive the pack.
Pack *pack_open_memory(Arena *arena, Diags *diags, const Map *files);

// Reads a file, and checks its size and hash against the manifest. The content is NUL-terminated
// and aligned for SPIR-V's words.
bool pack_read(const Pack *pack, Arena *arena, Diags *diags, const PackFile *file, Str *content);

// Is this a relative path that stays below the folder it starts from, on any system?
bool pack_path_is_inside(Str path);

// Each of these gives NULL if there is none.
const PackTarget *pack_target(const Pack *pack, Str name);
const PackTexture *pack_cube_map(const Pack *pack, Str name); // one of BuildOptions.cube_maps
const PackProgram *pack_program_by_key(const Pack *pack, Str key);
const PackMember *pack_member(const PackBlock *block, Str name);
const PackBinding *pack_binding(const PackMaterial *material, Str sampler);

// The material's body for a target: its override if it has one. `target` may be NULL.
const PackMaterial *pack_material(const Pack *pack, Str name, const PackTarget *target);

// The material's override for the target in that place, or else the material.
static inline const PackMaterial *pack_body(const PackMaterial *material, size_t target)
{
    const PackMaterial *override = material->overrides ? material->overrides[target] : NULL;
    return override ? override : material;
}

// The program to draw with. An axis that a program is not fixed to suits any value, except that
// skinning needs a program that was built for it. Of the wanted axes, PACK_ANY takes the first.
const PackProgram *pack_program(const PackMaterial *material, PackAxes wanted);

static inline const PackStages *pack_stages(const Pack *pack, const PackProgram *program,
                                            const PackTarget *target)
{
    return &program->stages[target - pack->targets.items];
}

static inline const PackImage *pack_image(const Pack *pack, const PackTexture *texture,
                                          const PackTarget *target)
{
    return &texture->images[target - pack->targets.items];
}

// Sets a member's `type`, `floats` and `is_int`. False for a type that packs do not have.
bool pack_set_member_type(PackMember *member, Str type);

// Writes unpadded floats into a block's bytes, in the member's layout. Extra values are ignored.
void pack_store(const PackMember *member, const float *values, size_t count, uint8_t *block_bytes);

// A value that the game knows. One number stands for all of an input's components.
typedef struct {
    Str name; // matched without regard to case
    size_t count;
    float values[4];
} PackInput;

// A copy of the material with the uniforms, frames and state that it has at `time`. Inputs that
// are not given are neutral.
PackMaterial pack_animate(Arena *arena, const PackMaterial *material, float time,
                          const PackInput *inputs, size_t input_count);

// Truncates a number, and wraps it by the texture's frames. The engine wraps those of its own.
uint32_t pack_frame(const PackBinding *binding, float value);
