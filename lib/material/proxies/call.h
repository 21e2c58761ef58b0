// One proxy as it runs: its keys, and the variables that they name.
#pragma once

#include "base/map.h"
#include "material/material.h"

typedef struct ProxySpec ProxySpec;

typedef struct {
    Material *material;
    Tape *tape;
    Map *free_variables; // the VMT's keys that are no parameter of the shader
    const ProxySpec *spec;
    const KvNode *block;
    int place;       // among the material's proxies, which keeps their noise apart
    bool is_dropped; // a variable is missing; nothing more is written
} ProxyCall;

struct ProxySpec {
    const char *name;
    void (*run)(ProxyCall *call);
    const char *doc;
    int variant; // for a function that serves several rows
    // For game state: where it goes if not to resultVar, and how the input is formed.
    const char *target;
    int count;     // of the input's numbers
    float neutral; //
    bool keeps;    // the neutral value is the variable's own
    float scale;   // the default of its `scale` key, if it has one
};

// Each ends with a zeroed row.
extern const ProxySpec math_proxies[], texture_proxies[], game_proxies[];

// Where a proxy writes.
typedef struct {
    Variable *variable;
    int param; // or PARAM_NONE for a free variable
    int index; // of the component, or -1
} Target;

Scalar call_time(ProxyCall *call);

// A literal, a variable, or one component of a variable.
Scalar call_number(ProxyCall *call, const char *key, float fallback);
bool call_has(const ProxyCall *call, const char *key);

// The variable that `key` names. If there is none, the proxy is dropped with a warning, and what
// comes back is a harmless stand-in.
Variable call_variable(ProxyCall *call, const char *key);
Target call_target(ProxyCall *call, const char *key);
Target call_named_target(ProxyCall *call, const char *name);

// For an optional key: `fallback` if it is absent or names nothing.
Variable call_optional_variable(ProxyCall *call, const char *key, Variable fallback);

// A float goes into the indexed component of a vector, or all of them, or replaces anything else.
void store_float(ProxyCall *call, Target target, Scalar value);
void store(ProxyCall *call, Target target, Variable value);
