#include "material/shared_rules.h"

Scalar linear_scalar(Material *m, Scalar gamma, bool capped)
{
    Tape *t = &m->tape;
    Scalar byte = unary(t, OP_FLOOR, scaled(t, at_least(t, gamma, 0), 255, 0.5f));
    Scalar curve = binary(t, OP_POW, divide(t, byte, constant(255)), constant(2.2f));
    Scalar bright = capped ? constant(1) : at_least(t, gamma, 1);
    return choose(t, binary(t, OP_LESS_EQUAL, constant(0.95f), gamma), bright, curve);
}

Vector linear_color(Material *m, Vector gamma, bool capped)
{
    for (int i = 0; i < 3; i++)
        gamma.v[i] = linear_scalar(m, gamma.v[i], capped);
    return gamma;
}

Vector tint(Material *m)
{
    Vector product = vector(m, P_COLOR);
    for (int id = P_COLOR2; id <= P_SRGBTINT; id++) {
        if (m->params[id].variable.kind == VALUE_VECTOR)
            product = vector_multiply(&m->tape, product, vector(m, id));
        else
            report_unmet(m, id, "it is a single number, and must be a vector: \"[r g b]\"");
    }
    return product;
}

Scalar alpha(Material *m)
{
    if (!on(m, P_NOALPHAMOD))
        return clamped(&m->tape, number(m, P_ALPHA), 0, 1);
    report_unmet(m, P_ALPHA, "$noalphamod is on");
    return constant(1);
}

void substitute_albedo(Material *m)
{
    if (!on(m, P_BASETEXTURE))
        switch_off(m, P_ALBEDO, "there is no $basetexture for it to replace");
    if (on(m, P_ALBEDO) && on(m, P_BUMPMAP)) {
        m->params[P_BASETEXTURE].texture = texture(m, P_ALBEDO);
        m->params[P_ALBEDO].is_used = true;
    }
}

int plan_model_tint(Material *m)
{
    set_vector(m, "tint", linear_color(m, tint(m), false), 3);
    if (!on(m, P_BLENDTINT))
        return BLENDTINT_NONE;
    set_scalar(m, "tint_over_base", number(m, P_BLENDTINTOVERBASE));
    if (m->has_separate_masks &&
        bind_texture(m, "tint_mask_texture", P_AUTHORED_TINTMASK, READ_DATA))
        return BLENDTINT_TEXTURE;
    expect_alpha(m, P_BLENDTINT, P_BASETEXTURE);
    return BLENDTINT_BASE_ALPHA;
}

bool has_exponent_picture(const Material *m)
{
    return (m->params[P_PHONGEXPONENTTEXTURE].written && on(m, P_PHONGEXPONENTTEXTURE)) ||
           on(m, P_AUTHORED_EXPONENT);
}

void plan_fresnel(Material *m)
{
    Tape *t = &m->tape;
    const Vector ranges = vector(m, P_PHONGFRESNELRANGES);
    Scalar rise = subtract(t, ranges.v[1], ranges.v[0]),
           further = subtract(t, ranges.v[2], ranges.v[1]);
    rise = scaled(t, rise, 2, 0);
    further = scaled(t, further, 2, 0);
    set_vector(m, "phong_fresnel", (Vector){{rise, ranges.v[1], further}}, 3);
}

int detail_mode(Material *m, int last_defined)
{
    int mode = on(m, P_DETAIL) ? whole(m, P_DETAILBLENDMODE) : 0;
    if (mode < 0 || mode > last_defined)
        diag_report(m->reader.diags, DIAG_UNDEFINED_COMBINATION, param_span(m, P_DETAILBLENDMODE),
                    "Source has no shader for $detailblendmode %d on this kind of material", mode);
    return mode < 0 || mode > DETAIL_MASK ? DETAIL_MOD2X : mode;
}

// The threshold glow is saturate(texel * scale + bias).
static void plan_detail_threshold(Material *m, Scalar factor)
{
    Tape *t = &m->tape;
    Scalar is_high = binary(t, OP_LESS_EQUAL, constant(0.5f), factor);
    Scalar inverse = divide(t, constant(1), factor);
    Scalar scale = choose(t, is_high, inverse, scaled(t, factor, 4, 0));
    Scalar bias = scaled(t, inverse, -1, 1);
    bias = choose(t, is_high, bias, scaled(t, factor, -2, 0));
    set_pair(m, "detail_threshold", scale, bias);
}

void plan_detail(Material *m, int transform, Reading reading)
{
    if (!bind_texture(m, "detail_texture", P_DETAIL, reading))
        return;
    // The scale goes before the matrix, and stretches its offset too.
    Vector scale = vector(m, P_DETAILSCALE), rows = matrix(m, transform);
    static const int axis_of_entry[6] = {0, 1, 0, 0, 1, 1};
    for (int i = 0; i < 6; i++)
        rows.v[i] = multiply(&m->tape, rows.v[i], scale.v[axis_of_entry[i]]);
    set_transform(m, "detail_transform", rows);
    set_scalar(m, "detail_blend", number(m, P_DETAILBLENDFACTOR));
    plan_detail_threshold(m, number(m, P_DETAILBLENDFACTOR));
}

bool plan_envmap(Material *m, Vector tint)
{
    if (!bind_texture(m, "envmap_texture", P_ENVMAP, READ_COLOR))
        return false;
    Scalar contrast = number(m, P_ENVMAPCONTRAST), saturation = number(m, P_ENVMAPSATURATION);
    set_vector(m, "envmap_tint", tint, 3);
    set_scalar(m, "envmap_contrast", contrast);
    set_scalar(m, "envmap_saturation", saturation);
    return !is_constant(contrast, 0) || !is_constant(saturation, 1);
}

void plan_outline(Material *m)
{
    Vector color = vector(m, P_OUTLINECOLOR);
    color.v[3] = number(m, P_OUTLINEALPHA);
    set_vector(m, "outline_color", color, 4);
    set_pair(m, "outline_start", number(m, P_OUTLINESTART0), number(m, P_OUTLINESTART1));
    set_pair(m, "outline_end", number(m, P_OUTLINEEND1), number(m, P_OUTLINEEND0));
    set_pair(m, "edge_range", number(m, P_EDGESOFTNESSEND), number(m, P_EDGESOFTNESSSTART));
}

bool is_see_through(Material *m, int texture)
{
    bool is_taken = !m->has_separate_masks && (on(m, P_SELFILLUM) || on(m, P_BASEALPHAENVMAPMASK));
    return (on(m, P_TRANSLUCENT) || on(m, P_ALPHATEST)) && !is_taken && !on(m, P_OPAQUETEXTURE) &&
           has_alpha(m, texture);
}

void plan_state(Material *m, BlendFactor source, BlendFactor destination)
{
    bool blends = source != BLEND_ONE || destination != BLEND_ZERO;
    m->plan.state = (RenderState){
        .source = source,
        .destination = destination,
        .depth_test = on(m, P_IGNOREZ)   ? DEPTH_ALWAYS
                      : on(m, P_ZNEARER) ? DEPTH_LESS
                                         : DEPTH_LESS_EQUAL,
        .depth_write = !blends && !on(m, P_DECAL) && !on(m, P_IGNOREZ),
        .depth_bias = on(m, P_DECAL),
        .cull_back = !on(m, P_NOCULL),
        .stored_output = whole(m, P_LINEARWRITE) == 1,
        .hidden = on(m, P_NO_DRAW),
    };
    if (on(m, P_IGNOREZ))
        report_unmet(m, P_ZNEARER, "$ignorez is on");
    set_feature(m, FEATURE_FOG, !on(m, P_NOFOG));
}

static void plan_standard_state(Material *m, bool by_alpha)
{
    BlendFactor behind = by_alpha ? BLEND_ONE_MINUS_SRC_ALPHA : BLEND_ZERO;
    plan_state(m, by_alpha ? BLEND_SRC_ALPHA : BLEND_ONE, on(m, P_ADDITIVE) ? BLEND_ONE : behind);
}

// The hardware compares whole bytes. The margin keeps a texel of just that value, however a GPU
// rounds it to a float.
Scalar alpha_reference(Material *m)
{
    Tape *t = &m->tape;
    Scalar given = number(m, P_ALPHATESTREFERENCE);
    Scalar reference = choose(t, is_below(t, constant(0), given), given, constant(0.7f));
    Scalar byte = unary(t, OP_FLOOR, scaled(t, reference, 255, 0));
    return scaled(t, clamped(t, byte, 0, 255), 1 / 255.0f, -1e-6f);
}

static void explain_opaque(Material *m)
{
    static const int takers[] = {P_ALPHATEST, P_SELFILLUM, P_BASEALPHAENVMAPMASK, P_OPAQUETEXTURE,
                                 P_BLENDTINT};
    switch_off_without_alpha(m, P_TRANSLUCENT, P_BASETEXTURE);
    for (size_t i = 0; i < COUNT_OF(takers); i++)
        if (on(m, takers[i]))
            switch_off(m, P_TRANSLUCENT, "%s is on", param_name(m->family, takers[i]));
}

bool plan_blending(Material *m, bool uses_alpha)
{
    Scalar faded = uses_alpha ? constant(1) : is_below(&m->tape, alpha(m), constant(1));
    if (faded.op) {
        plan_standard_state(m, true);
        m->plan.faded_state = m->plan.state;
        m->plan.faded = faded;
    }
    plan_standard_state(m, is_constant(faded, 1));
    if (is_constant(faded, 0))
        explain_opaque(m);
    set_scalar(m, "alpha_reference", alpha_reference(m));
    return !is_constant(faded, 0) || on(m, P_ALPHATEST);
}

void plan_no_blending(Material *m, const char *reason)
{
    plan_state(m, BLEND_ONE, BLEND_ZERO);
    m->plan.faded = constant(0);
    report_unmet(m, P_ADDITIVE, "%s", reason);
    report_unmet(m, P_VERTEXALPHA, "%s", reason);
    if (!on(m, P_ALPHATEST))
        report_unmet(m, P_ALPHA, "%s", reason);
}

void mark_opacity(Material *m, TextureUse *base)
{
    if (!base)
        return;
    base->alpha_is_opacity = true;
    base->alpha_test = on(m, P_ALPHATEST) ? alpha_reference(m).value : 0;
}

void plan_output(Material *m, Scalar opacity, bool uses_alpha, int taker)
{
    if (plan_blending(m, uses_alpha))
        set_feature(m, FEATURE_ALPHA, taker ? ALPHA_UNIFORM : ALPHA_TEXTURE);
    set_feature(m, FEATURE_ALPHATEST, on(m, P_ALPHATEST));
    set_feature(m, FEATURE_ADDITIVE, on(m, P_ADDITIVE));
    set_scalar(m, "alpha", opacity);
    if (taker)
        report_unmet(m, P_TRANSLUCENT, "%s takes base alpha", param_name(m->family, taker));
    if (taker && is_constant(opacity, 1))
        report_unmet(m, P_ALPHATEST, "%s takes base alpha", param_name(m->family, taker));
}

void plan_base(Material *m, Reading reading, bool alpha_is_distance)
{
    TextureUse *base = bind_texture(m, "base_texture", P_BASETEXTURE, reading);
    if (feature(m, FEATURE_ALPHA) == ALPHA_TEXTURE && !alpha_is_distance)
        mark_opacity(m, base);
    set_feature(m, FEATURE_BASETEXTURE, base != NULL);
    set_transform(m, "base_transform", matrix(m, P_BASETEXTURETRANSFORM));
}

void normalise_surface(int8_t *features)
{
    if (features[FEATURE_ALPHATEST] && !features[FEATURE_ALPHA])
        features[FEATURE_ALPHA] = ALPHA_TEXTURE;
}
