// Parameters, each described once. Reading, checks, `inspect` and the reference page use these
// rows.
#pragma once

#include "material/features.h"

// Those that several families share. A family numbers its own from PARAM_OWN.
typedef enum {
    PARAM_NONE,
    P_BASETEXTURE,
    P_FRAME,
    P_BASETEXTURETRANSFORM,
    P_ALBEDO,
    P_COLOR,
    P_COLOR2,
    P_SRGBTINT,
    P_ALPHA,
    P_NOALPHAMOD,
    P_VERTEXCOLOR,
    P_VERTEXALPHA,
    P_TEXTURE2,
    P_FRAME2,
    P_TEXTURE2TRANSFORM,
    P_BUMPMAP,
    P_BUMPFRAME,
    P_BUMPTRANSFORM,
    P_HALFLAMBERT,
    P_LIGHTWARP,
    P_PHONGEXPONENT,
    P_PHONGEXPONENTTEXTURE,
    P_PHONGBOOST,
    P_PHONGFRESNELRANGES,
    P_PHONGTINT,
    P_PHONGALBEDOTINT,
    P_RIMLIGHTEXPONENT,
    P_RIMLIGHTBOOST,
    P_RIMMASK,
    P_BLENDTINT,
    P_BLENDTINTOVERBASE,
    P_SELFILLUM,
    P_SELFILLUMTINT,
    P_SELFILLUMMASK,
    P_ENVMAP,
    P_ENVMAPFRAME,
    P_ENVMAPTINT,
    P_ENVMAPCONTRAST,
    P_ENVMAPSATURATION,
    P_ENVMAPMASK,
    P_ENVMAPMASKFRAME,
    P_ENVMAPMASKTRANSFORM,
    P_BASEALPHAENVMAPMASK,
    P_NORMALALPHAENVMAPMASK,
    P_DETAIL,
    P_DETAILFRAME,
    P_DETAILSCALE,
    P_DETAILTRANSFORM,
    P_DETAILBLENDMODE,
    P_DETAILBLENDFACTOR,
    P_DETAILTINT,
    P_SOFTEDGES,
    P_EDGESOFTNESSSTART,
    P_EDGESOFTNESSEND,
    P_OUTLINE,
    P_OUTLINECOLOR,
    P_OUTLINEALPHA,
    P_OUTLINESTART0,
    P_OUTLINESTART1,
    P_OUTLINEEND0,
    P_OUTLINEEND1,
    P_LINEARWRITE,
    P_TRANSLUCENT,
    P_ADDITIVE,
    P_OPAQUETEXTURE,
    P_ALPHATEST,
    P_ALPHATESTREFERENCE,
    P_NOCULL,
    P_IGNOREZ,
    P_ZNEARER,
    P_DECAL,
    P_NOFOG,
    P_NO_DRAW,
    P_AUTHORED_PHONGMASK,
    P_AUTHORED_EXPONENT,
    P_AUTHORED_ALBEDOTINT,
    P_AUTHORED_RIMMASK,
    P_AUTHORED_SELFILLUM,
    P_AUTHORED_TINTMASK,
    P_AUTHORED_OPACITY,
    P_AUTHORED_CONVENTION,
    P_AUTHORED_LIGHTWARP,
    PARAM_OWN
} SharedParam;

typedef enum {
    TYPE_BOOL,
    TYPE_INT,
    TYPE_FLOAT,
    TYPE_VEC2,
    TYPE_VEC3,
    TYPE_VEC4,
    TYPE_COLOR,
    TYPE_MATRIX,
    TYPE_TEXTURE,
    TYPE_CUBE,
    TYPE_TEXT,
    TYPE_COUNT
} ParamType;

typedef struct {
    const char *name;
    int components;
} ParamTypeSpec;

extern const ParamTypeSpec param_types[TYPE_COUNT];

// In a family's table, a shared parameter's row has no name: it sets `shared`, and may set `paths`,
// `needs` and a `fallback` that is not zero, which then override the shared row's.
typedef struct {
    const char *name;
    ParamType type;
    const char *doc;
    float fallback[4]; // a matrix's is always the identity
    int needs;         // a parameter that must be on for this one to count
    int frame;         // of a texture: the parameter that picks its frame
    unsigned paths;    // the family's paths that it affects; 0 for all
    bool later_branch; // only the `common` dialect has it
    bool is_normal_map;
    bool shared;
} ParamSpec;

// clang-format off
#define WHITE  {1, 1, 1}
#define SHARED {.shared = true}
// clang-format on

// Groups of shared rows, for a family's table.
#define BASE_PARAMS [P_BASETEXTURE] = SHARED, [P_FRAME] = SHARED, [P_BASETEXTURETRANSFORM] = SHARED
#define TINT_PARAMS                                                                                \
    [P_COLOR] = SHARED, [P_COLOR2] = SHARED, [P_SRGBTINT] = SHARED, [P_ALPHA] = SHARED,            \
    [P_NOALPHAMOD] = SHARED
#define STATE_PARAMS                                                                               \
    [P_NOCULL] = SHARED, [P_IGNOREZ] = SHARED, [P_ZNEARER] = SHARED, [P_DECAL] = SHARED,           \
    [P_NOFOG] = SHARED, [P_NO_DRAW] = SHARED
#define BLEND_PARAMS                                                                               \
    [P_TRANSLUCENT] = SHARED, [P_ADDITIVE] = SHARED, [P_OPAQUETEXTURE] = SHARED,                   \
    [P_ALPHATEST] = SHARED, [P_AUTHORED_OPACITY] = SHARED
#define DETAIL_PARAMS                                                                              \
    [P_DETAIL] = SHARED, [P_DETAILFRAME] = SHARED, [P_DETAILSCALE] = SHARED,                       \
    [P_DETAILBLENDMODE] = SHARED, [P_DETAILBLENDFACTOR] = SHARED
#define ENVMAP_PARAMS [P_ENVMAP] = SHARED, [P_ENVMAPFRAME] = SHARED, [P_ENVMAPTINT] = SHARED
#define OUTLINE_PARAMS                                                                             \
    [P_EDGESOFTNESSSTART] = SHARED, [P_EDGESOFTNESSEND] = SHARED, [P_OUTLINECOLOR] = SHARED,       \
    [P_OUTLINEALPHA] = SHARED, [P_OUTLINESTART0] = SHARED, [P_OUTLINESTART1] = SHARED,             \
    [P_OUTLINEEND0] = SHARED, [P_OUTLINEEND1] = SHARED

extern const ParamSpec shared_params[PARAM_OWN];

// A row with the family's changes. The name is NULL if it has no parameter of that number.
ParamSpec param_spec(const Family *family, int id);

// `key` is in lower case. Gives PARAM_NONE if the family lacks it.
int param_find(const Family *family, Str key);
