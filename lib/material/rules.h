// What a family's rules are written with: reading parameters, switching them off, and filling in
// the plan. Parameters and features go by their numbers in the family's tables.
#pragma once

#include "material/material.h"

// Switches. They go by the VMT's values, since a proxy changes values and never features.

bool on(const Material *m, int id); // a bool or a number is not 0; a texture or text is given
int whole(const Material *m, int id);
bool is_in_dialect(const Material *m, int id); // sdk2013 lacks those of later branches

// Values, after proxies.

Scalar number(const Material *m, int id);
Vector vector(const Material *m, int id);
Vector matrix(const Material *m, int id); // the identity, if a proxy made it something else

// Gives a parameter that the VMT leaves out this value, spelt as a VMT would. This is for a
// family's `settle`: the proxies come after it.
void imply(Material *m, int id, const char *value);

// Saying why. A reason completes "... is ignored because".

// For a parameter that has no effect on the picture, but that other rules still see.
void report_ignored(Material *m, int id, const char *reason, ...) PRINTF_LIKE(3, 4);

// The same, but only if the VMT asks for something by it: `$rimlight 0` loses nothing.
void report_unmet(Material *m, int id, const char *reason, ...) PRINTF_LIKE(3, 4);

// Turns a parameter off, or removes a texture. Does nothing if it is off already.
void switch_off(Material *m, int id, const char *reason, ...) PRINTF_LIKE(3, 4);

// The same, because `texture` is absent or has no alpha.
void switch_off_without_alpha(Material *m, int id, int texture);

// Warns that `id` reads a mask from the alpha of `texture`, if that has none.
void expect_alpha(Material *m, int id, int texture);

// Warns if both are on: Valve compiled no shader for that.
void expect_not_both(Material *m, int id, int other);

void take_path(Material *m, unsigned path, const char *name, const char *reason);
Span param_span(const Material *m, int id); // its key, or else the shader's name

// Textures.

TextureUse *texture(Material *m, int id);    // looks it up; NULL if the parameter is not on
const Picture *picture(Material *m, int id); // NULL unless it was found
bool has_alpha(Material *m, int id);

// How a sampler reads its texture.
typedef enum {
    READ_COLOR,     // sRGB
    READ_RAW_COLOR, // a picture, but not decoded
    READ_NORMALS,
    READ_DATA,
    READ_TABLE, // a warp, which must be clamped
} Reading;

// The plan.

void set_feature(Material *m, int feature, int value);
int feature(const Material *m, int feature);

// Gives NULL, and does nothing, if the parameter is not on. The result holds until the next call.
TextureUse *bind_texture(Material *m, const char *sampler, int id, Reading reading);

// For a texture that the shader always reads. If the VMT names none, it counts as missing.
TextureUse *require_texture(Material *m, const char *sampler, int id, Reading reading);
TextureUse *bind_engine_texture(Material *m, const char *sampler, const char *name,
                                Reading reading);

void set_scalar(Material *m, const char *uniform, Scalar value);
void set_pair(Material *m, const char *uniform, Scalar x, Scalar y);
void set_vector(Material *m, const char *uniform, Vector value, size_t count);
void set_transform(Material *m, const char *uniform, Vector transform);
