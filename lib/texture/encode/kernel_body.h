// The one source of all the kernels. Each vector lane encodes a block of its own, so the code reads
// as if it were for one block, with masks in place of branches.
//
//   lanes.h, texels.h          vectors, and blocks held in them
//   line.h, quantise.h, fit.h  the search for ends and steps, which all formats share
//   bc1.h, bc4.h, bc7*.h       the formats
#pragma once

#include "texture/encode/bc1.h"
#include "texture/encode/bc4.h"
#include "texture/encode/bc7.h"
#include "texture/encode/kernel.h"

// Each loads the texels itself, so that the channels it does not use cost nothing.

OUTLINE void encode_colour(const uint8_t *pixels, size_t stride, EncodeOptions options,
                           bool allows_three, Bits words[2])
{
    Plane planes[4];
    load_texels(pixels, stride, planes);
    Int error = encode_four_colours(planes, options.quality, words);
    if (allows_three && (options.has_one_bit_alpha || options.quality == QUALITY_BEST))
        consider_three_colours(planes, options, error, words);
}

INLINE void encode_channel(const uint8_t *pixels, size_t stride, int channel, Quality quality,
                           Bits words[2])
{
    Plane planes[4];
    load_texels(pixels, stride, planes);
    Plane plane = planes[channel];
    encode_bc4(&plane, quality, words);
}

OUTLINE void encode_rgba(const uint8_t *pixels, size_t stride, Quality quality, Bits words[4])
{
    Plane planes[4];
    load_texels(pixels, stride, planes);
    encode_bc7(planes, quality, words);
}

OUTLINE void encode_strip(Strip strip, PixelFormat format, EncodeOptions options)
{
    for (size_t group = 0; group < strip.groups; group++) {
        const uint8_t *pixels = strip.pixels + group * LANES * 16;
        Bits words[4];
        switch (format) {
        case PIXEL_BC1:
            encode_colour(pixels, strip.stride, options, true, words);
            break;
        case PIXEL_BC3:
            encode_channel(pixels, strip.stride, ALPHA, options.quality, words);
            encode_colour(pixels, strip.stride, options, false, words + 2);
            break;
        case PIXEL_BC4:
            encode_channel(pixels, strip.stride, RED, options.quality, words);
            break;
        case PIXEL_BC5:
            encode_channel(pixels, strip.stride, RED, options.quality, words);
            encode_channel(pixels, strip.stride, GREEN, options.quality, words + 2);
            break;
        default:
            encode_rgba(pixels, strip.stride, options.quality, words);
            break;
        }
        if (format == PIXEL_BC1 || format == PIXEL_BC4)
            store_blocks(strip.blocks + group * LANES * 8, words, 2);
        else
            store_blocks(strip.blocks + group * LANES * 16, words, 4);
    }
}
