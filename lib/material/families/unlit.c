// UnlitGeneric, drawn by templates/unlit.glsl.
#include "material/families/generic.h"

enum {
    P_GAMMACOLORREAD = PARAM_OWN,
    P_DISTANCEALPHA,
    P_DISTANCEFROMDETAIL,
    P_SCALEEDGE,
    P_SCALEOUTLINE,
    P_GLOW,
    P_GLOWCOLOR,
    P_GLOWALPHA,
    P_GLOWSTART,
    P_GLOWEND,
    P_GLOWX,
    P_GLOWY,
};

static const ParamSpec params[] = {
    BASE_PARAMS,
    TINT_PARAMS,
    STATE_PARAMS,
    BLEND_PARAMS,
    DETAIL_PARAMS,
    ENVMAP_PARAMS,
    OUTLINE_PARAMS,
    [P_ALPHATESTREFERENCE] = SHARED,
    [P_VERTEXCOLOR] = SHARED,
    [P_VERTEXALPHA] = SHARED,
    [P_DETAILTRANSFORM] = SHARED,
    [P_ENVMAPCONTRAST] = SHARED,
    [P_ENVMAPSATURATION] = SHARED,
    [P_ENVMAPMASK] = SHARED,
    [P_ENVMAPMASKFRAME] = SHARED,
    [P_BASEALPHAENVMAPMASK] = SHARED,
    [P_LINEARWRITE] = SHARED,
    [P_SOFTEDGES] = {.shared = true, .needs = P_DISTANCEALPHA},
    [P_OUTLINE] = {.shared = true, .needs = P_DISTANCEALPHA},
    [P_GAMMACOLORREAD] = {"$gammacolorread", TYPE_INT,
                          "1 reads the base texture with no sRGB decoding"},
    [P_DISTANCEALPHA] = {"$distancealpha", TYPE_BOOL, "Alpha holds the distance to a shape's edge"},
    [P_DISTANCEFROMDETAIL] = {"$distancealphafromdetail", TYPE_BOOL,
                              "That distance is in the detail layer", .needs = P_DISTANCEALPHA},
    [P_SCALEEDGE] = {"$scaleedgesoftnessbasedonscreenres", TYPE_BOOL,
                     "Widens the soft edge on a small target", .needs = P_SOFTEDGES},
    [P_SCALEOUTLINE] = {"$scaleoutlinesoftnessbasedonscreenres", TYPE_BOOL,
                        "The same for the outline", .needs = P_OUTLINE},
    [P_GLOW] = {"$glow", TYPE_BOOL, "Puts a glow or a shadow behind the shape",
                .needs = P_DISTANCEALPHA},
    [P_GLOWCOLOR] = {"$glowcolor", TYPE_COLOR, "The glow's colour", WHITE, P_GLOW},
    [P_GLOWALPHA] = {"$glowalpha", TYPE_FLOAT, "The glow's opacity", {1}, P_GLOW},
    [P_GLOWSTART] = {"$glowstart", TYPE_FLOAT, "The distance where it begins", .needs = P_GLOW},
    [P_GLOWEND] = {"$glowend", TYPE_FLOAT, "The distance where it is full", .needs = P_GLOW},
    [P_GLOWX] = {"$glowx", TYPE_FLOAT, "Its offset in u", .needs = P_GLOW},
    [P_GLOWY] = {"$glowy", TYPE_FLOAT, "Its offset in v", .needs = P_GLOW},
};

enum {
    F_VERTEXCOLOR = SURFACE_FEATURE_COUNT,
    F_VERTEXALPHA,
    F_ENVMAP,
    F_ENVMAPMASK,
    F_ENVMAPGRADE,
    F_DETAIL,
    F_DETAILMODE,
    F_DISTANCEALPHA,
    F_SOFTEDGES,
    F_OUTLINE,
    F_GLOW,
};

static const FeatureSpec features[] = {
    SURFACE_FEATURES,
    [F_VERTEXCOLOR] = {"vertexcolor", 2, "Multiplies by the vertex colour: 1 decoded, 2 as stored"},
    [F_VERTEXALPHA] = {"vertexalpha", 1, "Multiplies by the vertex alpha"},
    [F_ENVMAP] = ENVMAP_FEATURE,
    [F_ENVMAPMASK] = {"envmapmask", 2, "Masks the reflection: 1 by a texture, 2 by base alpha"},
    [F_ENVMAPGRADE] = GRADE_FEATURE,
    [F_DETAIL] = DETAIL_FEATURE,
    [F_DETAILMODE] = {"detailmode", 9, "`$detailblendmode`"},
    [F_DISTANCEALPHA] = {"distancealpha", 2,
                         "A distance-coded shape: 1 in the base, 2 in the detail"},
    [F_SOFTEDGES] = {"softedges", 2, "Fades its edge; 2 widens that on a small target"},
    [F_OUTLINE] = {"outline", 2, "Outlines it; 2 widens that on a small target"},
    [F_GLOW] = {"glow", 1, "Puts a glow behind it"},
};

static void normalise(int8_t *f)
{
    if (!f[F_ENVMAP])
        f[F_ENVMAPMASK] = f[F_ENVMAPGRADE] = 0;
    if (!f[F_DETAIL]) {
        f[F_DETAILMODE] = 0;
        f[F_DISTANCEALPHA] = MIN(f[F_DISTANCEALPHA], 1);
    }
    if (!f[F_DISTANCEALPHA])
        f[F_SOFTEDGES] = f[F_OUTLINE] = f[F_GLOW] = 0;
    normalise_surface(f);
    if (!f[FEATURE_ALPHA])
        f[F_VERTEXALPHA] = 0;
}

static void plan_distance_alpha(Material *m)
{
    expect_not_both(m, P_DISTANCEALPHA, P_ENVMAP);
    if (!feature(m, FEATURE_ALPHA) && !on(m, P_OUTLINE) && !on(m, P_GLOW))
        report_ignored(m, P_DISTANCEALPHA, "neither $translucent nor $alphatest is in effect");
    if (!on(m, P_DETAIL))
        switch_off(m, P_DISTANCEFROMDETAIL, "there is no $detail");
    set_feature(m, F_DISTANCEALPHA, 1 + on(m, P_DISTANCEFROMDETAIL));
    set_feature(m, F_SOFTEDGES, on(m, P_SOFTEDGES) ? 1 + on(m, P_SCALEEDGE) : 0);
    set_feature(m, F_OUTLINE, on(m, P_OUTLINE) ? 1 + on(m, P_SCALEOUTLINE) : 0);
    set_feature(m, F_GLOW, on(m, P_GLOW));
    plan_outline(m);

    Vector glow = vector(m, P_GLOWCOLOR);
    glow.v[3] = number(m, P_GLOWALPHA);
    set_vector(m, "glow_color", glow, 4);
    set_pair(m, "glow_range", number(m, P_GLOWSTART), number(m, P_GLOWEND));
    set_pair(m, "glow_offset", number(m, P_GLOWX), number(m, P_GLOWY));
}

static void plan(Material *m)
{
    generic_settle_masks(m);
    generic_settle_base_alpha(m, false, false);

    int mode = detail_mode(m, DETAIL_MASK);
    plan_output(m, alpha(m), generic_uses_alpha(m, mode),
                on(m, P_BASEALPHAENVMAPMASK) ? P_BASEALPHAENVMAPMASK : PARAM_NONE);
    plan_base(m, whole(m, P_GAMMACOLORREAD) == 1 ? READ_RAW_COLOR : READ_COLOR,
              on(m, P_DISTANCEALPHA));
    set_feature(m, F_VERTEXALPHA, on(m, P_VERTEXALPHA));
    set_feature(m, F_VERTEXCOLOR, on(m, P_VERTEXCOLOR) ? 1 + (whole(m, P_LINEARWRITE) == 1) : 0);
    set_vector(m, "tint", linear_color(m, tint(m), false), 3);

    set_feature(m, F_DETAIL, on(m, P_DETAIL));
    set_feature(m, F_DETAILMODE, mode);
    plan_detail(m, P_DETAILTRANSFORM, mode == DETAIL_MOD2X ? READ_RAW_COLOR : READ_COLOR);

    if (on(m, P_ENVMAP)) {
        set_feature(m, F_ENVMAP, true);
        set_feature(m, F_ENVMAPMASK, generic_envmap_mask(m));
        set_feature(m, F_ENVMAPGRADE,
                    plan_envmap(m, linear_color(m, vector(m, P_ENVMAPTINT), true)));
        bind_texture(m, "envmap_mask_texture", P_ENVMAPMASK, READ_DATA);
    }
    if (on(m, P_DISTANCEALPHA))
        plan_distance_alpha(m);
}

const Family unlit_family = {
    .name = "UnlitGeneric",
    .template_name = "unlit",
    .doc = "No lighting: interface pictures, effects and text",
    .has_reference_pictures = true,
    .varies = VARIES_FOG | VARIES_SKINNING,
    FAMILY_TABLES(params, features),
    .plan = plan,
    .normalise = normalise,
};
