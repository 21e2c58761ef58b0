// What a draw lands on. Private to the stage.
//
// A canvas stands for an 8-bit sRGB target. It holds what such a target blends with (linear light,
// or the stored values for a draw with encoding turned off) at 16 bits, and is encoded by the exact
// curve when it is read, so that no driver's approximation shows in the picture.
#pragma once

#include "render/gl_context.h"

typedef struct {
    uint32_t width, height; // in pixels
    uint32_t samples;       // along each side of one
    bool is_linear;
    bool is_float; // keeps NaNs
    GLuint framebuffer, color, depth;
} Canvas;

// Makes the GL objects and binds the framebuffer. Close it whether or not this succeeds.
bool canvas_open(Canvas *canvas, Diags *diags);
void canvas_close(Canvas *canvas);

// Fills it with a colour, or with the chequered backdrop, which is the same upside down.
void canvas_clear(const Canvas *canvas, Vec3 background, bool with_backdrop);

// Averages each pixel's samples, and counts those that are not a number.
bool canvas_read(const Canvas *canvas, Arena *arena, Diags *diags, Surface *picture,
                 size_t *nan_count);
