// Shaders and keys that a material names and vmtc has no rules for.
#pragma once

#include "material/proxies/proxies.h"

// Real Source parameters that vmtc does not implement, by effect. Names are separated by spaces.
typedef struct {
    const char *effect;
    const char *names;
} ForeignParams;

extern const ForeignParams unimplemented_params[]; // ends with a zeroed row

// Whether some shader of Source's has this parameter, whatever vmtc does about it.
bool is_source_parameter(Str key);

void report_foreign_shader(Diags *diags, const Vmt *vmt);

// Warns that a parameter of Source's, which the material's shader lacks here, has no effect.
void report_source_parameter(Material *m, Str key, Span where);

typedef LIST(const VmtParam *) ForeignKeys;

void report_foreign_keys(Material *m, ForeignKeys keys, const ProxyUse *proxy_use);
