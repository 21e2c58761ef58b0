// LightmappedGeneric and WorldVertexTransition, drawn by templates/lightmapped.glsl. Several rules
// look like mistakes; they are what Source does.
#include "material/shared_rules.h"

enum {
    P_BASETEXTURE2 = PARAM_OWN,
    P_BLENDMODULATE,
    P_MASKEDBLENDING,
    P_BLENDMASKTRANSFORM,
    P_SSBUMP,
    P_NODIFFUSEBUMP,
    P_BUMPMAP2,
    P_BUMPFRAME2,
    P_BUMPTRANSFORM2,
    P_BUMPMASK,
    P_NOENVMAP,
    P_NOENVMAP2,
    P_FRESNELREFLECTION,
    P_SEAMLESS,
    P_ALPHA2,
};

static const ParamSpec params[] = {
    BASE_PARAMS,
    TINT_PARAMS,
    STATE_PARAMS,
    BLEND_PARAMS,
    DETAIL_PARAMS,
    ENVMAP_PARAMS,
    OUTLINE_PARAMS,
    [P_ALBEDO] = SHARED,
    [P_ALPHATESTREFERENCE] = SHARED,
    [P_VERTEXCOLOR] = {.shared = true,
                       .doc = "Multiplies by the vertex colour and the vertex alpha"},
    [P_VERTEXALPHA] = {.shared = true, .doc = "Only turns blending on"},
    [P_FRAME2] = SHARED,
    [P_BUMPMAP] = SHARED,
    [P_BUMPFRAME] = SHARED,
    [P_BUMPTRANSFORM] = {.shared = true, .doc = "Moves `$bumpmap2`; with `$bumpmask`, `$bumpmap`"},
    [P_LIGHTWARP] = SHARED,
    [P_SELFILLUM] = SHARED,
    [P_SELFILLUMTINT] = SHARED,
    [P_DETAILTINT] = SHARED,
    [P_ENVMAPCONTRAST] = SHARED,
    [P_ENVMAPSATURATION] = SHARED,
    [P_ENVMAPMASK] = SHARED,
    [P_ENVMAPMASKFRAME] = SHARED,
    [P_ENVMAPMASKTRANSFORM] = SHARED,
    [P_BASEALPHAENVMAPMASK] = SHARED,
    [P_NORMALALPHAENVMAPMASK] = SHARED,
    [P_SOFTEDGES] = SHARED,
    [P_OUTLINE] = SHARED,
    [P_AUTHORED_SELFILLUM] = SHARED,
    [P_AUTHORED_CONVENTION] = SHARED,
    [P_AUTHORED_LIGHTWARP] = SHARED,
    [P_BASETEXTURE2] = {"$basetexture2", TYPE_TEXTURE,
                        "A second layer, weighted by the vertex alpha", .frame = P_FRAME2},
    [P_BLENDMODULATE] = {"$blendmodulatetexture", TYPE_TEXTURE,
                         "Shapes that weight: green is the midpoint, red the half-width"},
    [P_MASKEDBLENDING] = {"$maskedblending", TYPE_BOOL, "The weight comes from that texture alone"},
    [P_BLENDMASKTRANSFORM] = {"$blendmasktransform", TYPE_MATRIX, "Moves that texture",
                              .needs = P_BLENDMODULATE},
    [P_SSBUMP] = {"$ssbump", TYPE_BOOL, "Bump maps hold three light weights"},
    [P_NODIFFUSEBUMP] = {"$nodiffusebumplighting", TYPE_BOOL,
                         "The bump map only bends the reflection", .needs = P_BUMPMAP},
    [P_BUMPMAP2] = {"$bumpmap2", TYPE_TEXTURE, "The second layer's bump map", .frame = P_BUMPFRAME2,
                    .is_normal_map = true},
    [P_BUMPFRAME2] = {"$bumpframe2", TYPE_INT, "Its frame", .needs = P_BUMPMAP2},
    [P_BUMPTRANSFORM2] = {"$bumptransform2", TYPE_MATRIX, "Moves it under a `$bumpmask`",
                          .needs = P_BUMPMASK},
    [P_BUMPMASK] = {"$bumpmask", TYPE_TEXTURE,
                    "A third bump map, whose alpha reveals the sum of the others",
                    .is_normal_map = true},
    [P_NOENVMAP] = {"$basetexturenoenvmap", TYPE_BOOL, "Zeroes the first layer's bump alpha",
                    .needs = P_NORMALALPHAENVMAPMASK},
    [P_NOENVMAP2] = {"$basetexture2noenvmap", TYPE_BOOL, "Zeroes the second layer's",
                     .needs = P_NORMALALPHAENVMAPMASK},
    [P_FRESNELREFLECTION] =
        {"$fresnelreflection", TYPE_FLOAT, "The reflection's strength head-on", {1}, P_ENVMAP},
    [P_SEAMLESS] = {"$seamless_scale", TYPE_FLOAT,
                    "If not 0, projects the textures along the world axes"},
    [P_ALPHA2] = {"$alpha2",
                  TYPE_FLOAT,
                  "A further alpha factor, which does not turn blending on",
                  {1}},
};

enum {
    F_BASETEXTURE2 = SURFACE_FEATURE_COUNT,
    F_LAYERWEIGHT,
    F_SEAMLESS,
    F_BUMPMAP,
    F_BUMPMAP2,
    F_BUMPMASK,
    F_SSBUMP,
    F_FLATLIGHT,
    F_LIGHTWARP,
    F_SELFILLUM,
    F_VERTEXCOLOR,
    F_VERTEXALPHA,
    F_DETAIL,
    F_DETAILMODE,
    F_ENVMAP,
    F_ENVMAPMASK,
    F_BASEALPHAMASK,
    F_NORMALALPHAMASK,
    F_ENVMAPGRADE,
    F_ENVMAPFRESNEL,
    F_SOFTEDGES,
    F_OUTLINE,
};

enum { WEIGHT_VERTEX, WEIGHT_SHAPED, WEIGHT_TEXTURE, WEIGHT_HALF };
enum { VERTEXALPHA_BY_UNIFORM = 2 };

static const FeatureSpec features[] = {
    SURFACE_FEATURES,
    [F_BASETEXTURE2] = {"basetexture2", 1, "Has a second layer"},
    [F_LAYERWEIGHT] = {"layerweight", 3,
                       "Its weight: 0 vertex alpha, 1 shaped, 2 a texture, 3 a half"},
    [F_SEAMLESS] = {"seamless", 1, "Projects the textures along the world axes"},
    [F_BUMPMAP] = BUMPMAP_FEATURE,
    [F_BUMPMAP2] = {"bumpmap2", 2, "Has a second bump map; 2 blends its alpha too"},
    [F_BUMPMASK] = {"bumpmask", 1, "Has a third, which reveals the others"},
    [F_SSBUMP] = {"ssbump", 1, "Bump maps hold light weights"},
    [F_FLATLIGHT] = {"flatlight", 1, "Uses the flat lightmap in spite of a bump map"},
    [F_LIGHTWARP] = LIGHTWARP_FEATURE,
    [F_SELFILLUM] = {"selfillum", 1, "Glows"},
    [F_VERTEXCOLOR] = {"vertexcolor", 1, "Multiplies by the vertex colour"},
    [F_VERTEXALPHA] = {"vertexalpha", 2,
                       "Multiplies by the vertex alpha; 2 while no texture has moved"},
    [F_DETAIL] = DETAIL_FEATURE,
    [F_DETAILMODE] = {"detailmode", 11, "`$detailblendmode`"},
    [F_ENVMAP] = ENVMAP_FEATURE,
    [F_ENVMAPMASK] = {"envmapmask", 1, "A texture masks the reflection"},
    [F_BASEALPHAMASK] = {"basealphamask", 1, "Base alpha masks it"},
    [F_NORMALALPHAMASK] = {"normalalphamask", 1, "Bump alpha masks it"},
    [F_ENVMAPGRADE] = GRADE_FEATURE,
    [F_ENVMAPFRESNEL] = {"envmapfresnel", 1, "The reflection grows towards grazing angles"},
    [F_SOFTEDGES] = {"softedges", 1, "Fades a distance-coded edge"},
    [F_OUTLINE] = {"outline", 1, "Outlines a distance-coded shape"},
};

static void normalise(int8_t *f)
{
    if (!f[FEATURE_BASETEXTURE])
        f[F_BASETEXTURE2] = f[F_SELFILLUM] = f[F_BASEALPHAMASK] = 0;
    if (!f[F_BUMPMAP])
        f[F_BUMPMAP2] = f[F_SSBUMP] = f[F_FLATLIGHT] = f[F_NORMALALPHAMASK] = 0;
    else
        f[F_ENVMAPMASK] = 0;
    if (!f[F_BUMPMAP2])
        f[F_BUMPMASK] = 0;
    if (!f[F_BASETEXTURE2] && !f[F_BUMPMAP2])
        f[F_LAYERWEIGHT] = 0;
    if (!f[F_DETAIL])
        f[F_DETAILMODE] = 0;
    if (!f[F_ENVMAP]) {
        f[F_ENVMAPMASK] = f[F_BASEALPHAMASK] = f[F_NORMALALPHAMASK] = 0;
        f[F_ENVMAPGRADE] = f[F_ENVMAPFRESNEL] = 0;
    }
    normalise_surface(f);
    if (!f[FEATURE_ALPHA])
        f[F_VERTEXALPHA] = 0;
}

// Switches each of `ids` off if any of `causes` is on. Both lists end with PARAM_NONE.
static void exclude(Material *m, const int *ids, const int *causes)
{
    for (const int *cause = causes; *cause; cause++)
        for (const int *id = ids; *id && on(m, *cause); id++)
            switch_off(m, *id, "it cannot go with %s", param_name(m->family, *cause));
}

static void settle(Material *m)
{
    static const int lacking[] = {P_ALPHA2, P_ALPHATESTREFERENCE, P_SOFTEDGES, P_OUTLINE};
    bool is_transition = str_is(STR("WorldVertexTransition"), m->family->name);
    for (size_t i = 0; is_transition && i < COUNT_OF(lacking); i++) {
        if (m->params[lacking[i]].is_set)
            switch_off(m, lacking[i], "WorldVertexTransition does not have it");
        m->params[lacking[i]].variable = (Variable){0};
    }
    if (on(m, P_NODIFFUSEBUMP))
        switch_off(m, P_ALBEDO, "$nodiffusebumplighting is on");
    substitute_albedo(m);

    switch_off_without_alpha(m, P_SELFILLUM, P_BASETEXTURE);
    switch_off_without_alpha(m, P_BASEALPHAENVMAPMASK, P_BASETEXTURE);
    exclude(m, (int[]){P_ALPHATEST, 0}, (int[]){P_SELFILLUM, P_BASEALPHAENVMAPMASK, 0});
    exclude(m, (int[]){P_ENVMAPMASK, 0}, (int[]){P_BUMPMAP, 0});
    if (!on(m, P_ENVMAP))
        switch_off(m, P_ENVMAPMASK, "there is no $envmap");
    if (!on(m, P_BASETEXTURE))
        switch_off(m, P_BASETEXTURE2, "there is no $basetexture");
    if (!on(m, P_BUMPMAP)) {
        switch_off(m, P_BUMPMAP2, "there is no $bumpmap");
        switch_off(m, P_SSBUMP, "there is no $bumpmap");
    }
    if (!on(m, P_BUMPMAP2))
        switch_off(m, P_BUMPMASK, "it needs both $bumpmap and $bumpmap2");
    exclude(m, (int[]){P_BUMPMASK, 0},
            (int[]){P_SELFILLUM, P_DETAIL, P_BASETEXTURE2, P_NOENVMAP, 0});
    exclude(m, (int[]){P_SOFTEDGES, P_OUTLINE, 0},
            (int[]){P_BASETEXTURE2, P_BUMPMAP, P_SELFILLUM, P_LIGHTWARP, P_SEAMLESS, 0});
    exclude(m, (int[]){P_LIGHTWARP, 0}, (int[]){P_SEAMLESS, 0});
}

static void warn_of_undefined_combinations(Material *m)
{
    static const int pairs[][2] = {
        {P_BASEALPHAENVMAPMASK, P_ENVMAPMASK},
        {P_BASEALPHAENVMAPMASK, P_NORMALALPHAENVMAPMASK},
        {P_NORMALALPHAENVMAPMASK, P_ENVMAPMASK},
        {P_BASEALPHAENVMAPMASK, P_BUMPMAP},
        {P_BASEALPHAENVMAPMASK, P_SELFILLUM},
        {P_LIGHTWARP, P_DETAIL},
        {P_LIGHTWARP, P_BUMPMAP2},
        {P_SEAMLESS, P_DETAIL},
        {P_SEAMLESS, P_MASKEDBLENDING},
        {P_SEAMLESS, P_BUMPMASK},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        expect_not_both(m, pairs[i][0], pairs[i][1]);
    for (int id = P_NOENVMAP; id <= P_NOENVMAP2; id++)
        if (on(m, id) && !(on(m, P_BASETEXTURE2) && on(m, P_ENVMAP)))
            diag_report(m->reader.diags, DIAG_UNDEFINED_COMBINATION, param_span(m, id),
                        "Source has no shader for %s without both $basetexture2 and $envmap",
                        param_name(m->family, id));
}

// With nothing to transform, Source takes a shorter vertex shader, which treats alpha differently.
// It chooses at each draw, so a proxy can change the answer.
static Scalar is_plain(Material *m)
{
    static const int transforms[] = {P_BASETEXTURETRANSFORM, P_BUMPTRANSFORM, P_BUMPTRANSFORM2,
                                     P_ENVMAPMASKTRANSFORM};
    Tape *t = &m->tape;
    Scalar plain = constant(!on(m, P_DETAIL));
    for (size_t i = 0; i < COUNT_OF(transforms); i++)
        plain = choose(t, differs_from_identity(t, matrix(m, transforms[i])), constant(0), plain);
    return plain;
}

static void plan_layers(Material *m)
{
    plan_base(m, READ_COLOR, on(m, P_SOFTEDGES) || on(m, P_OUTLINE));
    set_feature(m, F_BASETEXTURE2,
                bind_texture(m, "base2_texture", P_BASETEXTURE2, READ_COLOR) != NULL);
    set_feature(m, F_SEAMLESS, on(m, P_SEAMLESS));
    set_scalar(m, "seamless_scale", number(m, P_SEAMLESS));
    set_feature(m, F_VERTEXCOLOR, on(m, P_VERTEXCOLOR) && !on(m, P_SEAMLESS));
    if (on(m, P_SEAMLESS) && !on(m, P_DETAIL))
        report_unmet(m, P_BASETEXTURETRANSFORM, "$seamless_scale is on");
    if (on(m, P_SEAMLESS) && !feature(m, F_VERTEXALPHA))
        report_unmet(m, P_VERTEXCOLOR, "$seamless_scale is on");
}

static void plan_layer_weight(Material *m, Scalar plain)
{
    bool is_masked = on(m, P_MASKEDBLENDING);
    set_feature(m, F_LAYERWEIGHT, is_masked ? WEIGHT_HALF : WEIGHT_VERTEX);
    if (!on(m, P_BASETEXTURE2) && !on(m, P_BUMPMAP2))
        report_unmet(m, P_MASKEDBLENDING, "there is no $basetexture2");
    if (!on(m, P_BASETEXTURE2) || on(m, P_SELFILLUM)) {
        report_unmet(m, P_BLENDMODULATE,
                     on(m, P_SELFILLUM) ? "$selfillum is on" : "there is no $basetexture2");
        return;
    }
    if (!bind_texture(m, "blend_texture", P_BLENDMODULATE, READ_DATA))
        return;
    set_feature(m, F_LAYERWEIGHT, is_masked ? WEIGHT_TEXTURE : WEIGHT_SHAPED);
    Vector transform = matrix(m, P_BLENDMASKTRANSFORM);
    for (int i = 0; i < 6; i++)
        transform.v[i] = choose(&m->tape, plain, vector_identity().v[i], transform.v[i]);
    set_transform(m, "blend_transform", transform);
    if (is_constant(plain, 1))
        report_unmet(m, P_BLENDMASKTRANSFORM, "there is no other transform and no $detail");
}

static void plan_bumps(Material *m)
{
    Reading reading = on(m, P_SSBUMP) ? READ_DATA : READ_NORMALS;
    set_feature(m, F_BUMPMAP, bind_texture(m, "bump_texture", P_BUMPMAP, reading) != NULL);
    set_feature(m, F_BUMPMASK,
                bind_texture(m, "bump_mask_texture", P_BUMPMASK, READ_NORMALS) != NULL);
    set_feature(m, F_SSBUMP, on(m, P_SSBUMP));
    set_feature(m, F_FLATLIGHT, on(m, P_NODIFFUSEBUMP));
    set_pair(m, "layer_reflects", constant(!on(m, P_NOENVMAP)), constant(!on(m, P_NOENVMAP2)));

    int transform = on(m, P_BUMPMASK) ? P_BUMPTRANSFORM2
                    : on(m, P_DETAIL) ? P_BASETEXTURETRANSFORM
                                      : P_BUMPTRANSFORM;
    if (bind_texture(m, "bump2_texture", P_BUMPMAP2, reading)) {
        set_feature(m, F_BUMPMAP2, 1 + on(m, P_BLENDMODULATE));
        set_transform(m, "bump_transform", matrix(m, P_BUMPTRANSFORM));
        set_transform(m, "bump2_transform", on(m, P_SEAMLESS) ? (Vector){0} : matrix(m, transform));
    }
    if (!on(m, P_BUMPMAP2) || transform == P_BASETEXTURETRANSFORM)
        report_unmet(m, P_BUMPTRANSFORM, "$bumpmap follows $basetexturetransform on this shader");
    if (on(m, P_NODIFFUSEBUMP) && !on(m, P_ENVMAP)) {
        report_unmet(m, P_BUMPMAP, "$nodiffusebumplighting is on and there is no $envmap");
        m->params[P_NODIFFUSEBUMP].is_used = on(m, P_BUMPMAP);
    }
}

static int choose_detail_mode(Material *m)
{
    const Picture *layer = picture(m, P_DETAIL);
    int given = whole(m, P_DETAILBLENDMODE);
    if (!layer || !(layer->info.flags & IMAGE_SSBUMP))
        return given == DETAIL_SSBUMP || given == DETAIL_SSBUMP_ALBEDO ? given
                                                                       : detail_mode(m, DETAIL_ADD);
    int forced = on(m, P_BUMPMAP) ? DETAIL_SSBUMP : DETAIL_SSBUMP_ALBEDO;
    if (given != forced)
        report_unmet(m, P_DETAILBLENDMODE, "the SSBUMP flag of $detail forces mode %d", forced);
    return forced;
}

static void plan_detail_layer(Material *m)
{
    int mode = choose_detail_mode(m);
    bool has_basis_weights = on(m, P_BUMPMAP) && !on(m, P_SSBUMP) && !on(m, P_NODIFFUSEBUMP);
    if (mode == DETAIL_SSBUMP && on(m, P_DETAIL) && !has_basis_weights) {
        report_ignored(m, P_DETAIL,
                       "mode 10 needs a $bumpmap, with no $ssbump or $nodiffusebumplighting");
        m->params[P_DETAILBLENDMODE].is_used = true;
    } else if (mode >= DETAIL_SSBUMP && on(m, P_DETAIL)) {
        report_unmet(m, P_DETAILBLENDFACTOR, "$detail is in mode %d, which has no factor", mode);
    }
    set_feature(m, F_DETAIL, on(m, P_DETAIL));
    set_feature(m, F_DETAILMODE, mode);
    plan_detail(m, P_BASETEXTURETRANSFORM, mode == DETAIL_ADD ? READ_COLOR : READ_RAW_COLOR);
    set_vector(m, "detail_tint", vector(m, P_DETAILTINT), 3);
}

// Source's usual pixel shader has no saturation and only whole contrast. These ask for the other.
static Scalar takes_full_path(Material *m)
{
    Tape *t = &m->tape;
    Scalar contrast = number(m, P_ENVMAPCONTRAST);
    Scalar full = choose(t, contrast, differs(t, contrast, 1), constant(0));
    full = multiply(t, full, differs(t, number(m, P_ENVMAPSATURATION), 1));
    full = either(t, differs(t, number(m, P_FRESNELREFLECTION), 1), full);
    for (int i = 0; i < 3 && on(m, P_SELFILLUM); i++)
        full = either(t, differs(t, vector(m, P_SELFILLUMTINT).v[i], 1), full);
    return full;
}

// Puts what Source really uses in place of a parameter's value.
static void override(Material *m, int id, Scalar value, const char *reason)
{
    Scalar written = number(m, id);
    if (!written.op && !value.op && written.value != value.value)
        report_ignored(m, id, "%s", reason);
    m->params[id].variable = (Variable){VALUE_FLOAT, 1, {{value}}};
}

static void settle_reflection(Material *m)
{
    Tape *t = &m->tape;
    Scalar full = takes_full_path(m);
    if (full.value != 0) {
        switch_off(m, P_SOFTEDGES, "it cannot go with $fresnelreflection or $envmapsaturation");
        switch_off(m, P_OUTLINE, "it cannot go with $fresnelreflection or $envmapsaturation");
    }

    bool is_seamless = on(m, P_SEAMLESS), is_modulated = on(m, P_BLENDMODULATE);
    Scalar contrast = number(m, P_ENVMAPCONTRAST), saturation = number(m, P_ENVMAPSATURATION);
    Scalar whole_contrast = scaled(t, differs(t, contrast, 1), -1, 1);
    contrast = choose(t, full, is_seamless ? constant(0) : contrast, whole_contrast);
    saturation = choose(t, full, saturation, constant(1));

    const char *cause = is_modulated  ? "there is a $blendmodulatetexture"
                        : is_seamless ? "$seamless_scale is on"
                                      : NULL;
    const char *usual =
        "it counts only as 0 or 1 unless $envmapsaturation or $fresnelreflection is set too";
    override(m, P_ENVMAPCONTRAST, is_modulated ? constant(0) : contrast, cause ? cause : usual);
    override(m, P_ENVMAPSATURATION, cause ? constant(1) : saturation,
             cause ? cause
                   : "it needs $fresnelreflection, or an $envmapcontrast other than 0 and 1");
    if (is_seamless)
        override(m, P_FRESNELREFLECTION, constant(1), "$seamless_scale is on");
}

static void plan_reflection(Material *m)
{
    set_feature(m, F_ENVMAP, on(m, P_ENVMAP));
    set_feature(m, F_ENVMAPGRADE, plan_envmap(m, vector(m, P_ENVMAPTINT)));
    set_feature(m, F_ENVMAPFRESNEL, !is_constant(number(m, P_FRESNELREFLECTION), 1));
    set_scalar(m, "envmap_reflectance", number(m, P_FRESNELREFLECTION));
    set_feature(m, F_ENVMAPMASK,
                bind_texture(m, "envmap_mask_texture", P_ENVMAPMASK, READ_DATA) != NULL);
    set_transform(m, "envmap_mask_transform", matrix(m, P_ENVMAPMASKTRANSFORM));
    set_feature(m, F_BASEALPHAMASK, on(m, P_BASEALPHAENVMAPMASK));
    if (!on(m, P_BUMPMAP))
        switch_off(m, P_NORMALALPHAENVMAPMASK, "there is no $bumpmap");
    set_feature(m, F_NORMALALPHAMASK, on(m, P_NORMALALPHAENVMAPMASK));
    if (on(m, P_ENVMAP))
        expect_alpha(m, P_NORMALALPHAENVMAPMASK, P_BUMPMAP);
}

// $alpha reaches the pixel twice, unless the vertex alpha has taken the place of one.
static Scalar opacity(Material *m, Scalar plain)
{
    Tape *t = &m->tape;
    Scalar once = alpha(m), extra = number(m, P_ALPHA2);
    Scalar again = on(m, P_VERTEXCOLOR) ? choose(t, plain, constant(1), once) : once;
    extra = choose(t, is_below(t, constant(0), extra), extra, constant(1));
    return multiply(t, multiply(t, once, again), extra);
}

static void plan_opacity(Material *m, Scalar plain)
{
    bool by_mask = !on(m, P_BASETEXTURE) && has_alpha(m, P_ENVMAPMASK);
    bool by_texture = !on(m, P_ALPHATEST) && (by_mask || is_see_through(m, P_BASETEXTURE));
    int taker = on(m, P_SELFILLUM)             ? P_SELFILLUM
                : on(m, P_BASEALPHAENVMAPMASK) ? P_BASEALPHAENVMAPMASK
                                               : PARAM_NONE;
    plan_output(m, opacity(m, plain), on(m, P_VERTEXALPHA) || by_texture, taker);
    if (!feature(m, FEATURE_ALPHA)) {
        report_unmet(m, P_ALPHA2, "nothing turns blending or the alpha test on");
    } else if (on(m, P_VERTEXCOLOR)) {
        Scalar share = on(m, P_BASETEXTURE2) || on(m, P_BUMPMAP2) ? plain : constant(1);
        set_feature(m, F_VERTEXALPHA, share.op ? VERTEXALPHA_BY_UNIFORM : share.value != 0);
        set_scalar(m, "vertex_alpha_share", share);
    }
}

static void plan_lighting(Material *m)
{
    bind_engine_texture(m, "lightmap_texture", "lightmap", READ_COLOR);
    set_vector(m, "tint", tint(m), 3);
    set_feature(m, F_LIGHTWARP,
                bind_texture(m, "lightwarp_texture", P_LIGHTWARP, READ_TABLE) != NULL);
    set_feature(m, F_SELFILLUM, on(m, P_SELFILLUM));
    if (on(m, P_SEAMLESS))
        report_unmet(m, P_SELFILLUMTINT, "$seamless_scale is on");
    set_vector(m, "selfillum_tint",
               on(m, P_SEAMLESS) ? vector_splat(constant(1)) : vector(m, P_SELFILLUMTINT), 3);
}

static void plan(Material *m)
{
    settle(m);
    warn_of_undefined_combinations(m);
    if (on(m, P_ENVMAP))
        settle_reflection(m);

    Scalar plain = is_plain(m);
    plan_opacity(m, plain);
    plan_layers(m);
    plan_layer_weight(m, plain);
    plan_bumps(m);
    plan_detail_layer(m);
    plan_lighting(m);
    plan_reflection(m);
    set_feature(m, F_SOFTEDGES, on(m, P_SOFTEDGES));
    set_feature(m, F_OUTLINE, on(m, P_OUTLINE));
    if (on(m, P_SOFTEDGES) || on(m, P_OUTLINE))
        plan_outline(m);
}

#define LIGHTMAPPED_RULES                                                                          \
    .template_name = "lightmapped", .has_reference_pictures = true, .varies = VARIES_FOG,          \
    FAMILY_TABLES(params, features), .plan = plan, .normalise = normalise

const Family lightmapped_family = {
    .name = "LightmappedGeneric",
    .doc = "World surfaces, lit by lightmaps",
    LIGHTMAPPED_RULES,
};

const Family transition_family = {
    .name = "WorldVertexTransition",
    .doc = "LightmappedGeneric, as terrain with two layers names it",
    LIGHTMAPPED_RULES,
};
