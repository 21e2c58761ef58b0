// Decoders of compressed blocks. Private to this stage.
#pragma once

#include "image/image.h"

// Gives 16 texels, row by row: RGBA8, or RGBA16F for BC6H.
typedef void BlockDecoder(const uint8_t *block, void *texels);

BlockDecoder bc1_decode, bc2_decode, bc3_decode, bc4_decode, bc5_decode, bc7_decode;
BlockDecoder bc6h_decode_signed, bc6h_decode_unsigned;

// Fills `out`, which has the decoder's pixel format.
void blocks_decode(BlockDecoder *decode, size_t block_bytes, const uint8_t *blocks,
                   const Surface *out);
