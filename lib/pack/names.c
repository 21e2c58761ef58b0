#include "pack/names.h"

#include "pack/pack.h"

const char *const pack_language_names[] = {
    [PACK_GLSL] = "glsl",
    [PACK_GLSL_ES] = "glsl_es",
    [PACK_SPIRV] = "spirv",
    [PACK_HLSL] = "hlsl",
    NULL,
};

const char *const pack_role_names[] = {
    [ROLE_FRAME] = "frame",
    [ROLE_OBJECT] = "object",
    [ROLE_SKIN] = "skin",
    [ROLE_MATERIAL] = "material",
    NULL,
};

const char *const pack_blend_names[] = {
    [BLEND_ZERO] = "zero",
    [BLEND_ONE] = "one",
    [BLEND_SRC_ALPHA] = "src_alpha",
    [BLEND_ONE_MINUS_SRC_ALPHA] = "one_minus_src_alpha",
    [BLEND_SRC_COLOR] = "src_color",
    [BLEND_DST_COLOR] = "dst_color",
    NULL,
};

const char *const pack_depth_test_names[] = {
    [DEPTH_LESS_EQUAL] = "less_equal",
    [DEPTH_LESS] = "less",
    [DEPTH_ALWAYS] = "always",
    NULL,
};

const char *const pack_origin_names[] = {
    [ORIGIN_PICTURES] = "texture",
    [ORIGIN_ENGINE] = "engine",
    [ORIGIN_MISSING] = "missing",
    NULL,
};

const char *const pack_clip_depth_names[] = {"minus_one_to_one", "zero_to_one", NULL};
const char *const pack_clip_y_names[] = {"up", "down", NULL};
const char *const pack_color_space_names[] = {"linear", "srgb", NULL};
const char *const pack_texture_type_names[] = {"2d", "cube", NULL};
const char *const pack_wrap_names[] = {"repeat", "clamp", NULL};
const char *const pack_filter_names[] = {"linear", "nearest", NULL};
const char *const pack_cull_names[] = {"none", "back", NULL};
const char *const pack_output_names[] = {"linear", "stored", NULL};
