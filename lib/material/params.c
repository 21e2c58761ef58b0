#include "material/params.h"

#include "material/family.h"

#include <string.h>

const ParamTypeSpec param_types[TYPE_COUNT] = {
    [TYPE_BOOL] = {"bool", 1},     [TYPE_INT] = {"int", 1},       [TYPE_FLOAT] = {"float", 1},
    [TYPE_VEC2] = {"vec2", 2},     [TYPE_VEC3] = {"vec3", 3},     [TYPE_VEC4] = {"vec4", 4},
    [TYPE_COLOR] = {"colour", 3},  [TYPE_MATRIX] = {"matrix", 6}, [TYPE_TEXTURE] = {"texture", 0},
    [TYPE_CUBE] = {"cube map", 0}, [TYPE_TEXT] = {"text", 0},
};

const ParamSpec shared_params[PARAM_OWN] = {
    [P_BASETEXTURE] = {"$basetexture", TYPE_TEXTURE, "The surface's colour", .frame = P_FRAME},
    [P_FRAME] = {"$frame", TYPE_INT, "Frame of the base texture"},
    [P_BASETEXTURETRANSFORM] = {"$basetexturetransform", TYPE_MATRIX, "Moves the base coordinates"},
    [P_ALBEDO] = {"$albedo", TYPE_TEXTURE, "Replaces `$basetexture` when there is a bump map",
                  .needs = P_BUMPMAP},
    [P_COLOR] = {"$color", TYPE_COLOR, "Tint", WHITE},
    [P_COLOR2] = {"$color2", TYPE_COLOR, "A second tint; must be a vector", WHITE},
    [P_SRGBTINT] = {"$srgbtint", TYPE_COLOR, "A third tint; must be a vector", WHITE},
    [P_ALPHA] = {"$alpha", TYPE_FLOAT, "Opacity", {1}},
    [P_NOALPHAMOD] = {"$noalphamod", TYPE_BOOL, "Holds `$alpha` at 1"},
    [P_VERTEXCOLOR] = {"$vertexcolor", TYPE_BOOL, "Multiplies by the vertex colour"},
    [P_VERTEXALPHA] = {"$vertexalpha", TYPE_BOOL,
                       "Blends; unlit shaders multiply by the vertex alpha"},
    [P_TEXTURE2] = {"$texture2", TYPE_TEXTURE, "Multiplies the base texture", .frame = P_FRAME2},
    [P_FRAME2] = {"$frame2", TYPE_INT, "Frame of the second texture"},
    [P_TEXTURE2TRANSFORM] = {"$texture2transform", TYPE_MATRIX, "Moves the second texture",
                             .needs = P_TEXTURE2},

    [P_BUMPMAP] = {"$bumpmap", TYPE_TEXTURE, "Tangent-space normals; alpha is a mask",
                   .frame = P_BUMPFRAME, .is_normal_map = true},
    [P_BUMPFRAME] = {"$bumpframe", TYPE_INT, "Frame of the bump map"},
    [P_BUMPTRANSFORM] = {"$bumptransform", TYPE_MATRIX,
                         "Moves a bump map that has coordinates of its own"},
    [P_HALFLAMBERT] = {"$halflambert", TYPE_BOOL, "Wraps diffuse light round to the far side"},
    [P_LIGHTWARP] = {"$lightwarptexture", TYPE_TEXTURE, "A ramp that colours diffuse light"},
    [P_PHONGEXPONENT] = {"$phongexponent", TYPE_FLOAT, "If above 0, the highlight's exponent"},
    [P_PHONGEXPONENTTEXTURE] = {"$phongexponenttexture", TYPE_TEXTURE,
                                "Red: exponent, 1 to 150. Green: albedo tint. Alpha: rim mask"},
    [P_PHONGBOOST] = {"$phongboost", TYPE_FLOAT, "The highlight's gain"},
    [P_PHONGFRESNELRANGES] = {"$phongfresnelranges", TYPE_VEC3,
                              "The highlight's gain head-on, midway and at grazing angles"},
    [P_PHONGTINT] = {"$phongtint", TYPE_VEC3, "Colour of the highlight and the rim"},
    [P_PHONGALBEDOTINT] = {"$phongalbedotint", TYPE_BOOL,
                           "Colours the highlight and the rim with the base texture"},
    [P_RIMLIGHTEXPONENT] = {"$rimlightexponent", TYPE_FLOAT, "Exponent of the lights' rim"},
    [P_RIMLIGHTBOOST] = {"$rimlightboost", TYPE_FLOAT, "The rim's gain"},
    [P_RIMMASK] = {"$rimmask", TYPE_BOOL, "Masks the rim with the exponent texture's alpha"},
    [P_BLENDTINT] = {"$blendtintbybasealpha", TYPE_BOOL, "Base alpha masks the tint"},
    [P_BLENDTINTOVERBASE] = {"$blendtintcoloroverbase", TYPE_FLOAT,
                             "0 multiplies by the masked tint; 1 paints it over",
                             .needs = P_BLENDTINT},
    [P_SELFILLUM] = {"$selfillum", TYPE_BOOL, "Base alpha fades from lit to unlit"},
    [P_SELFILLUMTINT] = {"$selfillumtint", TYPE_COLOR, "Colour of the unlit part", WHITE,
                         P_SELFILLUM},
    [P_SELFILLUMMASK] = {"$selfillummask", TYPE_TEXTURE, "An RGB mask in place of base alpha",
                         .needs = P_SELFILLUM},

    [P_ENVMAP] = {"$envmap", TYPE_CUBE, "Reflection; `env_cubemap` is the engine's nearest",
                  .frame = P_ENVMAPFRAME},
    [P_ENVMAPFRAME] = {"$envmapframe", TYPE_INT, "Frame of the reflection", .needs = P_ENVMAP},
    [P_ENVMAPTINT] = {"$envmaptint", TYPE_COLOR, "The reflection's colour", WHITE, P_ENVMAP},
    [P_ENVMAPCONTRAST] = {"$envmapcontrast", TYPE_FLOAT, "1 squares the reflection",
                          .needs = P_ENVMAP},
    [P_ENVMAPSATURATION] =
        {"$envmapsaturation", TYPE_FLOAT, "0 makes the reflection grey", {1}, P_ENVMAP},
    [P_ENVMAPMASK] = {"$envmapmask", TYPE_TEXTURE, "An RGB mask for the reflection",
                      .needs = P_ENVMAP, .frame = P_ENVMAPMASKFRAME},
    [P_ENVMAPMASKFRAME] = {"$envmapmaskframe", TYPE_INT, "Frame of that mask",
                           .needs = P_ENVMAPMASK},
    [P_ENVMAPMASKTRANSFORM] = {"$envmapmasktransform", TYPE_MATRIX, "Moves that mask",
                               .needs = P_ENVMAPMASK},
    [P_BASEALPHAENVMAPMASK] = {"$basealphaenvmapmask", TYPE_BOOL,
                               "Masks the reflection with one minus base alpha", .needs = P_ENVMAP},
    [P_NORMALALPHAENVMAPMASK] = {"$normalmapalphaenvmapmask", TYPE_BOOL,
                                 "Masks the reflection with the bump map's alpha",
                                 .needs = P_ENVMAP},

    [P_DETAIL] = {"$detail", TYPE_TEXTURE, "A second layer", .frame = P_DETAILFRAME},
    [P_DETAILFRAME] = {"$detailframe", TYPE_INT, "Frame of the detail layer", .needs = P_DETAIL},
    [P_DETAILSCALE] = {"$detailscale", TYPE_VEC2, "How often the layer repeats", {4, 4}, P_DETAIL},
    [P_DETAILTRANSFORM] = {"$detailtexturetransform", TYPE_MATRIX, "Moves the layer",
                           .needs = P_DETAIL},
    [P_DETAILBLENDMODE] = {"$detailblendmode", TYPE_INT, "How the layer is combined",
                           .needs = P_DETAIL},
    [P_DETAILBLENDFACTOR] =
        {"$detailblendfactor", TYPE_FLOAT, "The layer's strength", {1}, P_DETAIL},
    [P_DETAILTINT] = {"$detailtint", TYPE_COLOR, "The layer's colour", WHITE, P_DETAIL},

    [P_SOFTEDGES] = {"$softedges", TYPE_BOOL, "Fades a distance-coded edge"},
    [P_EDGESOFTNESSSTART] =
        {"$edgesoftnessstart", TYPE_FLOAT, "The distance where it is solid", {0.5f}, P_SOFTEDGES},
    [P_EDGESOFTNESSEND] =
        {"$edgesoftnessend", TYPE_FLOAT, "The distance where it is gone", {0.5f}, P_SOFTEDGES},
    [P_OUTLINE] = {"$outline", TYPE_BOOL, "Outlines a distance-coded shape"},
    [P_OUTLINECOLOR] = {"$outlinecolor", TYPE_COLOR, "The outline's colour", WHITE, P_OUTLINE},
    [P_OUTLINEALPHA] = {"$outlinealpha", TYPE_FLOAT, "The outline's opacity", {1}, P_OUTLINE},
    [P_OUTLINESTART0] = {"$outlinestart0", TYPE_FLOAT, "Where it starts to fade in",
                         .needs = P_OUTLINE},
    [P_OUTLINESTART1] = {"$outlinestart1", TYPE_FLOAT, "Where it has faded in", .needs = P_OUTLINE},
    [P_OUTLINEEND0] = {"$outlineend0", TYPE_FLOAT, "Where it starts to fade out",
                       .needs = P_OUTLINE},
    [P_OUTLINEEND1] = {"$outlineend1", TYPE_FLOAT, "Where it has faded out", .needs = P_OUTLINE},

    [P_LINEARWRITE] = {"$linearwrite", TYPE_INT, "1 stores the result with no sRGB encoding"},
    [P_TRANSLUCENT] = {"$translucent", TYPE_BOOL, "Blends by base alpha"},
    [P_ADDITIVE] = {"$additive", TYPE_BOOL, "Adds to what is behind"},
    [P_OPAQUETEXTURE] = {"$opaquetexture", TYPE_BOOL, "Texture alpha never turns blending on"},
    [P_ALPHATEST] = {"$alphatest", TYPE_BOOL, "Drops pixels whose alpha is low"},
    [P_ALPHATESTREFERENCE] = {"$alphatestreference", TYPE_FLOAT,
                              "The least alpha that is kept; 0 means 0.7", .needs = P_ALPHATEST},
    [P_NOCULL] = {"$nocull", TYPE_BOOL, "Draws back faces too"},
    [P_IGNOREZ] = {"$ignorez", TYPE_BOOL, "Neither tests nor writes depth"},
    [P_ZNEARER] = {"$znearer", TYPE_BOOL, "Fails the depth test at equal depth"},
    [P_DECAL] = {"$decal", TYPE_BOOL, "Biases depth towards the eye, and does not write it"},
    [P_NOFOG] = {"$nofog", TYPE_BOOL, "Is never fogged"},
    [P_NO_DRAW] = {"$no_draw", TYPE_BOOL, "Is not drawn"},

    [P_AUTHORED_PHONGMASK] = {"%phongmask", TYPE_TEXTURE, "A grey picture: the specular mask"},
    [P_AUTHORED_EXPONENT] = {"%phongexponentmap", TYPE_TEXTURE,
                             "A grey picture: the exponent, from 1 at black to 150 at white"},
    [P_AUTHORED_ALBEDOTINT] = {"%albedotintmask", TYPE_TEXTURE,
                               "A grey picture: where highlights take the base colour"},
    [P_AUTHORED_RIMMASK] = {"%rimmask", TYPE_TEXTURE, "A grey picture: the rim mask"},
    [P_AUTHORED_SELFILLUM] = {"%selfillummask", TYPE_TEXTURE,
                              "A grey picture: where the surface glows", .needs = P_SELFILLUM},
    [P_AUTHORED_TINTMASK] = {"%tintmask", TYPE_TEXTURE, "A grey picture: where the tint applies",
                             .needs = P_BLENDTINT},
    [P_AUTHORED_OPACITY] = {"%opacity", TYPE_TEXTURE, "A grey picture: opacity"},
    [P_AUTHORED_CONVENTION] = {"%normalmapconvention", TYPE_TEXT,
                               "`directx`, or `opengl` to flip the green of every normal map",
                               .needs = P_BUMPMAP},
    [P_AUTHORED_LIGHTWARP] = {"%lightwarp", TYPE_TEXT,
                              "A light warp as stops: `0 #282c40, 0.5 #96645a, 1 #969696`"},
};

ParamSpec param_spec(const Family *family, int id)
{
    ParamSpec spec = *param_row(family, id);
    if (id >= param_count(family) || !family->params[id].shared)
        return spec;
    const ParamSpec *own = &family->params[id];
    spec.paths = own->paths;
    spec.needs = own->needs ? own->needs : spec.needs;
    spec.doc = own->doc ? own->doc : spec.doc;
    if (own->fallback[0] != 0 || own->fallback[1] != 0)
        memcpy(spec.fallback, own->fallback, sizeof spec.fallback);
    return spec;
}

int param_find(const Family *family, Str key)
{
    for (int id = 1; key.len > 1 && id < param_count(family); id++) {
        const char *name = param_name(family, id);
        if (name && name[1] == key.ptr[1] && str_is(key, name))
            return id;
    }
    return PARAM_NONE;
}
