// A plan is all that a target needs to draw a material. Nothing in it needs knowledge of VMT.
#pragma once

#include "image/image.h"
#include "material/features.h"
#include "material/ops.h"

typedef struct VfsFile VfsFile;

// A number, and how to compute it again if a proxy or the engine changes it.
typedef struct {
    float value; // at time 0, with neutral inputs
    uint32_t op; // 0 for a constant; else 1 + an index into the plan's operations
} Scalar;

typedef struct {
    const char *name; // a member of the template's material block
    size_t count;     // floats, with no padding: a vec4[2] has 8
    Scalar values[8];
} Uniform;

// One per file in a build, however many materials name it.
typedef struct {
    Str name; // "models/alyx/face"
    const VfsFile *file;
    const uint8_t *pixels; // RGBA8, in place of a file, for a ramp; the name then has its hash
    ImageInfo info;
} Picture;

typedef struct {
    const Picture *picture; // or NULL for the constant
    uint8_t channel;        // 0 to 3
    bool inverted;
    uint8_t constant;
} ChannelSource;

typedef enum {
    ORIGIN_PICTURES,
    ORIGIN_ENGINE,  // "env_cubemap", "lightmap", "frame_copy", "_rt_camera"...
    ORIGIN_MISSING, // named, and not found
} TextureOrigin;

typedef enum {
    CONTENT_COLOR,
    CONTENT_NORMALS, // unit vectors in RGB
    CONTENT_DATA,    // masks and the like
    CONTENT_TABLE,   // light warps and Phong warps, which block compression would band
} TextureContent;

typedef struct {
    bool clamp_u, clamp_v, nearest;
} SamplerState;

// What one of the template's samplers must give. The variant may read only some of the channels.
typedef struct {
    const char *sampler;   // its name in the template
    const char *parameter; // "$bumpmap", or NULL
    TextureOrigin origin;
    Str name;
    ChannelSource channels[4]; // as a rule, the four of one picture
    TextureContent content;
    bool is_cube;
    bool is_srgb;          // the shader wants RGB decoded; float formats never are
    bool alpha_is_opacity; // so mips weight colour by it
    float alpha_test;      // the threshold whose coverage mips keep, or 0
    SamplerState state;
    Scalar frame; // to be truncated, and wrapped by the number of frames
} TextureUse;

typedef enum {
    BLEND_ZERO,
    BLEND_ONE,
    BLEND_SRC_ALPHA,
    BLEND_ONE_MINUS_SRC_ALPHA,
    BLEND_SRC_COLOR,
    BLEND_DST_COLOR,
} BlendFactor;

typedef enum { DEPTH_LESS_EQUAL, DEPTH_LESS, DEPTH_ALWAYS } DepthTest;

typedef struct {
    BlendFactor source, destination; // (one, zero) is no blending
    DepthTest depth_test;
    bool depth_write, depth_bias, cull_back;
    bool stored_output; // the target is not sRGB-encoded for this draw
    bool hidden;
} RenderState;

typedef struct {
    Features features;
    LIST(Uniform) uniforms; // may hold some that the variant does not read
    LIST(TextureUse) textures;
    RenderState state;
    Scalar faded;            // if it is computed, `faded_state` applies while it is not 0
    RenderState faded_state; //
    LIST(Op) ops;            // may hold some that nothing uses
    LIST(OpInput) inputs;
} Plan;
