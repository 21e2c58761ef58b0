// A shader family: one template, and one file of rules in families/ that defines one of these.
#pragma once

#include "material/params.h"

typedef struct Material Material;

// What the engine may vary.
enum { VARIES_LIGHTS = 1, VARIES_FOG = 2, VARIES_SKINNING = 4, VARIES_ALL = 7 };

struct Family {
    const char *name;
    const char *template_name;
    const char *doc;
    bool has_reference_pictures; // from Valve's own shader
    bool has_terms;              // for `render --term`
    unsigned varies;

    const ParamSpec *params; // by parameter number
    size_t param_count;
    const FeatureSpec *features; // by feature number; the shared ones' rows are left empty
    size_t feature_count;

    // Rules that the proxies must see the result of, such as implied values. May be NULL.
    void (*settle)(Material *material);

    // Applies the switch-off rules and fills in the plan, with the calls of rules.h.
    void (*plan)(Material *material);

    // The family's part of features_normalise, or NULL.
    void (*normalise)(int8_t *features);
};

#define FAMILY_TABLES(params_, features_)                                                          \
    .params = (params_), .param_count = COUNT_OF(params_), .features = (features_),                \
    .feature_count = COUNT_OF(features_)

extern const Family *const families[]; // listed by the build; ends with NULL

static inline int param_count(const Family *family)
{
    return (int)family->param_count;
}

// The row that has the parameter's name, type and frame: quicker than param_spec.
static inline const ParamSpec *param_row(const Family *family, int id)
{
    if (id >= param_count(family))
        return &shared_params[PARAM_NONE];
    return family->params[id].shared ? &shared_params[id] : &family->params[id];
}

static inline const char *param_name(const Family *family, int id)
{
    return param_row(family, id)->name;
}

// Drops a leading SDK_ and trailing parts such as _DX9, which name copies of one shader.
Str shader_base_name(Str name);
