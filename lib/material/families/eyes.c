// Eyes, drawn by templates/eyes.glsl.
#include "material/families/face.h"

enum { P_EYEUP = EYE_PARAM_OWN, P_GLINT, P_GLINTU, P_GLINTV };

static const ParamSpec params[] = {
    STATE_PARAMS,
    EYE_PARAMS,
    [P_BASETEXTURE] = {.shared = true, .doc = "The white of the eye"},
    [P_FRAME] = SHARED,
    [P_IRIS] = {"$iris", TYPE_TEXTURE, "Laid over the white by its alpha", .frame = P_IRISFRAME},
    [P_DILATION] = {"$dilation", TYPE_FLOAT, "Has no effect on this shader"},
    [P_EYEUP] = {"$eyeup", TYPE_VEC3, "An input: the eye's up", {0, 0, 1}},
    [P_GLINT] = {"$glint", TYPE_TEXTURE, "Added unlit, in place of the engine's `glint`"},
    [P_GLINTU] = {"$glintu",
                  TYPE_VEC4,
                  "An input: the plane that gives the glint's u",
                  {0.5f, 0, 0, 0.5f}},
    [P_GLINTV] = {"$glintv",
                  TYPE_VEC4,
                  "An input: the plane that gives its v",
                  {0, 0, -0.5f, 0.5f}},
};

enum { F_BASETEXTURE = FEATURE_SHARED_COUNT, F_IRIS, F_HALFLAMBERT };

static const FeatureSpec features[] = {
    [F_BASETEXTURE] = BASE_FEATURE,
    [F_IRIS] = IRIS_FEATURE,
    [F_HALFLAMBERT] = EYE_HALFLAMBERT_FEATURE,
};

static void plan(Material *m)
{
    switch_off(m, P_DILATION, "only EyeRefract dilates the pupil");
    set_feature(m, F_IRIS, plan_eyeball(m));
    set_feature(m, F_HALFLAMBERT, on(m, P_HALFLAMBERT));
    set_feature(m, F_BASETEXTURE,
                bind_texture(m, "base_texture", P_BASETEXTURE, READ_COLOR) != NULL);
    set_from_game(m, "eye_up", P_EYEUP);
    set_from_game(m, "glint_u", P_GLINTU);
    set_from_game(m, "glint_v", P_GLINTV);
    if (!bind_projected(m, "glint_texture", P_GLINT, READ_RAW_COLOR))
        bind_engine_texture(m, "glint_texture", "glint", READ_RAW_COLOR);
}

const Family eyes_family = {
    .name = "Eyes",
    .template_name = "eyes",
    .doc = "An eyeball with a flat iris and a glint",
    .varies = VARIES_ALL,
    FAMILY_TABLES(params, features),
    .plan = plan,
};
