// The encodings of one channel: bytes, half floats and sRGB.
#pragma once

#include "base/bytes.h"

#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "pixels are handled as little-endian words");

static inline float load_float(const void *at)
{
    float value;
    memcpy(&value, at, sizeof value);
    return value;
}

// Clamps to 0..1 and rounds. NaN gives 0.
static inline uint8_t byte_from_unit(float value)
{
    return (uint8_t)((value > 0 ? value < 1 ? value : 1 : 0) * 255 + 0.5f);
}

enum { HALF_ONE = 0x3C00 };

float half_to_float(uint16_t half);

// Rounds to the nearest. Overflow gives the largest half, and NaN 0, so filtering stays finite.
uint16_t half_from_float(float value);

// The curve of IEC 61966-2-1.
float srgb_to_linear(float encoded);

extern const float srgb_byte_to_linear[256];

// The byte whose sRGB value is nearest, by table, so it is the same on every machine.
uint8_t srgb_byte_from_linear(float linear);
