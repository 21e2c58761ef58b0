// EyeRefract, drawn by templates/eye_refract.glsl.
#include "material/families/face.h"

enum {
    P_CORNEA = EYE_PARAM_OWN,
    P_CORNEABUMP,
    P_PARALLAX,
    P_OCCLUSION,
    P_OCCLUSIONCOLOR,
    P_GLOSSINESS,
    P_RAYTRACE,
    P_RADIUS,
    P_CUTMISSES,
};

static const ParamSpec params[] = {
    STATE_PARAMS,
    EYE_PARAMS,
    [P_ENVMAP] = SHARED,
    [P_LIGHTWARP] = SHARED,
    [P_AUTHORED_LIGHTWARP] = SHARED,
    [P_IRIS] = {"$iris", TYPE_TEXTURE, "The whole eye's colour; alpha is noise on the cornea",
                .frame = P_IRISFRAME},
    [P_DILATION] = {"$dilation",
                    TYPE_FLOAT,
                    "The pupil's size, from 0 to 1; 0.5 is as painted",
                    {0.5f}},
    [P_CORNEA] = {"$corneatexture", TYPE_TEXTURE,
                  "Red and green: the normal. Blue: the iris's depth. Alpha: where light gathers"},
    [P_CORNEABUMP] = {"$corneabumpstrength", TYPE_FLOAT, "Scales that normal", {1}, P_CORNEA},
    [P_PARALLAX] = {"$parallaxstrength", TYPE_FLOAT, "Scales that depth", {0.25f}, P_CORNEA},
    [P_OCCLUSION] = {"$ambientoccltexture", TYPE_TEXTURE,
                     "The lids' shadow, on the mesh's coordinates"},
    [P_OCCLUSIONCOLOR] = {"$ambientocclcolor",
                          TYPE_VEC3,
                          "The light that is left where that is black",
                          {0.33f, 0.33f, 0.33f},
                          P_OCCLUSION},
    [P_GLOSSINESS] = {"$glossiness", TYPE_FLOAT, "The reflection's strength", {1}, P_ENVMAP},
    [P_RAYTRACE] = {"$raytracesphere", TYPE_BOOL,
                    "Projects the iris on to a perfect ball, not the mesh"},
    [P_RADIUS] = {"$eyeballradius", TYPE_FLOAT, "That ball's radius", {0.5f}, P_RAYTRACE},
    [P_CUTMISSES] = {"$spheretexkillcombo", TYPE_BOOL, "Drops pixels that miss that ball",
                     .needs = P_RAYTRACE},
};

enum {
    F_IRIS = FEATURE_SHARED_COUNT,
    F_CORNEA,
    F_OCCLUSION,
    F_ENVMAP,
    F_LIGHTWARP,
    F_HALFLAMBERT,
    F_RAYTRACE
};

static const FeatureSpec features[] = {
    [F_IRIS] = IRIS_FEATURE,
    [F_CORNEA] = {"cornea", 1, "Has a cornea texture", 1},
    [F_OCCLUSION] = {"occlusion", 1, "Has an occlusion texture"},
    [F_ENVMAP] = ENVMAP_FEATURE,
    [F_LIGHTWARP] = LIGHTWARP_FEATURE,
    [F_HALFLAMBERT] = EYE_HALFLAMBERT_FEATURE,
    [F_RAYTRACE] = {"raytrace", 2, "Traces a perfect ball; 2 drops pixels that miss it"},
};

static void plan(Material *m)
{
    set_feature(m, F_IRIS, plan_eyeball(m));
    set_feature(m, F_CORNEA, bind_projected(m, "cornea_texture", P_CORNEA, READ_DATA));
    set_feature(m, F_OCCLUSION,
                bind_texture(m, "occlusion_texture", P_OCCLUSION, READ_COLOR) != NULL);
    set_feature(m, F_ENVMAP, bind_texture(m, "envmap_texture", P_ENVMAP, READ_COLOR) != NULL);
    set_feature(m, F_LIGHTWARP,
                bind_texture(m, "lightwarp_texture", P_LIGHTWARP, READ_TABLE) != NULL);
    set_feature(m, F_HALFLAMBERT, on(m, P_HALFLAMBERT));
    set_feature(m, F_RAYTRACE, on(m, P_RAYTRACE) ? 1 + on(m, P_CUTMISSES) : 0);

    Scalar dilation = clamped(&m->tape, number(m, P_DILATION), 0, 1);
    set_scalar(m, "pupil_spread", scaled(&m->tape, dilation, 2.5f, -1.25f));
    set_scalar(m, "cornea_bump", number(m, P_CORNEABUMP));
    set_scalar(m, "parallax", number(m, P_PARALLAX));
    set_scalar(m, "glossiness", number(m, P_GLOSSINESS));
    set_scalar(m, "eye_radius", number(m, P_RADIUS));
    set_vector(m, "occlusion_color", vector(m, P_OCCLUSIONCOLOR), 3);
}

const Family eye_refract_family = {
    .name = "EyeRefract",
    .template_name = "eye_refract",
    .doc = "An eyeball whose iris lies behind a wet cornea",
    .varies = VARIES_ALL,
    FAMILY_TABLES(params, features),
    .plan = plan,
};
