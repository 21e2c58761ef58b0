// Features: the specialisation constants that choose a variant of a template.
#pragma once

#include "base/str.h"

enum { FEATURE_MAX = 48 };

typedef struct {
    const char *name; // in lower case; the template spells it in capitals
    int most;         // values run from 0 to this
    const char *doc;
    int fallback; // the template's default
} FeatureSpec;

// Every template has these first. The engine chooses them, not the material.
typedef enum {
    FEATURE_LIGHTS,
    FEATURE_FOG,
    FEATURE_SKINNING,
    FEATURE_AMBIENT_SH,
    FEATURE_TERM,
    FEATURE_SHARED_COUNT
} SharedFeature;

enum { LIGHTS_FROM_UNIFORM = -1 };

typedef struct Family Family;

typedef struct {
    const Family *family;
    int8_t values[FEATURE_MAX];
} Features;

Features features_default(const Family *family);
size_t features_count(const Family *family);
const FeatureSpec *feature_spec(const Family *family, size_t index);
int feature_find(const Family *family, Str name); // -1 if there is none

// Puts back to its default each feature that means nothing beside the others. A set that this
// changes is one that no material can have.
void features_normalise(Features *features);

// "model:bumpmap=1,phong=1": the template, then the features that are not at their default, by
// name. A feature that is added later therefore changes no key.
Str features_key(Arena *arena, const Features *features);

const char *family_template(const Family *family); // "model", for templates/model.glsl
const char *family_name(const Family *family);     // "VertexLitGeneric"
const Family *family_find(Str shader_name);        // NULL if vmtc has no such shader

// The values of FEATURE_TERM, by name; the first is "final". Ends with NULL.
extern const char *const term_names[];
