// Sprite, drawn by templates/sprite.glsl.
#include "material/shared_rules.h"

enum { P_NOSRGB = PARAM_OWN, P_RENDERMODE, P_IGNOREVERTEXCOLORS };

static const ParamSpec params[] = {
    STATE_PARAMS,
    [P_BASETEXTURE] = SHARED,
    [P_FRAME] = SHARED,
    [P_COLOR] = {.shared = true, .doc = "Tint, in render mode 5"},
    [P_ALPHA] = {.shared = true, .doc = "Opacity, in render modes 5 and 7"},
    [P_NOSRGB] = {"$nosrgb", TYPE_BOOL, "Works on stored values throughout", {1}},
    [P_RENDERMODE] = {"$spriterendermode", TYPE_INT,
                      "How it blends; in a game, the entity overrides this"},
    [P_IGNOREVERTEXCOLORS] = {"$ignorevertexcolors", TYPE_BOOL,
                              "Modes 5 and 7 leave out the vertex colour"},
};

enum { F_SRGB = FEATURE_SHARED_COUNT, F_VERTEXCOLOR, F_PASSES, F_ADDITIVE };
enum { ONE_PASS, FRAME_BLEND, ALPHA_AND_ADD };

static const FeatureSpec features[] = {
    [F_SRGB] = {"srgb", 1, "Works on linear values"},
    [F_VERTEXCOLOR] = {"vertexcolor", 1, "Multiplies by the vertex colour and alpha"},
    [F_PASSES] = {"passes", 2, "1 blends two frames; 2 blends by alpha and adds the rest"},
    [F_ADDITIVE] = ADDITIVE_FEATURE,
};

enum { MODE_NORMAL = 0, MODE_ADDITIVE = 5, MODE_FRAME_BLEND = 7, MODE_NONE = 10 };

typedef struct {
    BlendFactor source, destination;
    int passes;
    bool is_glow, is_hidden;
} RenderMode;

static const RenderMode modes[] = {
    [MODE_NORMAL] = {BLEND_ONE, BLEND_ZERO},
    [1] = {BLEND_SRC_ALPHA, BLEND_ONE_MINUS_SRC_ALPHA},
    [2] = {BLEND_SRC_ALPHA, BLEND_ONE_MINUS_SRC_ALPHA},
    [3] = {BLEND_SRC_ALPHA, BLEND_ONE, .is_glow = true},
    [4] = {BLEND_SRC_ALPHA, BLEND_ONE_MINUS_SRC_ALPHA},
    [MODE_ADDITIVE] = {BLEND_SRC_ALPHA, BLEND_ONE},
    [6] = {BLEND_ONE, BLEND_ZERO, .is_hidden = true},
    [MODE_FRAME_BLEND] = {BLEND_ONE, BLEND_ONE, FRAME_BLEND},
    [8] = {BLEND_ONE, BLEND_ONE_MINUS_SRC_ALPHA, ALPHA_AND_ADD},
    [9] = {BLEND_SRC_ALPHA, BLEND_ONE, .is_glow = true},
    [MODE_NONE] = {BLEND_ONE, BLEND_ZERO, .is_hidden = true},
};

static Scalar frame_weight(Material *m, Scalar share)
{
    Scalar weight = multiply(&m->tape, number(m, P_ALPHA), share);
    return on(m, P_NOSRGB) ? weight : linear_scalar(m, weight, true);
}

// Gives this frame's tint, and sets the next one's.
static Vector plan_frame_blend(Material *m, Reading reading)
{
    Tape *t = &m->tape;
    Scalar frame = number(m, P_FRAME), share = subtract(t, frame, unary(t, OP_FLOOR, frame));
    require_texture(m, "next_frame_texture", P_BASETEXTURE, reading)->frame =
        scaled(t, frame, 1, 1);
    set_scalar(m, "next_frame_tint", frame_weight(m, share));
    Vector color = vector_splat(frame_weight(m, scaled(t, share, -1, 1)));
    color.v[3] = constant(1);
    return color;
}

static void explain_unused_tint(Material *m, int mode)
{
    if (mode != MODE_ADDITIVE)
        report_unmet(m, P_COLOR, "$spriterendermode is not 5");
    if (mode != MODE_ADDITIVE && mode != MODE_FRAME_BLEND) {
        report_unmet(m, P_ALPHA, "$spriterendermode is neither 5 nor 7");
        report_unmet(m, P_IGNOREVERTEXCOLORS, "$spriterendermode is neither 5 nor 7");
    }
}

static void plan(Material *m)
{
    int number_of_mode = whole(m, P_RENDERMODE);
    if (number_of_mode < 0 || number_of_mode >= (int)COUNT_OF(modes)) {
        diag_report(m->reader.diags, DIAG_UNDEFINED_COMBINATION, param_span(m, P_RENDERMODE),
                    "Source has no $spriterendermode %d, so the sprite is not drawn",
                    number_of_mode);
        diag_hint(m->reader.diags, "the modes run from 0 to 10");
        number_of_mode = MODE_NONE;
    }
    const RenderMode *mode = &modes[number_of_mode];
    Reading reading = on(m, P_NOSRGB) ? READ_RAW_COLOR : READ_COLOR;
    TextureUse *base = require_texture(m, "base_texture", P_BASETEXTURE, reading);
    base->alpha_is_opacity = mode->source == BLEND_SRC_ALPHA;

    Vector color = vector_splat(constant(1));
    if (number_of_mode == MODE_FRAME_BLEND) {
        color = plan_frame_blend(m, reading);
    } else if (number_of_mode == MODE_ADDITIVE) {
        color = on(m, P_NOSRGB) ? vector(m, P_COLOR) : linear_color(m, vector(m, P_COLOR), false);
        color.v[3] = number(m, P_ALPHA);
    }
    set_vector(m, "tint", color, 4);
    explain_unused_tint(m, number_of_mode);
    if (mode->passes == ALPHA_AND_ADD)
        set_scalar(m, "added_from_behind", constant(on(m, P_NOCULL)));

    bool has_own_tint = number_of_mode == MODE_ADDITIVE || number_of_mode == MODE_FRAME_BLEND;
    set_feature(m, F_VERTEXCOLOR,
                has_own_tint ? !on(m, P_IGNOREVERTEXCOLORS) : number_of_mode != MODE_NORMAL);
    set_feature(m, F_SRGB, !on(m, P_NOSRGB));
    set_feature(m, F_PASSES, mode->passes);
    set_feature(m, F_ADDITIVE, mode->destination == BLEND_ONE);

    plan_state(m, mode->source, mode->destination);
    RenderState *state = &m->plan.state;
    state->cull_back = false;
    state->stored_output = on(m, P_NOSRGB);
    state->hidden |= mode->is_hidden;
    state->depth_test = mode->is_glow ? DEPTH_ALWAYS : state->depth_test;
}

const Family sprite_family = {
    .name = "Sprite",
    .template_name = "sprite",
    .doc = "Glows, flares and beams",
    .has_reference_pictures = true,
    .varies = VARIES_FOG,
    FAMILY_TABLES(params, features),
    .plan = plan,
};
