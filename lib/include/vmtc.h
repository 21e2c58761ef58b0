// libvmtc: compiles Source engine materials, and reads the packs that result. For C99 and C++11 or
// later. library.md in the manual has a walk-through; manifest.md gives the meaning of each field.
//
// Memory.   A vmtc_pack owns all that it hands out, until vmtc_close unless a function says less.
//           Nothing that you pass in is used after the call returns. Strings end in NUL.
// Errors.   The library never prints or exits. It returns a status, and adds diagnostics.
// Threads.  A pack belongs to one thread at a time. Different packs may be used at once.
// Releases. Structs and enumerations only grow at their ends. So a struct that you fill starts with
//           its `size`, and a list that the library fills holds pointers. Zero means the default.
//           vmtc_bytes, vmtc_file and vmtc_input lie in other structs and arrays, and never grow.
#ifndef VMTC_H
#define VMTC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __GNUC__
#define VMTC_API __attribute__((visibility("default")))
#else
#define VMTC_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

// A pack, in a folder or in memory, with the diagnostics from making and reading it.
typedef struct vmtc_pack vmtc_pack;

typedef enum vmtc_status {
    VMTC_OK,            // done, with warnings or without
    VMTC_PARTIAL,       // some inputs failed, and the pack has the rest
    VMTC_FAILED,        // the diagnostics say why
    VMTC_NOT_FOUND,     // the pack has no such thing
    VMTC_BAD_CALL,      // an argument is wrong; for an option, a diagnostic says which
    VMTC_OUT_OF_MEMORY, //
} vmtc_status;

typedef struct vmtc_bytes {
    const void *data;
    size_t size;
} vmtc_bytes;

// Of the library that is running: "0.1.0".
VMTC_API const char *vmtc_version(void);

// A few words for a message. Never NULL.
VMTC_API const char *vmtc_status_text(vmtc_status status);

// Compiling and opening ---------------------------------------------------------------------------

typedef struct vmtc_file {
    const char *name; // "materials/brick/wall.vmt"
    const void *data;
    size_t size;
} vmtc_file;

enum { VMTC_DIALECT_COMMON, VMTC_DIALECT_SDK2013 };
enum { VMTC_TEXTURES_AUTO, VMTC_TEXTURES_RAW, VMTC_TEXTURES_NONE };
enum { VMTC_QUALITY_DEFAULT, VMTC_QUALITY_FAST, VMTC_QUALITY_BEST };
enum { VMTC_AMBIENT_CUBE, VMTC_AMBIENT_SH9 };
enum {
    VMTC_BAKE = 1 << 0,       // fold each material's constant values into its shaders
    VMTC_NO_PACKING = 1 << 1, // give every sampler all four channels of its own picture
    VMTC_REENCODE = 1 << 2,   // let compressed textures be encoded again, where that saves more
};

// Each of these does what the option of `vmtc build` with that name does.
typedef struct vmtc_options {
    size_t size; // sizeof(vmtc_options)

    const char *const *inputs;   // VMT files, folders and VPKs; ends with NULL
    const char *const *includes; // more content roots; ends with NULL
    const char *const *games;    // folders with a gameinfo.txt; ends with NULL
    const vmtc_file *files;      // a content root ahead of the others, whose VMTs are inputs too
    size_t file_count;

    const char *targets;   // "gl450,vulkan,phone.json"; the default is "gl330,vulkan,d3d11"
    const char *vary;      // "lights=0..4,fog,skinning"
    const char *templates; // a folder of your own
    uint32_t dialect;      // VMTC_DIALECT_*
    uint32_t textures;     // VMTC_TEXTURES_*
    uint32_t quality;      // VMTC_QUALITY_*
    uint32_t ambient;      // VMTC_AMBIENT_*
    uint32_t flags;        // VMTC_BAKE and its fellows
    uint32_t threads;      // the default is one for each processor

    const char *output; // the pack's folder; by default the pack is only in memory
    const char *cache;  // a folder that builds may share
} vmtc_options;

// Both set `*pack`, whatever the status, so that its diagnostics can be read. It is NULL only if
// there was no memory for it. Every function below takes NULL as an empty pack.
VMTC_API vmtc_status vmtc_compile(const vmtc_options *options, vmtc_pack **pack);
VMTC_API vmtc_status vmtc_open(const char *folder, vmtc_pack **pack);

VMTC_API void vmtc_close(vmtc_pack *pack);

// What a pack holds -------------------------------------------------------------------------------

typedef enum vmtc_severity {
    VMTC_LINT, // the output is not affected; only `vmtc check` shows these
    VMTC_WARNING,
    VMTC_ERROR,
} vmtc_severity;

typedef struct vmtc_diagnostic {
    const char *id; // "missing-texture"; the same in every release
    vmtc_severity severity;
    const char *path;      // may be empty
    uint32_t line, column; // from 1; 0 for a whole file
    const char *message, *hint;
    const char *excerpt; // the source line, or empty. Like the rest, it may hold control characters
} vmtc_diagnostic;

typedef enum vmtc_language { VMTC_GLSL, VMTC_GLSL_ES, VMTC_SPIRV, VMTC_HLSL } vmtc_language;

typedef struct vmtc_target {
    const char *name;
    vmtc_language language;
    int version;                        // 330, 450, 300; 10 for SPIR-V 1.0; 50 for shader model 5.0
    bool clip_zero_to_one, clip_y_down; // the clip space that its projection matrix must give
} vmtc_target;

// Each counts from 0, and gives NULL past the last. Later calls only add to the diagnostics.
VMTC_API const vmtc_diagnostic *vmtc_diagnostic_at(const vmtc_pack *pack, size_t index);
VMTC_API const vmtc_target *vmtc_target_at(const vmtc_pack *pack, size_t index);
VMTC_API const char *vmtc_material_at(const vmtc_pack *pack, size_t index);

// Reads one of the pack's files, such as a texture's, and checks it against the manifest. The bytes
// last until the next vmtc_read of this pack.
VMTC_API vmtc_status vmtc_read(vmtc_pack *pack, const char *path, vmtc_bytes *bytes);

// Variants ----------------------------------------------------------------------------------------

typedef struct vmtc_attribute {
    const char *name, *type; // "in_position", "vec3"
    const char *semantic;    // for Direct3D
    uint32_t location;
} vmtc_attribute;

typedef struct vmtc_member {
    const char *name, *type;        // "int", "float", "vec2", "vec3", "vec4" or "mat4"
    uint32_t offset, count, stride; // what is no array has a count of 1
} vmtc_member;

typedef enum vmtc_role {
    VMTC_ROLE_FRAME,
    VMTC_ROLE_OBJECT,
    VMTC_ROLE_SKIN,
    VMTC_ROLE_MATERIAL, // vmtc_evaluate fills this one, and the engine the others
} vmtc_role;

typedef struct vmtc_block {
    const char *name;
    vmtc_role role;
    uint32_t set, binding, size;
    const vmtc_member *const *members;
    size_t member_count;
} vmtc_block;

typedef enum vmtc_origin {
    VMTC_FROM_PACK,
    VMTC_FROM_ENGINE, // "env_cubemap", "lightmap" and the like
    VMTC_MISSING,     // the material names a texture that was not found
} vmtc_origin;

// What a material binds to a sampler.
typedef struct vmtc_texture {
    vmtc_origin origin;
    const char *name;
    bool is_srgb, clamp_u, clamp_v, nearest;

    // The rest is empty unless the pack has the texture's files.
    const char *format; // "bc1"
    uint32_t width, height, mips;
    const char *const *files; // a KTX2 or DDS file for each frame, for vmtc_read
    size_t file_count;
} vmtc_texture;

typedef struct vmtc_sampler {
    const char *name;
    uint32_t set, binding;
    bool is_cube;
    const vmtc_texture *texture; // NULL if there is no material, or it binds nothing here
} vmtc_sampler;

typedef enum vmtc_blend {
    VMTC_BLEND_ZERO,
    VMTC_BLEND_ONE,
    VMTC_BLEND_SRC_ALPHA,
    VMTC_BLEND_ONE_MINUS_SRC_ALPHA,
    VMTC_BLEND_SRC_COLOR,
    VMTC_BLEND_DST_COLOR,
} vmtc_blend;

typedef enum vmtc_depth { VMTC_DEPTH_LESS_EQUAL, VMTC_DEPTH_LESS, VMTC_DEPTH_ALWAYS } vmtc_depth;

typedef struct vmtc_state {
    vmtc_blend source, destination; // (one, zero) is no blending
    vmtc_depth depth_test;
    bool depth_write, depth_bias, cull_back;
    bool stored_output; // turn the target's sRGB encoding off for this draw
    bool hidden;        // draw nothing
} vmtc_state;

// All that one draw call needs.
typedef struct vmtc_variant {
    const char *material, *shader; // "models/heavy", "VertexLitGeneric"; NULL if found by key
    const char *program;           // its name, which variants with the same shaders share
    const char *key;               // "model:bumpmap=1,phong=1"
    const vmtc_target *target;
    vmtc_bytes vertex, fragment; // aligned for SPIR-V; text is followed by a NUL

    const vmtc_attribute *const *attributes;
    size_t attribute_count;
    const vmtc_block *const *blocks;
    size_t block_count;
    const vmtc_sampler *const *samplers;
    size_t sampler_count;

    const vmtc_state *state;   // at time 0; NULL if found by key
    const char *const *inputs; // what its proxies read, "time" included; with none, it is still
    size_t input_count;
} vmtc_variant;

enum { VMTC_ANY = -1 };

// Set either `material` or `key`.
typedef struct vmtc_query {
    size_t size;          // sizeof(vmtc_query)
    const char *material; // "models/heavy", in any case and with either slash
    const char *key;      // of a program in a pack from `vmtc permute`
    const char *target;   // the default is the pack's first

    // How the material is to be drawn, or VMTC_ANY. A pack that was not varied over lights or fog
    // has a program that suits all their values, but skinning has to be varied.
    int lights, fog, skinning;
    int reserved; // 0
} vmtc_query;

// Sets `*variant`, to NULL on failure. Asking again gives the same pointer, and reads no file.
VMTC_API vmtc_status vmtc_find(vmtc_pack *pack, const vmtc_query *query,
                               const vmtc_variant **variant);

// Proxies -----------------------------------------------------------------------------------------

// A value that the game knows.
typedef struct vmtc_input {
    const char *name; // "ItemTintColor", in any case
    size_t count;     // 1 to 4; one number stands for all of an input's components
    float values[4];
} vmtc_input;

typedef struct vmtc_values {
    vmtc_bytes block; // the whole material block, ready to upload; empty if there is none
    // For each of the variant's samplers, which of its files to bind. For env_cubemap it is a frame
    // of the engine's cube map, which the engine wraps.
    const uint32_t *frames;
    const vmtc_state *state;
} vmtc_values;

// A material's values at `time`, in seconds. An input that is not given is neutral, and one that
// the material does not read is ignored. `*values` lasts until this variant is evaluated again.
VMTC_API vmtc_status vmtc_evaluate(vmtc_pack *pack, const vmtc_variant *variant, float time,
                                   const vmtc_input *inputs, size_t input_count,
                                   const vmtc_values **values);

#ifdef __cplusplus
}
#endif

#endif
