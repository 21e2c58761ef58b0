// SpriteCard, drawn by templates/sprite_card.glsl.
#include "material/shared_rules.h"

enum {
    P_ORIENTATION = PARAM_OWN,
    P_MINSIZE,
    P_MAXSIZE,
    P_STARTFADESIZE,
    P_ENDFADESIZE,
    P_MAXDISTANCE,
    P_FARFADEINTERVAL,
    P_BLENDFRAMES,
    P_MAXLUM,
    P_GREENALPHA,
    P_DUALSEQUENCE,
    P_SEQUENCEBLEND,
    P_MAXLUM2,
    P_ZOOM,
    P_RAMP,
    P_OVERBRIGHT,
    P_ADDSELF,
    P_ADDFRAME,
    P_ADDOVERBLEND,
    P_DEPTHBLEND,
    P_DEPTHBLENDSCALE,
    P_SPLINETYPE,
};

// clang-format off
#define ALWAYS_ON {.shared = true, .doc = "Always on"}
// clang-format on

static const ParamSpec params[] = {
    [P_BASETEXTURE] = {.shared = true, .doc = "The sheet of frames"},
    [P_FRAME] = SHARED,
    [P_ADDITIVE] = SHARED,
    [P_AUTHORED_OPACITY] = SHARED,
    [P_IGNOREZ] = SHARED,
    [P_ZNEARER] = SHARED,
    [P_DECAL] = SHARED,
    [P_NO_DRAW] = SHARED,
    [P_TRANSLUCENT] = ALWAYS_ON,
    [P_VERTEXCOLOR] = ALWAYS_ON,
    [P_VERTEXALPHA] = ALWAYS_ON,
    [P_NOCULL] = ALWAYS_ON,
    [P_NOFOG] = ALWAYS_ON,
    [P_ORIENTATION] = {"$orientation", TYPE_INT,
                       "0 faces the camera, 1 stands upright, 2 lies flat"},
    [P_MINSIZE] = {"$minsize", TYPE_FLOAT, "The least size: the radius over the distance"},
    [P_MAXSIZE] = {"$maxsize", TYPE_FLOAT, "The greatest size", {20}},
    [P_STARTFADESIZE] = {"$startfadesize", TYPE_FLOAT, "The size where it starts to fade", {10}},
    [P_ENDFADESIZE] = {"$endfadesize", TYPE_FLOAT, "The size where it is gone", {20}},
    [P_MAXDISTANCE] = {"$maxdistance", TYPE_FLOAT, "The distance where it is gone", {100000}},
    [P_FARFADEINTERVAL] = {"$farfadeinterval",
                           TYPE_FLOAT,
                           "The length of the fade before that",
                           {400}},
    [P_BLENDFRAMES] = {"$blendframes", TYPE_BOOL, "Fades from each frame to the next", {1}},
    [P_MAXLUM] = {"$maxlumframeblend1", TYPE_BOOL, "Takes the brighter of the two frames instead"},
    [P_GREENALPHA] = {"$extractgreenalpha", TYPE_BOOL, "Green and alpha each hold a grey frame"},
    [P_DUALSEQUENCE] = {"$dualsequence", TYPE_BOOL, "Plays a second sequence from the same sheet"},
    [P_SEQUENCEBLEND] =
        {"$sequence_blend_mode", TYPE_INT,
         "0 averages the two, 1 takes the second's colour, 2 lays that over the first",
         .needs = P_DUALSEQUENCE},
    [P_MAXLUM2] = {"$maxlumframeblend2", TYPE_BOOL,
                   "Has no effect: the second sequence follows `$maxlumframeblend1`",
                   .needs = P_DUALSEQUENCE},
    [P_ZOOM] = {"$zoomanimateseq2", TYPE_FLOAT,
                "If above 1, how much each frame of the second sequence grows",
                .needs = P_DUALSEQUENCE},
    [P_RAMP] = {"$ramptexture", TYPE_TEXTURE, "Gives the colour, at the sheet's red and green",
                .frame = P_FRAME},
    [P_OVERBRIGHT] = {"$overbrightfactor", TYPE_FLOAT, "Scales the colour", {1}},
    [P_ADDSELF] = {"$addself", TYPE_FLOAT, "How much of the colour is also added as light"},
    [P_ADDFRAME] = {"$addbasetexture2", TYPE_FLOAT, "How much of another frame is added as light"},
    [P_ADDOVERBLEND] = {"$addoverblend", TYPE_BOOL, "The colour is premultiplied by alpha"},
    [P_DEPTHBLEND] = {"$depthblend", TYPE_BOOL, "Fades where it would cut into the scene", {1}},
    [P_DEPTHBLENDSCALE] =
        {"$depthblendscale", TYPE_FLOAT, "The gap over which it does", {50}, P_DEPTHBLEND},
    [P_SPLINETYPE] = {"$splinetype", TYPE_INT, "Not implemented: ropes along a spline"},
};

enum {
    F_BASETEXTURE = FEATURE_SHARED_COUNT,
    F_ORIENTATION,
    F_FRAMEBLEND,
    F_SEQUENCE,
    F_ZOOM,
    F_RAMP,
    F_DEPTHBLEND,
    F_GLOW
};

enum { FRAMES_BRIGHTER = 2, FRAMES_GREEN_ALPHA };
enum { GLOW_NONE, GLOW_SELF, GLOW_ADDED_FRAME };

static const FeatureSpec features[] = {
    [F_BASETEXTURE] = BASE_FEATURE,
    [F_ORIENTATION] = {"orientation", 2, "`$orientation`"},
    [F_FRAMEBLEND] = {"frameblend", 3,
                      "Mixes frames: 1 by fading, 2 by brightness, 3 along green and alpha", 1},
    [F_SEQUENCE] = {"sequence", 3, "With a second sequence, 1 + `$sequence_blend_mode`"},
    [F_ZOOM] = {"zoom", 1, "The second sequence's frames grow"},
    [F_RAMP] = {"ramp", 1, "Has a colour ramp"},
    [F_DEPTHBLEND] = {"depthblend", 1, "Fades near the scene", 1},
    [F_GLOW] = {"glow", 2, "Adds light: 1 its own colour, 2 another frame"},
};

static void normalise(int8_t *f)
{
    if (!f[F_SEQUENCE])
        f[F_ZOOM] = 0;
}

static void plan_size(Material *m)
{
    Tape *t = &m->tape;
    set_feature(m, F_ORIENTATION, MIN(MAX(whole(m, P_ORIENTATION), 0), 2));
    set_pair(m, "size_range", number(m, P_MINSIZE), number(m, P_MAXSIZE));
    set_pair(m, "size_fade", number(m, P_STARTFADESIZE), number(m, P_ENDFADESIZE));

    Scalar end = number(m, P_MAXDISTANCE);
    Scalar start = at_least(t, subtract(t, end, number(m, P_FARFADEINTERVAL)), 1);
    Scalar length = subtract(t, end, start);
    set_pair(m, "far_fade", start,
             divide(t, constant(1), choose(t, length, length, constant(1e-6f))));
}

static void plan_second_sequence(Material *m)
{
    int mode = whole(m, P_SEQUENCEBLEND);
    if (mode < 0 || mode > 2) {
        diag_report(m->reader.diags, DIAG_UNDEFINED_COMBINATION, param_span(m, P_SEQUENCEBLEND),
                    "Source has no shader for $sequence_blend_mode %d", mode);
        mode = 0;
    }
    if (on(m, P_MAXLUM2) != on(m, P_MAXLUM))
        report_ignored(m, P_MAXLUM2, "Source reads $maxlumframeblend1 for both sequences");
    set_feature(m, F_SEQUENCE, 1 + mode);
    set_feature(m, F_ZOOM, m->params[P_ZOOM].initial > 1);
    set_scalar(m, "zoom", divide(&m->tape, constant(1), number(m, P_ZOOM)));
}

static void plan_sheet(Material *m)
{
    set_feature(m, F_FRAMEBLEND,
                on(m, P_MAXLUM)       ? FRAMES_BRIGHTER
                : on(m, P_GREENALPHA) ? FRAMES_GREEN_ALPHA
                                      : on(m, P_BLENDFRAMES));
    if (on(m, P_DUALSEQUENCE))
        plan_second_sequence(m);

    TextureUse *sheet = bind_texture(m, "base_texture", P_BASETEXTURE,
                                     on(m, P_GREENALPHA) ? READ_DATA : READ_COLOR);
    set_feature(m, F_BASETEXTURE, sheet != NULL);
    bool alpha_weighs_color =
        m->plan.state.source == BLEND_SRC_ALPHA && !on(m, P_GREENALPHA) && !on(m, P_DUALSEQUENCE);
    if (alpha_weighs_color)
        mark_opacity(m, sheet);

    TextureUse *ramp = bind_texture(m, "ramp_texture", P_RAMP, READ_TABLE);
    set_feature(m, F_RAMP, ramp != NULL);
    if (ramp)
        ramp->is_srgb = true;
}

static void plan_glow(Material *m)
{
    bool adds_frame = on(m, P_ADDFRAME);
    if (adds_frame)
        switch_off(m, P_ADDSELF, "$addbasetexture2 is on");
    set_feature(m, F_GLOW,
                adds_frame         ? GLOW_ADDED_FRAME
                : on(m, P_ADDSELF) ? GLOW_SELF
                                   : GLOW_NONE);

    // What is added is scaled again, even if it is the scaled colour. Green and alpha are spared.
    Scalar overbright = number(m, P_OVERBRIGHT),
           glow = number(m, adds_frame ? P_ADDFRAME : P_ADDSELF);
    set_scalar(m, "overbright", overbright);
    set_scalar(m, "glow",
               adds_frame && on(m, P_GREENALPHA) ? glow : multiply(&m->tape, glow, overbright));
}

static void plan_render_state(Material *m)
{
    int premultiplier = on(m, P_ADDFRAME)  ? P_ADDFRAME
                        : on(m, P_ADDSELF) ? P_ADDSELF
                                           : P_ADDOVERBLEND;
    if (on(m, premultiplier))
        switch_off(m, P_ADDITIVE, "%s chooses the blend", param_name(m->family, premultiplier));
    plan_state(m, on(m, premultiplier) ? BLEND_ONE : BLEND_SRC_ALPHA,
               on(m, P_ADDITIVE) ? BLEND_ONE : BLEND_ONE_MINUS_SRC_ALPHA);
    m->plan.state.cull_back = false;
}

static void plan(Material *m)
{
    if (on(m, P_SPLINETYPE))
        diag_report(m->reader.diags, DIAG_UNIMPLEMENTED_PARAMETER, param_span(m, P_SPLINETYPE),
                    "$splinetype is not implemented: vmtc draws cards, not a rope along a spline");
    plan_render_state(m);
    plan_size(m);
    plan_sheet(m);
    plan_glow(m);

    set_feature(m, F_DEPTHBLEND, on(m, P_DEPTHBLEND));
    if (on(m, P_DEPTHBLEND)) {
        Scalar gap = at_least(&m->tape, number(m, P_DEPTHBLENDSCALE), 1e-6f);
        set_scalar(m, "depth_fade", divide(&m->tape, constant(1), gap));
        bind_engine_texture(m, "depth_texture", "scene_depth", READ_DATA);
    }
}

const Family sprite_card_family = {
    .name = "SpriteCard",
    .template_name = "sprite_card",
    .doc = "A particle",
    FAMILY_TABLES(params, features),
    .plan = plan,
    .normalise = normalise,
};
