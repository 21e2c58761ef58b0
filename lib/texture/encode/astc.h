// libastcenc's encoder for 4x4 blocks, whose own header is only for C++.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct astcenc_context AstcEncoder;

// The values are libastcenc's own.
typedef enum { ASTC_FASTEST = 0, ASTC_FAST = 10, ASTC_THOROUGH = 98 } AstcPreset;

// An encoder for one picture, or NULL without memory.
AstcEncoder *astc_encoder_create(AstcPreset preset, bool is_srgb, unsigned threads);
void astc_encoder_destroy(AstcEncoder *encoder);

// Returns when the picture is done. Each thread that calls it gives a number of its own.
bool astc_encoder_run(AstcEncoder *encoder, unsigned thread, uint8_t *rgba, uint32_t width,
                      uint32_t height, uint8_t *blocks);

#ifdef __cplusplus
}
#endif
