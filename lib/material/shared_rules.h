// Rules that several families have in common. They pair with the files of templates/include.
#pragma once

#include "material/rules.h"

// As in output.glsl and reflection.glsl.
enum { ALPHA_OPAQUE, ALPHA_UNIFORM, ALPHA_TEXTURE };
enum { MASK_NONE, MASK_TEXTURE, MASK_BASE_ALPHA, MASK_NORMAL_ALPHA };

// Rows for a family's feature table.
#define ALPHA_FEATURE                                                                              \
    {                                                                                              \
        "alpha", 2, "Output alpha: 0 none, 1 `$alpha`, 2 that times the texture's"                 \
    }
#define ALPHATEST_FEATURE                                                                          \
    {                                                                                              \
        "alphatest", 1, "Drops pixels whose alpha is low"                                          \
    }
#define ADDITIVE_FEATURE                                                                           \
    {                                                                                              \
        "additive", 1, "Fogs to black"                                                             \
    }
#define BASE_FEATURE                                                                               \
    {                                                                                              \
        "basetexture", 1, "Has a base texture", 1                                                  \
    }
#define BUMPMAP_FEATURE                                                                            \
    {                                                                                              \
        "bumpmap", 1, "Has a bump map"                                                             \
    }
#define LIGHTWARP_FEATURE                                                                          \
    {                                                                                              \
        "lightwarp", 1, "Has a light warp"                                                         \
    }
#define ENVMAP_FEATURE                                                                             \
    {                                                                                              \
        "envmap", 1, "Reflects an environment map"                                                 \
    }
#define GRADE_FEATURE                                                                              \
    {                                                                                              \
        "envmapgrade", 1, "Applies contrast and saturation to the reflection"                      \
    }
#define BLENDTINT_FEATURE                                                                          \
    {                                                                                              \
        "blendtint", 2, "Masks the tint: 1 by base alpha, 2 by a texture"                          \
    }
#define DETAIL_FEATURE                                                                             \
    {                                                                                              \
        "detail", 1, "Has a detail layer"                                                          \
    }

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

// Just above 0 at the least, since a GPU's 0^0 is not defined.
Scalar safe_exponent(Material *m, Scalar exponent);

// Sets phong_fresnel from $phongfresnelranges.
void plan_fresnel(Material *m);

// $detailblendmode. Above `last_defined` it draws a warning, and above `last_known` it gives 0.
int detail_mode(Material *m, int last_defined, int last_known);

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

// Tells the mip filter what the base texture's alpha means, if it reaches the output.
void mark_opacity(Material *m, TextureUse *base);
