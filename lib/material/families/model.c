// VertexLitGeneric, drawn by templates/model.glsl. Several rules look like mistakes; they are what
// Source does.
#include "material/families/generic.h"

enum { PER_VERTEX = 1, BUMPED = 2, PHONG = 4 };

enum {
    P_PHONG = PARAM_OWN,
    P_BASEALPHAPHONGMASK,
    P_LUMINANCEPHONGMASK,
    P_DISABLEHALFLAMBERT,
    P_ALBEDOBOOST,
    P_EXPONENTFACTOR,
    P_PHONGWARP,
    P_INVERTPHONGMASK,
    P_RIMLIGHT,
    P_ENVMAPFRESNEL,
    P_SELFILLUMFRESNEL,
    P_SELFILLUMCURVE,
    P_SELFILLUMENVMAPMASK,
};

// clang-format off
#define ON(paths_)    {.shared = true, .paths = (paths_)}
#define ONLY_PHONG    .paths = PHONG, .needs = P_PHONG
#define ONLY_RIMLIGHT .paths = PHONG, .needs = P_RIMLIGHT
// clang-format on

static const ParamSpec params[] = {
    BASE_PARAMS,
    TINT_PARAMS,
    STATE_PARAMS,
    BLEND_PARAMS,
    DETAIL_PARAMS,
    ENVMAP_PARAMS,
    [P_ALBEDO] = SHARED,
    [P_ALPHATESTREFERENCE] = SHARED,
    [P_VERTEXALPHA] = SHARED,
    [P_LINEARWRITE] = ON(PER_VERTEX | BUMPED),
    [P_BUMPMAP] = SHARED,
    [P_BUMPFRAME] = SHARED,
    [P_HALFLAMBERT] = SHARED,
    [P_LIGHTWARP] = SHARED,
    [P_BLENDTINT] = SHARED,
    [P_BLENDTINTOVERBASE] = SHARED,
    [P_DETAILTRANSFORM] = SHARED,
    [P_DETAILTINT] = ON(PER_VERTEX),

    [P_PHONG] = {"$phong", TYPE_BOOL, "Asks for highlights"},
    [P_PHONGEXPONENT] = {.shared = true, ONLY_PHONG},
    [P_PHONGEXPONENTTEXTURE] = {.shared = true, ONLY_PHONG},
    [P_PHONGBOOST] = {.shared = true, ONLY_PHONG},
    [P_PHONGFRESNELRANGES] = {.shared = true, ONLY_PHONG},
    [P_PHONGTINT] = {.shared = true, ONLY_PHONG},
    [P_PHONGALBEDOTINT] = {.shared = true, ONLY_PHONG},
    [P_EXPONENTFACTOR] = {"$phongexponentfactor", TYPE_FLOAT,
                          "If not 0, scales the exponent texture and overrides `$phongexponent`",
                          ONLY_PHONG},
    [P_PHONGWARP] = {"$phongwarptexture", TYPE_TEXTURE, "A table that colours each highlight",
                     ONLY_PHONG},
    [P_BASEALPHAPHONGMASK] = {"$basemapalphaphongmask", TYPE_BOOL,
                              "Base alpha masks the highlight, and the bump map is dropped",
                              ONLY_PHONG},
    [P_INVERTPHONGMASK] = {"$invertphongmask", TYPE_BOOL,
                           "Inverts the reflection's mask, and not the highlight's", .paths = PHONG,
                           .needs = P_ENVMAP},
    [P_LUMINANCEPHONGMASK] = {"$basemapluminancephongmask", TYPE_BOOL,
                              "The base colour's luminance masks the highlight", ONLY_PHONG,
                              .later_branch = true},
    [P_DISABLEHALFLAMBERT] = {"$phongdisablehalflambert", TYPE_BOOL,
                              "Lets `$halflambert` decide under Phong", ONLY_PHONG,
                              .later_branch = true},
    [P_ALBEDOBOOST] = {"$phongalbedoboost",
                       TYPE_FLOAT,
                       "Multiplies the base colour in the albedo tint",
                       {1},
                       P_PHONGALBEDOTINT,
                       .paths = PHONG,
                       .later_branch = true},
    [P_RIMLIGHT] = {"$rimlight", TYPE_BOOL, "Adds a rim light", ONLY_PHONG},
    [P_RIMLIGHTEXPONENT] = {.shared = true, ONLY_RIMLIGHT},
    [P_RIMLIGHTBOOST] = {.shared = true, .doc = "Gain of the rim's ambient part", ONLY_RIMLIGHT},
    [P_RIMMASK] = {.shared = true, ONLY_RIMLIGHT},

    [P_SELFILLUM] = SHARED,
    [P_SELFILLUMTINT] = SHARED,
    [P_SELFILLUMMASK] = ON(PER_VERTEX | PHONG),
    [P_SELFILLUMFRESNEL] = {"$selfillumfresnel", TYPE_BOOL, "The glow depends on the viewing angle",
                            .paths = BUMPED | PHONG},
    [P_SELFILLUMCURVE] = {"$selfillumfresnelminmaxexp", TYPE_VEC3,
                          "That glow's minimum, maximum and exponent", .needs = P_SELFILLUMFRESNEL},
    [P_SELFILLUMENVMAPMASK] = {"$selfillum_envmapmask_alpha", TYPE_FLOAT,
                               "If not 0, the alpha of `$envmapmask` glows", .needs = P_ENVMAPMASK,
                               .paths = PER_VERTEX},

    [P_ENVMAPCONTRAST] = ON(PER_VERTEX | BUMPED),
    [P_ENVMAPSATURATION] = ON(PER_VERTEX | BUMPED),
    [P_ENVMAPMASK] = ON(PER_VERTEX),
    [P_ENVMAPMASKFRAME] = SHARED,
    [P_BASEALPHAENVMAPMASK] = ON(PER_VERTEX),
    [P_NORMALALPHAENVMAPMASK] = ON(BUMPED | PHONG),
    [P_ENVMAPFRESNEL] = {"$envmapfresnel", TYPE_FLOAT,
                         "How far the Phong Fresnel curve scales the reflection", .needs = P_ENVMAP,
                         .paths = PHONG},

    [P_AUTHORED_PHONGMASK] = SHARED,
    [P_AUTHORED_EXPONENT] = {.shared = true, ONLY_PHONG},
    [P_AUTHORED_ALBEDOTINT] = {.shared = true, ONLY_PHONG},
    [P_AUTHORED_RIMMASK] = {.shared = true, ONLY_RIMLIGHT},
    [P_AUTHORED_SELFILLUM] = SHARED,
    [P_AUTHORED_TINTMASK] = SHARED,
    [P_AUTHORED_CONVENTION] = SHARED,
    [P_AUTHORED_LIGHTWARP] = SHARED,
};

enum {
    F_BUMPMAP = SURFACE_FEATURE_COUNT,
    F_LIGHTWARP,
    F_HALFLAMBERT,
    F_PHONG,
    F_PHONGLAMBERT,
    F_PHONGMASK,
    F_PHONGEXPONENT,
    F_ALBEDOTINT,
    F_PHONGWARP,
    F_RIMLIGHT,
    F_RIMMASK,
    F_BLENDTINT,
    F_SELFILLUM,
    F_SELFILLUMMASK,
    F_SELFILLUMFRESNEL,
    F_SELFILLUMENVMAPMASK,
    F_ENVMAP,
    F_ENVMAPMASK,
    F_ENVMAPGRADE,
    F_ENVMAPFRESNEL,
    F_INVERTPHONGMASK,
    F_DETAIL,
    F_DETAILMODE,
};

enum { PHONGMASK_NORMAL_ALPHA, PHONGMASK_BASE_ALPHA, PHONGMASK_LUMINANCE };
enum { EXPONENT_UNIFORM, EXPONENT_TEXTURE, EXPONENT_ZERO };

static const FeatureSpec features[] = {
    SURFACE_FEATURES,
    [F_BUMPMAP] = BUMPMAP_FEATURE,
    [F_LIGHTWARP] = LIGHTWARP_FEATURE,
    [F_HALFLAMBERT] = {"halflambert", 1, "Wraps diffuse light, as Phong does anyway"},
    [F_PHONG] = {"phong", 1, "Has highlights"},
    [F_PHONGLAMBERT] = {"phonglambert", 1, "Phong without wrapped diffuse light"},
    [F_PHONGMASK] = {"phongmask", 2,
                     "The highlight's mask: 0 bump alpha, 1 base alpha, 2 luminance"},
    [F_PHONGEXPONENT] = {"phongexponent", 2, "The exponent: 0 a uniform, 1 a texture, 2 zero"},
    [F_ALBEDOTINT] = {"albedotint", 2,
                      "Highlights take the base colour: 1 by a mask, 2 everywhere"},
    [F_PHONGWARP] = {"phongwarp", 1, "Has a Phong warp"},
    [F_RIMLIGHT] = {"rimlight", 1, "Has a rim light"},
    [F_RIMMASK] = {"rimmask", 1, "Masks the rim"},
    [F_BLENDTINT] = BLENDTINT_FEATURE,
    [F_SELFILLUM] = {"selfillum", 1, "Glows"},
    [F_SELFILLUMMASK] = {"selfillummask", 1, "A texture masks the glow"},
    [F_SELFILLUMFRESNEL] = {"selfillumfresnel", 1, "The glow depends on the viewing angle"},
    [F_SELFILLUMENVMAPMASK] = {"selfillumenvmapmask", 1, "Glows by the reflection mask's alpha"},
    [F_ENVMAP] = ENVMAP_FEATURE,
    [F_ENVMAPMASK] = {"envmapmask", 3,
                      "Masks the reflection: 1 texture, 2 base alpha, 3 bump alpha"},
    [F_ENVMAPGRADE] = GRADE_FEATURE,
    [F_ENVMAPFRESNEL] = {"envmapfresnel", 1, "The Fresnel curve scales the reflection"},
    [F_INVERTPHONGMASK] = {"invertphongmask", 1, "Inverts the reflection's mask under Phong"},
    [F_DETAIL] = DETAIL_FEATURE,
    [F_DETAILMODE] = {"detailmode", 9, "`$detailblendmode`"},
};

static void normalise(int8_t *f)
{
    if (!f[F_SELFILLUM])
        f[F_SELFILLUMMASK] = f[F_SELFILLUMFRESNEL] = 0;
    if (!f[F_PHONG]) {
        f[F_PHONGLAMBERT] = f[F_PHONGMASK] = f[F_PHONGEXPONENT] = f[F_ALBEDOTINT] = 0;
        f[F_PHONGWARP] = f[F_RIMLIGHT] = f[F_ENVMAPFRESNEL] = f[F_INVERTPHONGMASK] = 0;
        f[FEATURE_TERM] = 0;
    } else {
        f[F_PHONGLAMBERT] = f[F_PHONGLAMBERT] && !f[F_HALFLAMBERT];
        f[F_HALFLAMBERT] = f[F_ENVMAPGRADE] = 0;
    }
    bool per_pixel = f[F_PHONG] || f[F_BUMPMAP] || f[F_LIGHTWARP] || f[F_SELFILLUMFRESNEL];
    if (per_pixel != (f[F_ENVMAPMASK] == MASK_NORMAL_ALPHA))
        f[F_ENVMAPMASK] = MASK_NONE;
    if (per_pixel)
        f[F_SELFILLUMENVMAPMASK] = 0;
    if (!f[F_RIMLIGHT])
        f[F_RIMMASK] = 0;
    if (!f[F_ENVMAP])
        f[F_ENVMAPMASK] = f[F_ENVMAPGRADE] = f[F_ENVMAPFRESNEL] = f[F_INVERTPHONGMASK] = 0;
    if (!f[F_DETAIL])
        f[F_DETAILMODE] = 0;
    normalise_surface(f);
}

// Source sets such a material up by other code, which skips the first switch-off rules.
static bool is_early(const Material *m)
{
    return on(m, P_PHONG) && whole(m, P_BASEALPHAPHONGMASK) == 1;
}

static void choose_path(Material *m)
{
    const char *phong_reason =
        !on(m, P_PHONG)               ? NULL
        : is_early(m)                 ? "$phong and $basemapalphaphongmask are on"
        : on(m, P_BUMPMAP)            ? "$phong is on and there is a $bumpmap"
        : on(m, P_LIGHTWARP)          ? "$phong is on and there is a $lightwarptexture"
        : on(m, P_LUMINANCEPHONGMASK) ? "$phong and $basemapluminancephongmask are on"
                                      : NULL;
    if (phong_reason)
        take_path(m, PHONG, "Phong", phong_reason);
    else if (on(m, P_BUMPMAP))
        take_path(m, BUMPED, "bumped", "there is a $bumpmap and no $phong");
    else if (on(m, P_LIGHTWARP))
        take_path(m, BUMPED, "bumped", "there is a $lightwarptexture and no $phong");
    else
        take_path(m, PER_VERTEX, "per-vertex", "there is no $bumpmap or $lightwarptexture");

    if (on(m, P_PHONG) && !phong_reason) {
        m->params[P_PHONG].ignored = m->path_reason;
        diag_report(m->reader.diags, DIAG_PHONG_WITHOUT_BUMP, param_span(m, P_PHONG),
                    "$phong is ignored because there is no $bumpmap, $lightwarptexture or "
                    "$basemapalphaphongmask to turn it on");
    }
}

static void settle_for_path(Material *m)
{
    if (!on(m, P_SELFILLUM)) {
        switch_off(m, P_SELFILLUMFRESNEL, "$selfillum is not in effect");
        switch_off(m, P_SELFILLUMMASK, "$selfillum is not in effect");
    }
    if (m->path == BUMPED && on(m, P_DETAIL))
        switch_off(m, P_SELFILLUMFRESNEL, "there is a $detail and no $phong");
    if (m->path == BUMPED && on(m, P_SELFILLUMFRESNEL)) {
        switch_off(m, P_LIGHTWARP, "$selfillumfresnel is on without $phong");
        switch_off(m, P_NORMALALPHAENVMAPMASK, "$selfillumfresnel is on without $phong");
    }
    if (m->path != PHONG)
        return;
    if (on(m, P_SELFILLUM) && !m->has_separate_masks)
        switch_off(m, P_BLENDTINT, "$selfillum is on under $phong");
    if (!on(m, P_PHONGEXPONENTTEXTURE)) {
        switch_off(m, P_PHONGALBEDOTINT, "there is no $phongexponenttexture");
        switch_off(m, P_RIMMASK, "there is no $phongexponenttexture");
    }
    if (on(m, P_ENVMAP) && on(m, P_NORMALALPHAENVMAPMASK) && on(m, P_SELFILLUMFRESNEL)) {
        switch_off(m, P_ENVMAP, "$normalmapalphaenvmapmask with $selfillumfresnel masks it all");
        m->params[P_NORMALALPHAENVMAPMASK].is_used = true;
    }
    switch_off(m, P_LINEARWRITE, "$phong is on");
}

// With nothing else to do, Source takes a shorter Phong shader, which behaves differently.
static bool is_reduced(Material *m)
{
    static const int extras[] = {
        P_BUMPMAP,   P_PHONGEXPONENTTEXTURE, P_PHONGWARP, P_RIMLIGHT, P_DETAIL, P_SELFILLUM,
        P_BLENDTINT, P_LUMINANCEPHONGMASK};
    for (size_t i = 0; i < COUNT_OF(extras); i++)
        if (on(m, extras[i]))
            return false;
    return on(m, P_BASEALPHAPHONGMASK) || !has_alpha(m, P_BASETEXTURE);
}

static void imply_defaults(Material *m)
{
    if (is_early(m) && on(m, P_SELFILLUMFRESNEL))
        imply(m, P_SELFILLUMCURVE, "[0 1 1]");
    if (m->path != PHONG || m->options->dialect != DIALECT_COMMON)
        return;
    if (!has_exponent_picture(m) && !on(m, P_EXPONENTFACTOR))
        imply(m, P_PHONGEXPONENT, "5");
    imply(m, P_PHONGBOOST, "1");
    imply(m, P_PHONGFRESNELRANGES, "[0 0.5 1]");
}

static void warn_of_documented_defaults(Material *m)
{
    static const int documented[] = {P_PHONGEXPONENT, P_PHONGBOOST, P_PHONGFRESNELRANGES};
    for (size_t i = 0; i < COUNT_OF(documented); i++) {
        const Param *param = &m->params[documented[i]];
        const char *name = param_name(m->family, documented[i]);
        if (!param->implied.len)
            continue;
        diag_report(m->reader.diags, DIAG_PHONG_DEFAULT, param_span(m, P_PHONG),
                    "%s is left out: vmtc takes the documented %.*s, but the game shows %s", name,
                    STR_ARG(param->implied),
                    documented[i] == P_PHONGEXPONENT ? "another highlight" : "no highlight");
        diag_hint(m->reader.diags, "add %s \"%.*s\"", name, STR_ARG(param->implied));
    }
}

// The exponent is phong_exponent + phong_exponent_range * red. It is kept above 0, as 0^0 is not
// defined on a GPU; EXPONENT_ZERO is for a material that wants just that.
static void plan_exponent(Material *m, bool reduced)
{
    Tape *t = &m->tape;
    Scalar factor = number(m, P_EXPONENTFACTOR), given = number(m, P_PHONGEXPONENT);
    Scalar is_given = is_below(t, constant(0), given);
    Scalar least = choose(t, is_given, given, constant(reduced ? 0 : 1));
    Scalar range = choose(t, is_given, constant(0), constant(reduced ? 0 : 149));
    least = choose(t, factor, reduced ? at_least(t, factor, 0) : constant(1), least);
    range = choose(t, factor, reduced ? constant(0) : at_least(t, factor, -0.999f), range);

    if (is_constant(is_given, 1) && !factor.op && factor.value != 0)
        report_ignored(m, P_PHONGEXPONENT, "$phongexponentfactor overrides it");
    if (on(m, P_PHONGEXPONENTTEXTURE) && !is_constant(range, 0)) {
        set_feature(m, F_PHONGEXPONENT, EXPONENT_TEXTURE);
    } else {
        least = add(t, least, range);
        set_feature(m, F_PHONGEXPONENT, is_constant(least, 0) ? EXPONENT_ZERO : EXPONENT_UNIFORM);
        if (on(m, P_AUTHORED_EXPONENT))
            report_ignored(m, P_AUTHORED_EXPONENT, "$phongexponent overrides it");
    }
    set_scalar(m, "phong_exponent", at_least(t, least, 1e-6f));
    set_scalar(m, "phong_exponent_range", range);
}

// Source chooses between $phongtint and the base colour at each draw, so a proxy can change that.
static void plan_specular_tint(Material *m, bool reduced)
{
    Tape *t = &m->tape;
    if (reduced)
        report_unmet(m, P_PHONGTINT,
                     "with no $bumpmap, $phongexponenttexture or $rimlight, "
                     "Source takes a shorter shader that has no tint");
    Vector color = reduced ? (Vector){0} : vector(m, P_PHONGTINT);
    Scalar is_given = either(t, color.v[0], either(t, color.v[1], differs(t, color.v[2], 0)));
    Scalar by_albedo = choose(t, is_given, is_below(t, color.v[0], constant(0)),
                              constant(on(m, P_PHONGALBEDOTINT)));
    if (is_constant(by_albedo, 0))
        switch_off(m, P_PHONGALBEDOTINT, "$phongtint overrides it");
    else
        set_feature(m, F_ALBEDOTINT, on(m, P_PHONGEXPONENTTEXTURE) ? 1 : 2);
    Scalar by_color = choose(t, by_albedo, constant(0), is_given);
    for (int i = 0; i < 3; i++)
        color.v[i] = choose(t, by_color, color.v[i], constant(1));
    set_vector(m, "phong_tint", color, 3);
    set_scalar(m, "albedo_share", by_albedo);
    set_scalar(m, "albedo_boost", multiply(t, by_albedo, number(m, P_ALBEDOBOOST)));
}

static void plan_phong(Material *m)
{
    bool reduced = is_reduced(m);
    warn_of_documented_defaults(m);
    if (m->params[P_HALFLAMBERT].is_set && !on(m, P_HALFLAMBERT) && !on(m, P_DISABLEHALFLAMBERT))
        report_ignored(m, P_HALFLAMBERT, "$phong always wraps diffuse light");
    if (on(m, P_LUMINANCEPHONGMASK))
        switch_off(m, P_BASEALPHAPHONGMASK, "$basemapluminancephongmask is on");
    if (on(m, P_BASEALPHAPHONGMASK)) {
        switch_off(m, P_BUMPMAP, "$basemapalphaphongmask flattens the normals");
        switch_off(m, P_AUTHORED_PHONGMASK, "$basemapalphaphongmask is on");
        expect_alpha(m, P_BASEALPHAPHONGMASK, P_BASETEXTURE);
    }
    set_feature(m, F_PHONG, true);
    set_feature(m, F_PHONGLAMBERT, on(m, P_DISABLEHALFLAMBERT));
    set_feature(m, F_PHONGMASK,
                on(m, P_LUMINANCEPHONGMASK)              ? PHONGMASK_LUMINANCE
                : on(m, P_BASEALPHAPHONGMASK) || reduced ? PHONGMASK_BASE_ALPHA
                                                         : PHONGMASK_NORMAL_ALPHA);
    set_scalar(m, "phong_boost", number(m, P_PHONGBOOST));
    plan_fresnel(m);
    plan_exponent(m, reduced);
    plan_specular_tint(m, reduced);
    set_feature(m, F_PHONGWARP,
                bind_texture(m, "phongwarp_texture", P_PHONGWARP, READ_TABLE) != NULL);

    if (on(m, P_RIMLIGHT)) {
        expect_alpha(m, P_RIMMASK, P_PHONGEXPONENTTEXTURE);
        set_feature(m, F_RIMLIGHT, true);
        set_feature(m, F_RIMMASK, on(m, P_RIMMASK));
        set_scalar(m, "rim_exponent", at_least(&m->tape, number(m, P_RIMLIGHTEXPONENT), 1));
        set_scalar(m, "rim_boost", number(m, P_RIMLIGHTBOOST));
    }
    if (feature(m, F_PHONGEXPONENT) == EXPONENT_TEXTURE || feature(m, F_ALBEDOTINT) ||
        feature(m, F_RIMMASK))
        bind_texture(m, "exponent_texture", P_PHONGEXPONENTTEXTURE, READ_DATA);
    else if (on(m, P_PHONGEXPONENTTEXTURE))
        report_ignored(m, P_PHONGEXPONENTTEXTURE,
                       "$phongexponent overrides its red channel, and nothing reads the others");
}

// The glow's weight is saturate(x + y * facing^z), and its colour is scaled by the maximum.
static Scalar plan_selfillum_fresnel(Material *m)
{
    Tape *t = &m->tape;
    Vector curve = vector(m, P_SELFILLUMCURVE);
    Scalar floor = divide(t, curve.v[0], curve.v[1]);
    set_vector(m, "selfillum_fresnel", (Vector){{floor, scaled(t, floor, -1, 1), curve.v[2]}}, 3);
    set_feature(m, F_SELFILLUMFRESNEL, true);
    return curve.v[1];
}

static void plan_selfillum(Material *m)
{
    Vector color = vector(m, P_SELFILLUMTINT);
    if (m->path != PER_VERTEX && on(m, P_SELFILLUMFRESNEL)) {
        color = vector_multiply(&m->tape, color, vector_splat(plan_selfillum_fresnel(m)));
        if (!m->has_separate_masks)
            switch_off(m, P_SELFILLUMMASK, "$selfillumfresnel is on");
    }
    if (m->path != BUMPED || m->has_separate_masks)
        set_feature(m, F_SELFILLUMMASK,
                    bind_texture(m, "selfillum_mask_texture", P_SELFILLUMMASK, READ_DATA) != NULL);
    if (feature(m, F_SELFILLUMMASK) && !m->has_separate_masks)
        report_unmet(m, P_AUTHORED_SELFILLUM, "$selfillummask takes its place");
    set_feature(m, F_SELFILLUM, on(m, P_SELFILLUM));
    set_vector(m, "selfillum_tint", color, 3);

    if (m->path == PER_VERTEX && on(m, P_SELFILLUMENVMAPMASK) && on(m, P_ENVMAPMASK)) {
        expect_not_both(m, P_SELFILLUMENVMAPMASK, P_SELFILLUM);
        expect_alpha(m, P_SELFILLUMENVMAPMASK, P_ENVMAPMASK);
        set_feature(m, F_SELFILLUMENVMAPMASK, true);
        m->params[P_ENVMAPMASK].is_used = m->params[P_SELFILLUMTINT].is_used = true;
    }
}

static void plan_reflection(Material *m)
{
    if (m->path == PER_VERTEX && (on(m, P_ENVMAP) || feature(m, F_SELFILLUMENVMAPMASK)))
        bind_texture(m, "envmap_mask_texture", P_ENVMAPMASK, READ_DATA);
    if (!on(m, P_ENVMAP))
        return;
    Vector color = vector(m, P_ENVMAPTINT);
    bool by_normal = on(m, P_NORMALALPHAENVMAPMASK);
    set_feature(m, F_ENVMAP, true);
    set_feature(m, F_ENVMAPGRADE,
                plan_envmap(m, m->path == PHONG ? color : linear_color(m, color, true)));
    set_feature(m, F_ENVMAPMASK,
                m->path == PER_VERTEX ? generic_envmap_mask(m)
                : by_normal           ? MASK_NORMAL_ALPHA
                                      : MASK_NONE);
    set_feature(m, F_ENVMAPFRESNEL, !is_constant(number(m, P_ENVMAPFRESNEL), 0));
    set_feature(m, F_INVERTPHONGMASK, on(m, P_INVERTPHONGMASK));
    set_scalar(m, "envmap_fresnel", number(m, P_ENVMAPFRESNEL));
    if (!feature(m, F_PHONGMASK))
        expect_alpha(m, P_NORMALALPHAENVMAPMASK, P_BUMPMAP);
}

static bool uses_alpha(Material *m, int mode)
{
    if (m->path != PHONG)
        return generic_uses_alpha(m, mode);
    return on(m, P_VERTEXALPHA) || (is_see_through(m, P_BASETEXTURE) && !on(m, P_ALPHATEST));
}

// The parameter that has taken base alpha for a mask, if one has.
static int base_alpha_taker(const Material *m)
{
    if (!m->has_separate_masks && (on(m, P_SELFILLUM) || on(m, P_BLENDTINT)))
        return on(m, P_SELFILLUM) ? P_SELFILLUM : P_BLENDTINT;
    int own = m->path == PHONG ? P_BASEALPHAPHONGMASK : P_BASEALPHAENVMAPMASK;
    return m->path != BUMPED && on(m, own) ? own : PARAM_NONE;
}

static void plan_opacity(Material *m, int mode)
{
    plan_output(m, alpha(m), uses_alpha(m, mode), base_alpha_taker(m));
    if (m->path == PHONG && !on(m, P_BASETEXTURE)) {
        plan_no_blending(m, "Phong without a $basetexture never blends");
        m->plan.state.depth_write &= !on(m, P_ADDITIVE);
    }
}

static void plan_surface(Material *m, int mode)
{
    plan_base(m, READ_COLOR, false);
    set_feature(m, F_BUMPMAP, bind_texture(m, "bump_texture", P_BUMPMAP, READ_NORMALS) != NULL);
    set_feature(m, F_LIGHTWARP,
                bind_texture(m, "lightwarp_texture", P_LIGHTWARP, READ_TABLE) != NULL);
    set_feature(m, F_HALFLAMBERT, on(m, P_HALFLAMBERT));
    set_feature(m, F_BLENDTINT, plan_model_tint(m));

    if (m->path == BUMPED && (mode == DETAIL_GLOW || mode == DETAIL_THRESHOLD_GLOW)) {
        switch_off(m, P_DETAIL, "$detailblendmode %d does nothing on the bumped path (%.*s)", mode,
                   STR_ARG(m->path_reason));
        m->params[P_DETAILBLENDMODE].is_used = true;
    }
    set_feature(m, F_DETAIL, on(m, P_DETAIL));
    set_feature(m, F_DETAILMODE, mode);
    plan_detail(m, P_DETAILTRANSFORM, mode == DETAIL_MOD2X ? READ_RAW_COLOR : READ_COLOR);
    if (on(m, P_DETAIL))
        set_vector(m, "detail_tint", linear_color(m, vector(m, P_DETAILTINT), false), 3);
}

static void settle(Material *m)
{
    substitute_albedo(m);
    if (!is_early(m))
        generic_settle_masks(m);
    generic_settle_base_alpha(m, on(m, P_SELFILLUMMASK) || on(m, P_SELFILLUMFRESNEL),
                              on(m, P_PHONG));
    choose_path(m);
    settle_for_path(m);
    imply_defaults(m);
}

static void plan(Material *m)
{
    if (m->path != PHONG && !on(m, P_NORMALALPHAENVMAPMASK))
        report_unmet(m, P_AUTHORED_PHONGMASK, "there is no $phong");
    if (m->path != PHONG && !m->has_separate_masks)
        expect_not_both(m, P_BLENDTINT, P_SELFILLUM);
    if (m->path == PER_VERTEX) {
        expect_not_both(m, P_BASEALPHAENVMAPMASK, P_BLENDTINT);
        expect_not_both(m, P_BASEALPHAENVMAPMASK, P_SELFILLUM);
    }

    int mode = detail_mode(m, m->path == PER_VERTEX ? DETAIL_MASK : DETAIL_THRESHOLD_GLOW);
    if (m->path == PHONG)
        plan_phong(m);
    plan_opacity(m, mode);
    plan_surface(m, mode);
    plan_selfillum(m);
    plan_reflection(m);
}

const Family model_family = {
    .name = "VertexLitGeneric",
    .template_name = "model",
    .doc = "Models, lit per vertex, per pixel, or with Phong highlights and a rim light",
    .has_reference_pictures = true,
    .has_terms = true,
    .varies = VARIES_ALL,
    FAMILY_TABLES(params, features),
    .settle = settle,
    .plan = plan,
    .normalise = normalise,
};
