// The partitions and weights that BC6H and BC7 share (Khronos Data Format Specification, "BPTC").
#pragma once

#include <stdint.h>

// Each texel's subset, the top left texel's in the lowest bits: one bit a texel, and two.
extern const uint16_t bptc_partitions2[64];
extern const uint32_t bptc_partitions3[64];

// The texel of each later subset whose index is a bit shorter. The first subset's is texel 0.
extern const uint8_t bptc_anchors2[64];
extern const uint8_t bptc_anchors3[2][64];

// The second endpoint's share, out of 64, by [bits in an index][index]. Rows 2 to 4 are filled.
extern const uint8_t bptc_weights[5][16];
