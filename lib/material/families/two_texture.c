// UnlitTwoTexture, drawn by templates/two_texture.glsl.
#include "material/shared_rules.h"

static const ParamSpec params[] = {
    BASE_PARAMS,
    TINT_PARAMS,
    STATE_PARAMS,
    [P_TEXTURE2] = SHARED,
    [P_FRAME2] = SHARED,
    [P_TEXTURE2TRANSFORM] = SHARED,
    [P_ADDITIVE] = SHARED,
    [P_TRANSLUCENT] = {.shared = true, .doc = "Only stops depth writes: the output's alpha is 1"},
    [P_ALPHATEST] = {.shared = true, .doc = "The same"},
    [P_OPAQUETEXTURE] = SHARED,
};

enum { F_ADDITIVE = FEATURE_SHARED_COUNT };

static const FeatureSpec features[] = {[F_ADDITIVE] = ADDITIVE_FEATURE};

static void plan(Material *m)
{
    require_texture(m, "base_texture", P_BASETEXTURE, READ_COLOR);
    require_texture(m, "second_texture", P_TEXTURE2, READ_COLOR);
    set_transform(m, "base_transform", matrix(m, P_BASETEXTURETRANSFORM));
    set_transform(m, "second_transform", matrix(m, P_TEXTURE2TRANSFORM));
    set_vector(m, "tint", linear_color(m, tint(m), false), 3);
    set_feature(m, F_ADDITIVE, on(m, P_ADDITIVE));
    plan_blending(m, is_see_through(m, P_BASETEXTURE) || is_see_through(m, P_TEXTURE2));
    report_unmet(m, P_ALPHA, "UnlitTwoTexture always writes an alpha of 1");
}

const Family two_texture_family = {
    .name = "UnlitTwoTexture",
    .template_name = "two_texture",
    .doc = "The product of two textures, unlit",
    .has_reference_pictures = true,
    .varies = VARIES_FOG | VARIES_SKINNING,
    FAMILY_TABLES(params, features),
    .plan = plan,
};
