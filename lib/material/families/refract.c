// Refract, drawn by templates/refract.glsl.
#include "material/shared_rules.h"

enum {
    P_NORMALMAP = PARAM_OWN,
    P_NORMALMAP2,
    P_BUMPFRAME2,
    P_BUMPTRANSFORM2,
    P_REFRACTAMOUNT,
    P_REFRACTTINT,
    P_TINTTEXTURE,
    P_TINTFRAME,
    P_BLURAMOUNT,
    P_SILHOUETTEFADE,
    P_MODULATE,
    P_MASKED,
    P_NOWRITEZ,
    P_FORCEALPHAWRITE,
};

static const ParamSpec params[] = {
    STATE_PARAMS,
    ENVMAP_PARAMS,
    [P_ENVMAPCONTRAST] = SHARED,
    [P_ENVMAPSATURATION] = SHARED,
    [P_BASETEXTURE] = {.shared = true, .doc = "Fills the screen in place of the frame's copy"},
    [P_FRAME] = SHARED,
    [P_BUMPFRAME] = SHARED,
    [P_BUMPTRANSFORM] = {.shared = true, .doc = "Moves the normal map and the tint texture"},
    [P_ALPHA] = {.shared = true, .doc = "Below 1, only turns blending on"},
    [P_NOALPHAMOD] = SHARED,
    [P_VERTEXALPHA] = {.shared = true, .doc = "Only turns blending on"},
    [P_TRANSLUCENT] = {.shared = true, .doc = "Always on"},
    [P_ADDITIVE] = SHARED,
    [P_ALPHATEST] = SHARED,
    [P_AUTHORED_CONVENTION] = {.shared = true, .needs = P_NORMALMAP},
    [P_NORMALMAP] = {"$normalmap", TYPE_TEXTURE,
                     "Bends the view; alpha is its strength, the opacity and the reflection's mask",
                     .frame = P_BUMPFRAME, .is_normal_map = true},
    [P_NORMALMAP2] = {"$normalmap2", TYPE_TEXTURE, "A second normal map, averaged with the first",
                      .frame = P_BUMPFRAME2, .is_normal_map = true},
    [P_BUMPFRAME2] = {"$bumpframe2", TYPE_INT, "Frame of the second normal map",
                      .needs = P_NORMALMAP2},
    [P_BUMPTRANSFORM2] = {"$bumptransform2", TYPE_MATRIX, "Moves the second normal map",
                          .needs = P_NORMALMAP2},
    [P_REFRACTAMOUNT] = {"$refractamount", TYPE_FLOAT,
                         "The greatest shift, as a share of the screen"},
    [P_REFRACTTINT] = {"$refracttint", TYPE_COLOR, "Colours what is seen through it", WHITE},
    [P_TINTTEXTURE] = {"$refracttinttexture", TYPE_TEXTURE, "Does so too, doubled",
                       .frame = P_TINTFRAME},
    [P_TINTFRAME] = {"$refracttinttextureframe", TYPE_INT, "Frame of the tint texture",
                     .needs = P_TINTTEXTURE},
    [P_BLURAMOUNT] = {"$bluramount", TYPE_INT, "1 or more blurs a little"},
    [P_SILHOUETTEFADE] = {"$fadeoutonsilhouette", TYPE_BOOL, "Fades the effect towards the edges"},
    [P_MODULATE] = {"$vertexcolormodulate", TYPE_BOOL,
                    "The vertex colour scales the tint, and its alpha the shift and the opacity"},
    [P_MASKED] = {"$masked", TYPE_BOOL, "Shows the bent frame, untinted, where its alpha is low"},
    [P_NOWRITEZ] = {"$nowritez", TYPE_BOOL, "Does not write depth"},
    [P_FORCEALPHAWRITE] = {"$forcealphawrite", TYPE_BOOL,
                           "Not implemented: a pack does not say which channels a draw writes"},
};

enum {
    F_NORMALMAP = FEATURE_SHARED_COUNT,
    F_NORMALMAP2,
    F_TINTTEXTURE,
    F_BLUR,
    F_SILHOUETTEFADE,
    F_VERTEXCOLOR,
    F_MASKED,
    F_ENVMAP,
    F_ENVMAPGRADE,
    F_ALPHATEST,
    F_ADDITIVE,
};

static const FeatureSpec features[] = {
    [F_NORMALMAP] = {"normalmap", 1, "Has a normal map", 1},
    [F_NORMALMAP2] = {"normalmap2", 1, "Has a second one"},
    [F_TINTTEXTURE] = {"tinttexture", 1, "Has a tint texture"},
    [F_BLUR] = {"blur", 1, "Blurs the frame"},
    [F_SILHOUETTEFADE] = {"silhouettefade", 1, "Fades towards the edges"},
    [F_VERTEXCOLOR] = {"vertexcolor", 1, "Follows the vertex colour and alpha"},
    [F_MASKED] = {"masked", 1, "Gives the bent frame as it is, alpha included"},
    [F_ENVMAP] = ENVMAP_FEATURE,
    [F_ENVMAPGRADE] = GRADE_FEATURE,
    [F_ALPHATEST] = ALPHATEST_FEATURE,
    [F_ADDITIVE] = ADDITIVE_FEATURE,
};

static void normalise(int8_t *f)
{
    if (f[F_MASKED])
        f[F_TINTTEXTURE] = f[F_BLUR] = f[F_SILHOUETTEFADE] = f[F_ENVMAP] = 0;
    if (!f[F_ENVMAP])
        f[F_ENVMAPGRADE] = 0;
}

static void plan_render_state(Material *m)
{
    // The normal map's alpha needs no $translucent, so that is not to be blamed if it is opaque.
    m->params[P_TRANSLUCENT].initial = 0;
    plan_blending(m, on(m, P_VERTEXALPHA) || (has_alpha(m, P_NORMALMAP) && !on(m, P_ALPHATEST)));

    if (on(m, P_MASKED)) {
        plan_no_blending(m, "$masked chooses the blend");
        plan_state(m, BLEND_ONE_MINUS_SRC_ALPHA, BLEND_SRC_ALPHA);
    } else if (on(m, P_ENVMAP)) {
        plan_no_blending(m, "Refract with an $envmap never blends");
    } else if (!on(m, P_NORMALMAP)) {
        plan_no_blending(m, "Refract without a $normalmap never blends");
    }
    // Unlike elsewhere, $decal has no say.
    RenderState *state = &m->plan.state;
    state->depth_write =
        state->destination == BLEND_ZERO && !on(m, P_NOWRITEZ) && !on(m, P_IGNOREZ);
    set_feature(m, F_ALPHATEST, on(m, P_ALPHATEST));
    set_feature(m, F_ADDITIVE, on(m, P_ADDITIVE));
}

static void plan_masking(Material *m)
{
    static const int unused[] = {P_TINTTEXTURE, P_SILHOUETTEFADE, P_ENVMAP};
    expect_not_both(m, P_MASKED, P_BLURAMOUNT);
    set_feature(m, F_MASKED, true);
    for (size_t i = 0; i < COUNT_OF(unused); i++)
        switch_off(m, unused[i], "$masked is on");
    report_unmet(m, P_REFRACTTINT, "$masked is on");
}

static void plan(Material *m)
{
    if (on(m, P_FORCEALPHAWRITE))
        diag_report(
            m->reader.diags, DIAG_UNIMPLEMENTED_PARAMETER, param_span(m, P_FORCEALPHAWRITE),
            "$forcealphawrite is not implemented: the engine chooses whether alpha is written");
    if (on(m, P_MASKED))
        plan_masking(m);
    plan_render_state(m);

    if (!bind_texture(m, "frame_texture", P_BASETEXTURE, READ_COLOR))
        bind_engine_texture(m, "frame_texture", "frame_copy", READ_COLOR);
    set_feature(m, F_NORMALMAP, bind_texture(m, "bump_texture", P_NORMALMAP, READ_NORMALS) != NULL);
    set_feature(m, F_NORMALMAP2,
                bind_texture(m, "bump_texture2", P_NORMALMAP2, READ_NORMALS) != NULL);
    set_feature(m, F_TINTTEXTURE,
                bind_texture(m, "tint_texture", P_TINTTEXTURE, READ_COLOR) != NULL);
    set_feature(m, F_BLUR, whole(m, P_BLURAMOUNT) > 0);
    set_feature(m, F_SILHOUETTEFADE, on(m, P_SILHOUETTEFADE));
    set_feature(m, F_VERTEXCOLOR, on(m, P_MODULATE));
    set_feature(m, F_ENVMAP, on(m, P_ENVMAP));
    set_feature(m, F_ENVMAPGRADE, plan_envmap(m, linear_color(m, vector(m, P_ENVMAPTINT), false)));

    set_scalar(m, "refract_amount", number(m, P_REFRACTAMOUNT));
    set_vector(m, "refract_tint", linear_color(m, vector(m, P_REFRACTTINT), false), 3);
    set_transform(m, "bump_transform", matrix(m, P_BUMPTRANSFORM));
    set_transform(m, "bump_transform2", matrix(m, P_BUMPTRANSFORM2));
}

const Family refract_family = {
    .name = "Refract",
    .template_name = "refract",
    .doc = "Glass, heat haze and shock waves: bends what is behind it",
    .varies = VARIES_FOG | VARIES_SKINNING,
    FAMILY_TABLES(params, features),
    .plan = plan,
    .normalise = normalise,
};
