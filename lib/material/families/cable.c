// Cable, drawn by templates/cable.glsl.
#include "material/shared_rules.h"

static const ParamSpec params[] = {
    STATE_PARAMS,
    [P_BASETEXTURE] = SHARED,
    [P_BUMPMAP] = {.shared = true, .doc = "Its blue rounds the cable off"},
    [P_TRANSLUCENT] = SHARED,
    [P_ALPHATEST] = SHARED,
};

enum { F_BUMPMAP = FEATURE_SHARED_COUNT, F_ALPHA, F_ALPHATEST };

static const FeatureSpec features[] = {
    [F_BUMPMAP] = BUMPMAP_FEATURE,
    [F_ALPHA] = {"alpha", 1, "Writes alpha"},
    [F_ALPHATEST] = ALPHATEST_FEATURE,
};

static void plan(Material *m)
{
    bool blends = on(m, P_TRANSLUCENT);
    TextureUse *base = require_texture(m, "base_texture", P_BASETEXTURE, READ_COLOR);
    if (blends || on(m, P_ALPHATEST))
        mark_opacity(m, base);
    set_feature(m, F_BUMPMAP, bind_texture(m, "bump_texture", P_BUMPMAP, READ_NORMALS) != NULL);
    set_feature(m, F_ALPHA, blends);
    set_feature(m, F_ALPHATEST, on(m, P_ALPHATEST));
    set_scalar(m, "alpha_reference", alpha_reference(m));
    plan_state(m, blends ? BLEND_SRC_ALPHA : BLEND_ONE,
               blends ? BLEND_ONE_MINUS_SRC_ALPHA : BLEND_ZERO);
}

const Family cable_family = {
    .name = "Cable",
    .template_name = "cable",
    .doc = "Ropes and wires",
    .has_reference_pictures = true,
    .varies = VARIES_FOG,
    FAMILY_TABLES(params, features),
    .plan = plan,
};
