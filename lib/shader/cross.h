// A session with SPIRV-Cross. For this folder only.
//
// SPIRV-Cross's memory is not the arena's, so between cross_open and cross_close nothing may leave
// through an arena's escape.
#pragma once

#include "shader/translate.h"

#include <spirv_cross_c.h>

typedef struct {
    char text[256];
} CrossError;

typedef struct {
    spvc_context context;
    spvc_parsed_ir parsed;
    spvc_compiler compiler;
    spvc_compiler_options options;
    spvc_resources resources;
    CrossError error;
} Cross;

// Each of these returns false with the reason in `error`. cross_close is always due.
bool cross_open(Cross *cross, Str spirv);

// Makes `compiler` and its `options`, which the caller may then adjust. The last one of a session
// takes the parsed module over, and saves a copy.
bool cross_prepare(Cross *cross, ShaderLanguage language, bool is_last);
bool cross_compile(Cross *cross, Arena *arena, Str *text);
void cross_close(Cross *cross);

// For the caller's own steps, so that they fail in the same way.
bool cross_check(Cross *cross, spvc_result result);
bool cross_fail(Cross *cross, const char *format, ...) PRINTF_LIKE(2, 3);

typedef struct {
    const spvc_reflected_resource *items;
    size_t count;
} Resources;

// These need a compiler.
bool cross_is_stage(Cross *cross, Stage stage); // with one entry point, called main
Resources cross_resources(Cross *cross, spvc_resource_type type);
unsigned cross_decoration(const Cross *cross, SpvId id, SpvDecoration decoration);

const char *language_name(ShaderLanguage language);
