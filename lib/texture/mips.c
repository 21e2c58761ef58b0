// Each texel of a mip is the mean of the area that it covers. The whole chain is made in one pass:
// a row of floats goes down from level to level as soon as it is complete. So no mip is made from
// rounded values, and the working memory is a few rows that stay in the cache.
#include "texture/mips.h"

#include "base/bytes.h"
#include "image/color.h"
#include "texture/coverage.h"

#include <math.h>

// A texel in the space where averaging is right: linear, signed for normals, and premultiplied.
typedef float Texel __attribute__((vector_size(16)));
typedef int32_t WholeTexel __attribute__((vector_size(16)));

// Five to the darkest step of sRGB, so a flat colour comes back as it was.
enum { LIGHT_STEPS = 16384 };

// The weight of a fully transparent texel: an area with no opaque one still keeps its colour.
static const float least_weight = 1.0f / 65536;

// Converts between stored rows and Texels.
typedef struct {
    MipFilter filter;
    Texel from_byte[4][256]; // each is zero but for its own channel, so a texel is a sum of four
    uint8_t to_srgb[LIGHT_STEPS + 1];
} Codec;

typedef struct {
    Texel *narrowed; // a row of the level above, at this level's width
    Texel *sum;      // of those rows, for the row being made
    uint32_t row;
} Progress;

static const Codec *codec_new(Arena *arena, PixelFormat format, MipFilter filter)
{
    Codec *codec = arena_new(arena, Codec);
    filter.is_srgb &= format == PIXEL_RGBA8 && !filter.is_normal_map;
    codec->filter = filter;
    size_t step = 0;
    for (int byte = 0; byte < 256; byte++) {
        float unit = byte / 255.0f, color = filter.is_normal_map ? unit * 2 - 1 : unit;
        if (filter.is_srgb) {
            color = srgb_byte_to_linear[byte];
            size_t last = (size_t)(srgb_to_linear((byte + 0.5f) / 255) * LIGHT_STEPS);
            for (; step <= MIN(last, LIGHT_STEPS); step++)
                codec->to_srgb[step] = (uint8_t)byte;
        }
        for (int c = 0; c < 4; c++)
            codec->from_byte[c][byte][c] = c < 3 ? color : unit;
    }
    return codec;
}

static Texel color_weights(float alpha)
{
    float weight = alpha + least_weight;
    return (Texel){weight, weight, weight, 1};
}

static Texel read_halves(const uint8_t *at, const MipFilter *filter)
{
    Texel texel;
    for (int c = 0; c < 4; c++) {
        float value = half_to_float(load_u16(at + 2 * c));
        texel[c] = isfinite(value) ? value : 0; // or one texel would spoil every mip
    }
    if (filter->alpha_is_opacity)
        texel[3] = MAX(texel[3], 0);
    return filter->is_normal_map ? texel * (Texel){2, 2, 2, 1} - (Texel){1, 1, 1, 0} : texel;
}

static void read_row(const Codec *codec, const Surface *surface, uint32_t y, Texel *restrict row)
{
    size_t width = surface->width;
    if (surface->format == PIXEL_RGBA8) {
        const uint8_t *at = surface->data + y * width * 4;
        for (size_t x = 0; x < width; x++, at += 4)
            row[x] = (codec->from_byte[0][at[0]] + codec->from_byte[1][at[1]]) +
                     (codec->from_byte[2][at[2]] + codec->from_byte[3][at[3]]);
    } else {
        for (size_t x = 0; x < width; x++)
            row[x] = read_halves(surface->data + (y * width + x) * 8, &codec->filter);
    }
    if (codec->filter.alpha_is_opacity)
        for (size_t x = 0; x < width; x++)
            row[x] *= color_weights(row[x][3]);
}

// Undoes all that read_row did, but for the sRGB curve.
static inline Texel finish_texel(Texel texel, MipFilter filter)
{
    if (filter.alpha_is_opacity)
        texel /= color_weights(texel[3]);
    if (!filter.is_normal_map)
        return texel;
    float length = sqrtf(texel[0] * texel[0] + texel[1] * texel[1] + texel[2] * texel[2]);
    if (length < 0.01f) // opposite normals: what is left of them is rounding
        return (Texel){0.5f, 0.5f, 1, texel[3]};
    float scale = 0.5f / length;
    return texel * (Texel){scale, scale, scale, 1} + (Texel){0.5f, 0.5f, 0.5f, 0};
}

static void write_row(const Codec *codec, const Surface *surface, uint32_t y, const Texel *row)
{
    size_t width = surface->width;
    MipFilter filter = codec->filter;
    if (surface->format != PIXEL_RGBA8) {
        for (size_t x = 0; x < width; x++) {
            Texel texel = finish_texel(row[x], filter);
            for (int c = 0; c < 4; c++)
                store_u16(surface->data + (y * width + x) * 8 + 2 * c, half_from_float(texel[c]));
        }
        return;
    }
    int most = filter.is_srgb ? LIGHT_STEPS : 255;
    Texel scale = {most, most, most, 255};
    uint8_t *restrict at = surface->data + y * width * 4;
    for (size_t x = 0; x < width; x++, at += 4) {
        Texel scaled = finish_texel(row[x], filter) * scale + 0.5f;
        WholeTexel whole = __builtin_convertvector(scaled, WholeTexel);
        for (int c = 0; c < 3; c++)
            at[c] = filter.is_srgb ? codec->to_srgb[MIN(whole[c], most)] : (uint8_t)whole[c];
        at[3] = (uint8_t)whole[3];
    }
}

// Positions are in units of 1 / (from_width * to_width) of the row, so they are whole numbers.
static void narrow_row(const Texel *from, size_t from_width, Texel *restrict to, size_t to_width)
{
    if (from_width == 2 * to_width) {
        for (size_t x = 0; x < to_width; x++)
            to[x] = (from[2 * x] + from[2 * x + 1]) * 0.5f;
        return;
    }
    size_t position = 0, source = 0;
    for (size_t x = 0; x < to_width; x++) {
        Texel sum = {0};
        for (size_t end = (x + 1) * from_width; position < end;) {
            size_t source_end = (source + 1) * to_width, next = MIN(end, source_end);
            sum += from[source] * (float)(next - position);
            source += next == source_end;
            position = next;
        }
        to[x] = sum / (float)from_width;
    }
}

// Adds row `y` of levels[0] to levels[1]. Gives the row of levels[1] that this completes, or NULL.
// Heights are measured as narrow_row measures widths.
static const Texel *pass_down(const Surface *levels, Progress *below, const Texel *row, uint32_t y)
{
    uint64_t from_height = levels[0].height, to_height = levels[1].height;
    uint64_t start = y * to_height, end = start + to_height;
    uint64_t row_start = below->row * from_height, row_end = row_start + from_height;
    size_t width = levels[1].width;
    Texel *restrict sum = below->sum, *restrict narrowed = below->narrowed;

    // A new row starts with the share of the last source row that reached into it.
    float kept = 1, share = (float)(MIN(end, row_end) - start) / (float)from_height;
    if (start < row_start + to_height) {
        kept = (float)(start - row_start) / (float)from_height;
        for (size_t x = 0; kept > 0 && x < width; x++)
            sum[x] = narrowed[x];
    }
    narrow_row(row, levels[0].width, narrowed, width);
    for (size_t x = 0; x < width; x++)
        sum[x] = sum[x] * kept + narrowed[x] * share;
    return end >= row_end ? sum : NULL;
}

void mips_generate(Arena *scratch, const Surface *levels, uint32_t count, MipFilter filter)
{
    if (count < 2)
        return;
    ArenaMark mark = arena_mark(scratch);
    const Codec *codec = codec_new(scratch, levels[0].format, filter);
    Progress *progress = arena_array(scratch, Progress, count);
    for (uint32_t i = 1; i < count; i++)
        progress[i] = (Progress){.narrowed = arena_array(scratch, Texel, levels[i].width),
                                 .sum = arena_array(scratch, Texel, levels[i].width)};

    Texel *top_row = arena_array(scratch, Texel, levels[0].width);
    for (uint32_t top_y = 0; top_y < levels[0].height; top_y++) {
        read_row(codec, &levels[0], top_y, top_row);
        const Texel *row = top_row;
        for (uint32_t i = 1, y = top_y; i < count; i++) {
            row = pass_down(&levels[i - 1], &progress[i], row, y);
            if (!row)
                break;
            y = progress[i].row++;
            write_row(codec, &levels[i], y, row);
        }
    }
    if (filter.alpha_test > 0 && levels[0].format == PIXEL_RGBA8)
        coverage_keep(levels, count, filter.alpha_test);
    arena_rewind(scratch, mark);
}

// The two texels that a bilinear filter mixes along one axis.
typedef struct {
    uint32_t first, second;
    float mix;
} Taps;

static Taps taps_at(uint32_t index, uint32_t to_size, uint32_t from_size, bool clamp)
{
    double position = (index + 0.5) * from_size / to_size + 0.5;
    uint32_t next = (uint32_t)position, last = from_size - 1;
    uint32_t before_first = clamp ? 0 : last, after_last = clamp ? last : 0;
    return (Taps){.first = next > 0 ? next - 1 : before_first,
                  .second = next <= last ? next : after_last,
                  .mix = (float)(position - next)};
}

void surface_enlarge(Arena *scratch, const Surface *from, const Surface *to, bool is_srgb,
                     bool clamp_u, bool clamp_v)
{
    ArenaMark mark = arena_mark(scratch);
    const Codec *codec = codec_new(scratch, from->format, (MipFilter){.is_srgb = is_srgb});
    Texel *upper = arena_array(scratch, Texel, from->width);
    Texel *lower = arena_array(scratch, Texel, from->width);
    Texel *row = arena_array(scratch, Texel, to->width);
    Taps *columns = arena_array(scratch, Taps, to->width);
    for (uint32_t x = 0; x < to->width; x++)
        columns[x] = taps_at(x, to->width, from->width, clamp_u);

    for (uint32_t y = 0; y < to->height; y++) {
        Taps rows = taps_at(y, to->height, from->height, clamp_v);
        read_row(codec, from, rows.first, upper);
        read_row(codec, from, rows.second, lower);
        for (uint32_t x = 0; x < from->width; x++)
            upper[x] += (lower[x] - upper[x]) * rows.mix;
        for (uint32_t x = 0; x < to->width; x++) {
            Texel left = upper[columns[x].first];
            row[x] = left + (upper[columns[x].second] - left) * columns[x].mix;
        }
        write_row(codec, to, y, row);
    }
    arena_rewind(scratch, mark);
}
