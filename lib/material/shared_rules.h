// Rules that several families have in common. They pair with the files of templates/include.
#pragma once

#include "material/rules.h"

// As in surface.glsl, tint.glsl, reflection.glsl and detail.glsl.
enum { ALPHA_OPAQUE, ALPHA_UNIFORM, ALPHA_TEXTURE };
enum { BLENDTINT_NONE, BLENDTINT_BASE_ALPHA, BLENDTINT_TEXTURE };
enum { MASK_NONE, MASK_TEXTURE, MASK_BASE_ALPHA, MASK_NORMAL_ALPHA };
enum {
    DETAIL_MOD2X,
    DETAIL_ADD,
    DETAIL_DECAL,
    DETAIL_FADE,
    DETAIL_UNDER,
    DETAIL_GLOW,
    DETAIL_THRESHOLD_GLOW,
    DETAIL_TWO_PATTERNS,
    DETAIL_MULTIPLY,
    DETAIL_MASK,
    DETAIL_SSBUMP,
    DETAIL_SSBUMP_ALBEDO
};

// The features of surface.glsl. A family that has them numbers its own from SURFACE_FEATURE_COUNT.
enum {
    FEATURE_BASETEXTURE = FEATURE_SHARED_COUNT,
    FEATURE_ALPHA,
    FEATURE_ALPHATEST,
    FEATURE_ADDITIVE,
    SURFACE_FEATURE_COUNT
};

// Rows for a family's feature table.
// clang-format off
#define BASE_FEATURE      {"basetexture", 1, "Has a base texture", 1}
#define ALPHA_FEATURE     {"alpha", 2, "Output alpha: 0 none, 1 `$alpha`, 2 that times the texture's"}
#define ALPHATEST_FEATURE {"alphatest", 1, "Drops pixels whose alpha is low"}
#define ADDITIVE_FEATURE  {"additive", 1, "Fogs to black"}
#define BUMPMAP_FEATURE   {"bumpmap", 1, "Has a bump map"}
#define LIGHTWARP_FEATURE {"lightwarp", 1, "Has a light warp"}
#define ENVMAP_FEATURE    {"envmap", 1, "Reflects an environment map"}
#define GRADE_FEATURE     {"envmapgrade", 1, "Applies contrast and saturation to the reflection"}
#define BLENDTINT_FEATURE {"blendtint", 2, "Masks the tint: 1 by base alpha, 2 by a texture"}
#define DETAIL_FEATURE    {"detail", 1, "Has a detail layer"}
// clang-format on
#define SURFACE_FEATURES                                                                           \
    [FEATURE_BASETEXTURE] = BASE_FEATURE, [FEATURE_ALPHA] = ALPHA_FEATURE,                         \
    [FEATURE_ALPHATEST] = ALPHATEST_FEATURE, [FEATURE_ADDITIVE] = ADDITIVE_FEATURE

// Source's gamma conversion of a colour parameter. Values above 1 pass through, unless `capped`.
Scalar linear_scalar(Material *m, Scalar gamma, bool capped);
Vector linear_color(Material *m, Vector gamma, bool capped);

Vector tint(Material *m);  // $color, $color2 and $srgbtint, multiplied and not converted
Scalar alpha(Material *m); // $alpha, clamped

// `$albedo` stands in for the base texture of a bumped material.
void substitute_albedo(Material *m);

// Sets the uniforms of tint.glsl, and gives the value of the blendtint feature.
int plan_model_tint(Material *m);

// Whether the exponent texture's red was painted, and is not just filling in beside a mask.
bool has_exponent_picture(const Material *m);

// Sets phong_fresnel from $phongfresnelranges.
void plan_fresnel(Material *m);

// $detailblendmode. Above `last_defined` it draws a warning, and above DETAIL_MASK it gives 0.
int detail_mode(Material *m, int last_defined);

// Binds the detail layer and sets its uniforms. `transform` is the parameter that moves it.
void plan_detail(Material *m, int transform, Reading reading);

// Binds $envmap and sets its contrast and saturation. Says whether those can have any effect.
bool plan_envmap(Material *m, Vector tint);

// Sets the uniforms of distance_alpha.glsl's soft edge and outline.
void plan_outline(Material *m);

// The least alpha that passes the test.
Scalar alpha_reference(Material *m);

// Whether the texture's alpha is meant as opacity.
bool is_see_through(Material *m, int texture);

// Sets depth, culling and fog from the flags, with these blend factors.
void plan_state(Material *m, BlendFactor source, BlendFactor destination);

// plan_state with the standard blend: by alpha if `uses_alpha` or $alpha is below 1, and added
// under $additive. Sets the uniform alpha_reference. Says whether anything can read the output's
// alpha.
bool plan_blending(Material *m, bool uses_alpha);

// Undoes plan_blending, and tells the parameters that asked for a blend why.
void plan_no_blending(Material *m, const char *reason);

// Tells the mip filter what the base texture's alpha means, if it reaches the output.
void mark_opacity(Material *m, TextureUse *base);

// The next three are for a family that has SURFACE_FEATURES.

// plan_blending, with the features and uniforms of the output's alpha. That is `opacity` times base
// alpha, unless `taker` is a parameter that has taken base alpha for a mask.
void plan_output(Material *m, Scalar opacity, bool uses_alpha, int taker);

// Binds the base texture and sets its transform. Call it after plan_output.
void plan_base(Material *m, Reading reading, bool alpha_is_distance);

void normalise_surface(int8_t *features);
