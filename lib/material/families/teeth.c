// Teeth, drawn by templates/teeth.glsl.
#include "material/families/face.h"

enum { P_FORWARD = PARAM_OWN, P_ILLUMFACTOR };

static const ParamSpec params[] = {
    STATE_PARAMS,
    [P_BASETEXTURE] = {.shared = true, .doc = "The colour; alpha masks the highlight"},
    [P_FRAME] = SHARED,
    [P_AUTHORED_CONVENTION] = SHARED,
    [P_BUMPMAP] = {.shared = true, .doc = "Tangent-space normals; turns on the highlight"},
    [P_PHONGEXPONENT] =
        {.shared = true,
         .needs = P_BUMPMAP,
         .doc = "The highlight's exponent; 0 takes 1 to 150 from the bump map's alpha"},
    [P_FORWARD] = {"$forward", TYPE_VEC3, "An input: the way the mouth faces", {0, -1, 0}},
    [P_ILLUMFACTOR] = {"$illumfactor", TYPE_FLOAT, "An input: how much light the lips let in", {1}},
};

enum { F_BASETEXTURE = FEATURE_SHARED_COUNT, F_BUMPMAP, F_EXPONENTINALPHA };

static const FeatureSpec features[] = {
    [F_BASETEXTURE] = BASE_FEATURE,
    [F_BUMPMAP] = BUMPMAP_FEATURE,
    [F_EXPONENTINALPHA] = {"exponentinalpha", 1, "The exponent may come from the bump map's alpha"},
};

static void normalise(int8_t *f)
{
    if (!f[F_BUMPMAP])
        f[F_EXPONENTINALPHA] = 0;
}

static void plan(Material *m)
{
    plan_state(m, BLEND_ONE, BLEND_ZERO);
    set_from_game(m, "mouth_forward", P_FORWARD);
    set_from_game(m, "mouth_light", P_ILLUMFACTOR);
    set_feature(m, F_BASETEXTURE,
                bind_texture(m, "base_texture", P_BASETEXTURE, READ_COLOR) != NULL);
    set_feature(m, F_BUMPMAP, bind_texture(m, "bump_texture", P_BUMPMAP, READ_NORMALS) != NULL);

    // A power of 0 is infinite for a negative exponent.
    Scalar exponent = at_least(&m->tape, number(m, P_PHONGEXPONENT), 0);
    set_feature(m, F_EXPONENTINALPHA, exponent.op || exponent.value == 0);
    set_scalar(m, "phong_exponent", exponent);
}

const Family teeth_family = {
    .name = "Teeth",
    .template_name = "teeth",
    .doc = "The inside of a mouth, which darkens as it closes",
    .varies = VARIES_ALL,
    FAMILY_TABLES(params, features),
    .plan = plan,
    .normalise = normalise,
};
