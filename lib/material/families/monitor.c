// MonitorScreen, drawn by templates/monitor.glsl.
#include "material/shared_rules.h"

enum { P_CONTRAST = PARAM_OWN, P_SATURATION, P_SCREENTINT };

static const ParamSpec params[] = {
    BASE_PARAMS,
    TINT_PARAMS,
    STATE_PARAMS,
    [P_TEXTURE2] = SHARED,
    [P_FRAME2] = SHARED,
    [P_TEXTURE2TRANSFORM] = SHARED,
    [P_TRANSLUCENT] = {.shared = true, .doc = "Blends by the two textures' alpha"},
    [P_ALPHATEST] = {.shared = true, .doc = "The same: this shader has no alpha test"},
    [P_ADDITIVE] = SHARED,
    [P_OPAQUETEXTURE] = SHARED,
    [P_AUTHORED_OPACITY] = SHARED,
    [P_CONTRAST] = {"$contrast", TYPE_FLOAT, "1 squares the picture"},
    [P_SATURATION] = {"$saturation", TYPE_FLOAT, "0 makes it grey", {1}},
    [P_SCREENTINT] = {"$tint", TYPE_COLOR, "Colours it after those two", WHITE},
};

enum { F_TEXTURE2 = FEATURE_SHARED_COUNT, F_ALPHA, F_ADDITIVE };

static const FeatureSpec features[] = {
    [F_TEXTURE2] = {"texture2", 1, "Has a second texture"},
    [F_ALPHA] = {"alpha", 1, "Gives alpha: `$alpha` times the textures'"},
    [F_ADDITIVE] = ADDITIVE_FEATURE,
};

static void plan(Material *m)
{
    if (!bind_texture(m, "base_texture", P_BASETEXTURE, READ_COLOR)) {
        diag_report(m->reader.diags, DIAG_UNSUPPORTED_SHADER, m->vmt.shader_span,
                    "without a $basetexture, Source hands a MonitorScreen to a DirectX 6 shader");
        diag_hint(m->reader.diags, "add $basetexture _rt_Camera, or use LightmappedGeneric");
        return;
    }
    set_feature(m, F_TEXTURE2, bind_texture(m, "second_texture", P_TEXTURE2, READ_COLOR) != NULL);
    set_feature(
        m, F_ALPHA,
        plan_blending(m, is_see_through(m, P_BASETEXTURE) || is_see_through(m, P_TEXTURE2)));
    set_feature(m, F_ADDITIVE, on(m, P_ADDITIVE));
    set_transform(m, "base_transform", matrix(m, P_BASETEXTURETRANSFORM));
    set_transform(m, "texture2_transform", matrix(m, P_TEXTURE2TRANSFORM));

    // Source passes the tint as a vertex colour, which clamps it.
    Vector color = tint(m);
    for (int i = 0; i < 3; i++)
        color.v[i] = clamped(&m->tape, color.v[i], 0, 1);
    set_vector(m, "tint", color, 3);
    set_scalar(m, "alpha", alpha(m));
    set_scalar(m, "contrast", number(m, P_CONTRAST));
    set_scalar(m, "saturation", number(m, P_SATURATION));
    set_vector(m, "screen_tint", vector(m, P_SCREENTINT), 3);
}

const Family monitor_family = {
    .name = "MonitorScreen",
    .template_name = "monitor",
    .doc = "A camera's picture on a screen",
    .varies = VARIES_FOG | VARIES_SKINNING,
    FAMILY_TABLES(params, features),
    .plan = plan,
};
