// BC1 to BC5 are made of eight-byte halves, of two kinds: colour, and one channel. Moving halves
// between formats loses nothing.
#pragma once

#include "image/image.h"

enum { HALF_SIZE = 8, NO_HALF = -1 };

// Where in a block RGB is kept, or NO_HALF.
int color_half(PixelFormat format);

// Where in a block this channel is kept by itself, as BC4 keeps red, or NO_HALF.
int channel_half(PixelFormat format, int channel);

// Whether a BC1 block has transparent texels, and whether it has those or halfway ones. BC2 and BC3
// cannot hold either.
bool bc1_is_transparent(const uint8_t *block);
bool bc1_needs_three_colors(const uint8_t *block);

// Both surfaces have the same size, and a half for `channel`.
void copy_channel_halves(const Surface *from, int from_channel, const Surface *to, int to_channel);

// Both have the same size, and colour halves. From BC1, no block may need three colours unless
// `to` is BC1 as well.
void copy_color_halves(const Surface *from, const Surface *to);

// For BC3 that was encoded from the decoded colours of `from`: puts back each colour half that BC3
// can hold, which undoes the second loss. Does nothing for other formats.
void restore_color_halves(const Surface *from, const Surface *to);
