// Turns any pixel format into plain RGBA, as a GPU samples it but with no sRGB decoding.
//
// BC1 to BC5 round their mixed values down, as Mesa and Pillow do. Index 3 of a three-colour BC1
// block is transparent black. For a part of a surface, see surface_rows.
#pragma once

#include "image/image.h"

// Both fill width * height * 4 values, and fail only if the ASTC decoder can get no memory.
bool surface_to_rgba8(const Surface *surface, uint8_t *rgba); // floats are clamped to 0..1
bool surface_to_float(const Surface *surface, float *rgba);

// The surface as PIXEL_RGBA8: itself, if it is that already. Returns false without memory.
bool surface_as_rgba8(Arena *arena, const Surface *surface, Surface *rgba8);

// Whether every texel of a PIXEL_RGBA8 surface has an alpha of 255.
bool surface_is_opaque(const Surface *rgba8);
