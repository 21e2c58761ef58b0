// Illustrative, drawn by templates/illustrative.glsl: the TF2 paper's model with none of the
// engine's quirks. No parameter switches another off.
#include "material/shared_rules.h"

enum { PAPER = 1, BLINN = 2 };

enum {
    P_LAMBERTSCALE = PARAM_OWN,
    P_LAMBERTBIAS,
    P_LAMBERTEXPONENT,
    P_HIGHLIGHTMODEL,
    P_REFLECTANCE,
    P_RIMCOLOR,
};

static const ParamSpec params[] = {
    BASE_PARAMS,
    TINT_PARAMS,
    STATE_PARAMS,
    BLEND_PARAMS,
    [P_ALPHATESTREFERENCE] = SHARED,
    [P_VERTEXALPHA] = {.shared = true, .doc = "Only turns blending on"},
    [P_BLENDTINT] = SHARED,
    [P_BLENDTINTOVERBASE] = SHARED,
    [P_BUMPMAP] = SHARED,
    [P_BUMPFRAME] = SHARED,
    [P_LIGHTWARP] = SHARED,
    [P_LAMBERTSCALE] = {"$lambertscale", TYPE_FLOAT, "Multiplies N.L: the paper's alpha", {0.5f}},
    [P_LAMBERTBIAS] = {"$lambertbias", TYPE_FLOAT, "Is added to that: beta", {0.5f}},
    [P_LAMBERTEXPONENT] = {"$lambertexponent", TYPE_FLOAT, "The sum's exponent: gamma", {1}},
    [P_HIGHLIGHTMODEL] = {"$highlightmodel", TYPE_TEXT, "`phong`, as in the paper, or `blinn`"},
    [P_PHONGEXPONENT] = {.shared = true, .doc = "The highlight's exponent", .fallback = {5}},
    [P_PHONGEXPONENTTEXTURE] = {.shared = true, .doc = "Red: exponent, 1 to 150. Alpha: rim mask"},
    [P_PHONGBOOST] = {.shared = true, .fallback = {1}, .paths = PAPER},
    [P_PHONGFRESNELRANGES] = {.shared = true, .fallback = {0, 0.5f, 1}, .paths = PAPER},
    [P_PHONGTINT] = {.shared = true, .fallback = WHITE, .paths = PAPER},
    [P_RIMLIGHTEXPONENT] = {.shared = true, .fallback = {4}},
    [P_RIMLIGHTBOOST] = {.shared = true, .fallback = {1}, .paths = PAPER},
    [P_RIMMASK] = {.shared = true, .needs = P_PHONGEXPONENTTEXTURE, .paths = PAPER},
    [P_REFLECTANCE] =
        {"$schlickreflectance", TYPE_FLOAT, "Blinn's highlight head-on", {0.5f}, .paths = BLINN},
    [P_RIMCOLOR] = {"$rimlightcolor", TYPE_COLOR, "The rim beside Blinn's highlight", WHITE,
                    .paths = BLINN},
    [P_AUTHORED_PHONGMASK] = {.shared = true, .paths = PAPER},
    [P_AUTHORED_EXPONENT] = SHARED,
    [P_AUTHORED_RIMMASK] = {.shared = true, .paths = PAPER},
    [P_AUTHORED_TINTMASK] = SHARED,
    [P_AUTHORED_CONVENTION] = SHARED,
    [P_AUTHORED_LIGHTWARP] = SHARED,
};

enum {
    F_BUMPMAP = SURFACE_FEATURE_COUNT,
    F_LIGHTWARP,
    F_BLINN,
    F_PHONGMASK,
    F_PHONGEXPONENT,
    F_RIMMASK,
    F_BLENDTINT,
};

static const FeatureSpec features[] = {
    SURFACE_FEATURES,
    [F_BUMPMAP] = BUMPMAP_FEATURE,
    [F_LIGHTWARP] = LIGHTWARP_FEATURE,
    [F_BLINN] = {"blinn", 1, "Blinn's highlight in place of the paper's"},
    [F_PHONGMASK] = {"phongmask", 1, "Bump alpha masks the highlight"},
    [F_PHONGEXPONENT] = {"phongexponent", 1, "The exponent comes from a texture"},
    [F_RIMMASK] = {"rimmask", 1, "Masks the rim"},
    [F_BLENDTINT] = BLENDTINT_FEATURE,
};

static void normalise(int8_t *f)
{
    if (f[F_BLINN])
        f[F_PHONGMASK] = f[F_RIMMASK] = 0;
    normalise_surface(f);
}

static void choose_path(Material *m)
{
    Str model = on(m, P_HIGHLIGHTMODEL) ? str_trim(m->params[P_HIGHLIGHTMODEL].written->value)
                                        : STR("phong");
    if (str_is_nocase(model, "blinn")) {
        take_path(m, BLINN, "Blinn", "$highlightmodel is blinn");
        return;
    }
    take_path(m, PAPER, "Phong", "$highlightmodel is not blinn");
    if (!str_is_nocase(model, "phong"))
        report_ignored(m, P_HIGHLIGHTMODEL, "it is neither phong nor blinn");
}

static void plan_diffuse(Material *m)
{
    Vector lambert = {{number(m, P_LAMBERTSCALE), number(m, P_LAMBERTBIAS)}};
    lambert.v[2] = at_least(&m->tape, number(m, P_LAMBERTEXPONENT), 0);
    set_vector(m, "lambert", lambert, 3);
    if (on(m, P_LIGHTWARP))
        texture(m, P_LIGHTWARP)->state = (SamplerState){.clamp_u = true, .clamp_v = true};
    set_feature(m, F_LIGHTWARP,
                bind_texture(m, "lightwarp_texture", P_LIGHTWARP, READ_TABLE) != NULL);

    // A flat map that was made only to carry %phongmask is not quite flat, so it is left out.
    bind_texture(m, "bump_texture", P_BUMPMAP, READ_NORMALS);
    set_feature(m, F_BUMPMAP, on(m, P_BUMPMAP) && m->params[P_BUMPMAP].written);
}

static void plan_highlights(Material *m)
{
    const Param *exponent = &m->params[P_PHONGEXPONENT];
    set_feature(m, F_BLINN, m->path == BLINN);
    set_feature(m, F_PHONGMASK, on(m, P_BUMPMAP));
    set_feature(m, F_PHONGEXPONENT,
                has_exponent_picture(m) && !exponent->is_set && !exponent->is_proxied);
    set_feature(m, F_RIMMASK, on(m, P_RIMMASK) && on(m, P_PHONGEXPONENTTEXTURE));
    expect_alpha(m, P_RIMMASK, P_PHONGEXPONENTTEXTURE);
    if (feature(m, F_PHONGEXPONENT) || feature(m, F_RIMMASK))
        bind_texture(m, "exponent_texture", P_PHONGEXPONENTTEXTURE, READ_DATA);
    else if (has_exponent_picture(m))
        report_ignored(m, on(m, P_AUTHORED_EXPONENT) ? P_AUTHORED_EXPONENT : P_PHONGEXPONENTTEXTURE,
                       "$phongexponent overrides it");

    plan_fresnel(m);
    set_scalar(m, "phong_exponent", at_least(&m->tape, number(m, P_PHONGEXPONENT), 0));
    set_scalar(m, "phong_boost", number(m, P_PHONGBOOST));
    set_vector(m, "phong_tint", vector(m, P_PHONGTINT), 3);
    set_scalar(m, "rim_exponent", at_least(&m->tape, number(m, P_RIMLIGHTEXPONENT), 0));
    set_scalar(m, "rim_boost", number(m, P_RIMLIGHTBOOST));
    set_vector(m, "rim_color", vector(m, P_RIMCOLOR), 3);
    set_scalar(m, "reflectance", number(m, P_REFLECTANCE));
}

static void plan(Material *m)
{
    choose_path(m);
    set_feature(m, F_BLENDTINT, plan_model_tint(m));
    bool by_texture = is_see_through(m, P_BASETEXTURE) && !on(m, P_ALPHATEST);
    int taker = feature(m, F_BLENDTINT) == BLENDTINT_BASE_ALPHA ? P_BLENDTINT : PARAM_NONE;
    plan_output(m, alpha(m), on(m, P_VERTEXALPHA) || by_texture, taker);
    plan_base(m, READ_COLOR, false);
    plan_diffuse(m);
    plan_highlights(m);
}

const Family illustrative_family = {
    .name = "Illustrative",
    .template_name = "illustrative",
    .doc = "vmtc's own: the TF2 paper's equations as published",
    .has_terms = true,
    .varies = VARIES_ALL,
    FAMILY_TABLES(params, features),
    .plan = plan,
    .normalise = normalise,
};
