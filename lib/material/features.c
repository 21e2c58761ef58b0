#include "material/features.h"

#include "base/number.h"
#include "material/family.h"

#include <string.h>

const char *const term_names[] = {
    "final", "albedo",         "diffuse", "ambient",  "lighting", "view-independent", "specular",
    "rim",   "view-dependent", "fresnel", "exponent", "mask",     "normal",           NULL,
};

static const FeatureSpec shared_features[FEATURE_SHARED_COUNT] = {
    [FEATURE_LIGHTS] = {"lights", 4, "A fixed number of lights, in place of a uniform count",
                        LIGHTS_FROM_UNIFORM},
    [FEATURE_FOG] = {"fog", 1, "Applies fog", 1},
    [FEATURE_SKINNING] = {"skinning", 1, "Blends three bones at each vertex"},
    [FEATURE_AMBIENT_SH] = {"ambient_sh", 1, "Ambient light from spherical harmonics, not a cube"},
    [FEATURE_TERM] = {"term", COUNT_OF(term_names) - 2, "Draws one term of the lighting alone"},
};

size_t features_count(const Family *family)
{
    return MAX(family->feature_count, FEATURE_SHARED_COUNT);
}

const FeatureSpec *feature_spec(const Family *family, size_t index)
{
    return index < FEATURE_SHARED_COUNT ? &shared_features[index] : &family->features[index];
}

Features features_default(const Family *family)
{
    Features features = {.family = family};
    for (size_t i = 0; i < features_count(family); i++)
        features.values[i] = (int8_t)feature_spec(family, i)->fallback;
    return features;
}

int feature_find(const Family *family, Str name)
{
    for (size_t i = 0; i < features_count(family); i++)
        if (str_is_nocase(name, feature_spec(family, i)->name))
            return (int)i;
    return -1;
}

void features_normalise(Features *features)
{
    const Family *family = features->family;
    int8_t *values = features->values;
    if (!(family->varies & VARIES_LIGHTS)) {
        values[FEATURE_LIGHTS] = LIGHTS_FROM_UNIFORM;
        values[FEATURE_AMBIENT_SH] = 0;
    }
    if (!(family->varies & VARIES_FOG))
        values[FEATURE_FOG] = 1;
    if (!(family->varies & VARIES_SKINNING))
        values[FEATURE_SKINNING] = 0;
    if (!family->has_terms)
        values[FEATURE_TERM] = 0;
    if (family->normalise)
        family->normalise(values);
}

Str features_key(Arena *arena, const Features *features)
{
    const Family *family = features->family;
    size_t chosen[FEATURE_MAX], count = 0;
    for (size_t i = 0; i < features_count(family); i++) {
        const FeatureSpec *spec = feature_spec(family, i);
        if (features->values[i] == spec->fallback)
            continue;
        size_t place = count++;
        for (; place && strcmp(feature_spec(family, chosen[place - 1])->name, spec->name) > 0;
             place--)
            chosen[place] = chosen[place - 1];
        chosen[place] = i;
    }

    Buf key = {.arena = arena};
    buf_append(&key, str_from(family->template_name));
    for (size_t i = 0; i < count; i++) {
        buf_char(&key, i ? ',' : ':');
        buf_append(&key, str_from(feature_spec(family, chosen[i])->name));
        buf_char(&key, '=');
        buf_int(&key, features->values[chosen[i]]);
    }
    return buf_str(&key);
}
