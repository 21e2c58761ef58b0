// Draws a Program with no material and no scene: every uniform, texel and attribute is a seeded
// number that depends only on its name. Programs that mean the same thing paint the same picture.
#pragma once

#include "shader/translate.h"

enum { PAINTING_SIZE = 8, PAINTING_FLOATS = PAINTING_SIZE * PAINTING_SIZE * 4, SKIPPED = 77 };

typedef struct {
    uint64_t seed;
    bool only_what_is_read;     // leave 0 in the members and channels that reflection calls unread
    const SamplerRoute *routes; // fill these samplers with what the routes would have them read
    size_t route_count;
    const char *unfiltered; // a sampler to read without blending its texels, or NULL
} Paints;

typedef struct {
    float values[PAINTING_FLOATS];
} Painting;

// These end the process as a skipped test if there is no OpenGL 4.5.
Painting paint(const Program *program, const Paints *paints);
void assert_links(const Str glsl[STAGE_COUNT]);

float paint_value(uint64_t seed, const char *name, size_t index);
bool painting_is_blank(const Painting *painting);
bool paintings_match(const Painting *a, const Painting *b);

// Both stages of a program in one language.
void translate_stages(const Program *program, ShaderLanguage language, Str code[STAGE_COUNT]);

// Whether the program reads this member of the material block.
bool reflection_reads(const Reflection *reflection, const char *member);

// A set that a material could have, with any engine axes.
Features random_features(const Family *family, uint64_t *state);
