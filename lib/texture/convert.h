// Changes a whole image's pixel format or size. Results are in worker->scratch, or share the
// input's memory. Each function returns false if memory ran out.
#pragma once

#include "texture/encode/encode.h"
#include "texture/mips.h"

// Whether texture_convert can make this format from any other.
bool format_is_writable(PixelFormat format);

// An image that has the format already is shared, and one that holds its blocks (as BC3 holds
// BC1's) is taken apart. Any other is decoded and encoded. Floats are linear, so with
// `options.is_srgb` the curve is applied on the way to or from them. `to` may be `from`.
bool texture_convert(Worker *worker, const Image *from, PixelFormat format, EncodeOptions options,
                     Image *to);

// A VTF's half floats are taken at face value, and its 16-bit integers as up to 16. So before an
// image that was read from those is written as a VTF, this scales it in place. Others are left.
void texture_scale_fixed_point(Image *image);

// `count` of its mips, from `first` on.
Image texture_mip_range(Arena *arena, const Image *image, uint32_t first, uint32_t count);

// Makes `mips` new mips from the largest that `from` has, the first of them `width` by `height`,
// which is no larger. `from` is RGBA8 or RGBA16F. `to` may be `from`.
bool texture_resample(Worker *worker, const Image *from, uint32_t width, uint32_t height,
                      uint32_t mips, MipFilter filter, Image *to);

// vtf_write, with a thumbnail. Unlike the others, it reports why it fails.
bool texture_make_vtf(Worker *worker, Diags *diags, Str path, const Image *image, uint32_t version,
                      Str *file);

// How often a picture must be halved for no side to pass `max_size`, which is 0 for no limit.
uint32_t halvings_to_fit(uint32_t width, uint32_t height, uint32_t max_size);
