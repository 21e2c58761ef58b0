// Modulate, drawn by templates/modulate.glsl.
#include "material/shared_rules.h"

enum { P_MOD2X = PARAM_OWN, P_WRITEZ };

static const ParamSpec params[] = {
    BASE_PARAMS,
    TINT_PARAMS,
    STATE_PARAMS,
    [P_VERTEXCOLOR] = {.shared = true,
                       .doc = "Multiplies by the vertex colour and the vertex alpha"},
    [P_VERTEXALPHA] = {.shared = true, .doc = "The same"},
    [P_MOD2X] = {"$mod2x", TYPE_BOOL, "Doubles the product, so that grey changes nothing"},
    [P_WRITEZ] = {"$writez", TYPE_BOOL, "Writes depth"},
};

enum { F_BASETEXTURE = FEATURE_SHARED_COUNT, F_VERTEXCOLOR };

static const FeatureSpec features[] = {
    [F_BASETEXTURE] = BASE_FEATURE,
    [F_VERTEXCOLOR] = {"vertexcolor", 1, "Multiplies by the vertex colour and alpha"},
};

static void plan(Material *m)
{
    set_feature(m, F_BASETEXTURE,
                bind_texture(m, "base_texture", P_BASETEXTURE, READ_RAW_COLOR) != NULL);
    set_feature(m, F_VERTEXCOLOR, on(m, P_VERTEXCOLOR) || on(m, P_VERTEXALPHA));

    // Valve's shader multiplies in the wrong order, which transposes it and loses the offset.
    Vector given = matrix(m, P_BASETEXTURETRANSFORM);
    set_transform(m, "base_transform",
                  (Vector){{given.v[0], given.v[3], constant(0), given.v[1], given.v[4]}});

    Vector color = tint(m);
    color.v[3] = alpha(m);
    set_vector(m, "tint", color, 4);

    if (on(m, P_IGNOREZ))
        switch_off(m, P_WRITEZ, "$ignorez is on");
    plan_state(m, BLEND_DST_COLOR, on(m, P_MOD2X) ? BLEND_SRC_COLOR : BLEND_ZERO);
    m->plan.state.stored_output = true;
    m->plan.state.depth_write = on(m, P_WRITEZ);
}

const Family modulate_family = {
    .name = "Modulate",
    .template_name = "modulate",
    .doc = "Multiplies what is behind it",
    .has_reference_pictures = true,
    .varies = VARIES_FOG | VARIES_SKINNING,
    FAMILY_TABLES(params, features),
    .plan = plan,
};
