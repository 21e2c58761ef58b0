// ASTC decoding, by Arm's astcenc, whose header is C++. Private to this stage.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Returns false if there is no memory for the decoder's tables.
bool astc_decode_4x4(const uint8_t *blocks, size_t size, uint32_t width, uint32_t height,
                     uint8_t *rgba);

#ifdef __cplusplus
}
#endif
