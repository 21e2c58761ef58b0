// The block encoders, on generated pictures.
#include "base/bytes.h"
#include "image/decode.h"
#include "support/test.h"
#include "texture/encode/encode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    PixelFormat format;
    int channels;
    double floors[QUALITY_COUNT]; // in dB on the painted picture: default, fast, best
} Format;

static const Format formats[] = {
    {PIXEL_BC1, 3, {32.2, 32.1, 32.4}}, {PIXEL_BC3, 4, {33.4, 33.4, 33.6}},
    {PIXEL_BC4, 1, {42.4, 41.1, 42.6}}, {PIXEL_BC5, 2, {42.4, 41.2, 42.6}},
    {PIXEL_BC7, 4, {38.1, 36.7, 38.9}}, {PIXEL_ASTC_4X4, 4, {38.3, 37.8, 38.7}},
};
enum { BC_FORMATS = COUNT_OF(formats) - 1 };

static size_t texel_count(const Surface *surface)
{
    return (size_t)surface->width * surface->height;
}

static uint8_t *texel_at(const Surface *picture, size_t x, size_t y)
{
    return picture->data + 4 * (y * picture->width + x);
}

static Surface blank(PixelFormat format, uint32_t width, uint32_t height)
{
    size_t size = pixels_size(format, width, height);
    return (Surface){format, width, height, arena_array(fixture.arena, uint8_t, size)};
}

static uint8_t to_byte(int value)
{
    return (uint8_t)MIN(MAX(value, 0), 255);
}

// Ramps, slanting edges and grain. The lower half has alpha.
static Surface painted(uint32_t width, uint32_t height)
{
    Surface picture = blank(PIXEL_RGBA8, width, height);
    uint64_t seed = 1;
    for (int y = 0; y < (int)height; y++) {
        for (int x = 0; x < (int)width; x++) {
            uint8_t *texel = texel_at(&picture, (size_t)x, (size_t)y);
            int grain = (int)(random_next(&seed) % 25);
            int patch = (x + 2 * y) / 23 + (3 * x + y) / 41;
            for (int c = 0; c < 3; c++)
                texel[c] = to_byte(20 + abs((x * (c + 1) + y * (3 - c)) % 200 - 100) + grain +
                                   patch * (37 + 29 * c) % 100 + (int)(random_next(&seed) % 4));
            texel[3] = 2 * y < (int)height ? 255 : to_byte(abs((5 * x + 3 * y) % 600 - 300) - 20);
        }
    }
    return picture;
}

// Each channel of each block is of one of the kinds that take a path of their own.
static int awkward_value(uint32_t kind, int base, uint64_t *seed)
{
    int noise = (int)(random_next(seed) % 256);
    const int kinds[] = {
        base,
        0,
        255,
        base + noise % 2,
        base + noise % 9,
        noise % 2 * 255,
        noise % 12,
        255 - noise % 12,
        noise,
        2 * noise - 128,
        noise % 2 ? base : 0,
        noise % 16 ? 255 : base,
    };
    return kinds[kind % COUNT_OF(kinds)];
}

static Surface awkward(uint32_t width, uint32_t height)
{
    Surface picture = blank(PIXEL_RGBA8, width, height);
    uint64_t seed = 2;
    for (size_t top = 0; top < height; top += 4) {
        for (size_t left = 0; left < width; left += 4) {
            // Long runs of one kind let whole groups of lanes take a short cut.
            uint32_t common = top % 12 == 0 ? (uint32_t)(top / 12 + left / 40) : random_next(&seed);
            bool is_mixed = top % 12 == 8;
            for (size_t c = 0; c < 4; c++) {
                uint32_t kind = is_mixed ? random_next(&seed) : common;
                kind = c == 3 && top % 8 == 0 ? 2 : kind; // opaque
                int base = (int)(random_next(&seed) % 256);
                for (size_t y = top; y < MIN(top + 4, height); y++)
                    for (size_t x = left; x < MIN(left + 4, width); x++)
                        texel_at(&picture, x, y)[c] = to_byte(awkward_value(kind, base, &seed));
            }
        }
    }
    return picture;
}

static Surface encoded_by(Worker *worker, const Surface *picture, PixelFormat format,
                          EncodeOptions options)
{
    Surface blocks = blank(format, picture->width, picture->height);
    ck_assert(encode_surface(worker, picture, &blocks, options));
    return blocks;
}

static Surface encoded(const Surface *picture, PixelFormat format, EncodeOptions options)
{
    return encoded_by(fixture.worker, picture, format, options);
}

static Surface round_trip(const Surface *picture, PixelFormat format, EncodeOptions options)
{
    Surface blocks = encoded(picture, format, options), decoded;
    ck_assert(surface_as_rgba8(fixture.arena, &blocks, &decoded));
    return decoded;
}

static bool same_bytes(Surface a, Surface b)
{
    return memcmp(a.data, b.data, surface_size(&a)) == 0;
}

typedef struct {
    double psnr;
    int largest;
} Difference;

static Difference compare(const Surface *a, Surface b, int channels)
{
    double squares = 0;
    int largest = 0;
    for (size_t i = 0; i < texel_count(a); i++) {
        for (int c = 0; c < channels; c++) {
            int miss = abs(a->data[4 * i + c] - b.data[4 * i + c]);
            squares += miss * miss;
            largest = MAX(largest, miss);
        }
    }
    double peak = 255.0 * 255 * (double)texel_count(a) * channels;
    return (Difference){10 * log10(peak / fmax(squares, 1)), largest};
}

START_TEST(each_quality_reaches_its_floor_and_beats_the_one_below)
{
    Surface picture = painted(96, 96);
    for (const Format *f = formats; f < formats + COUNT_OF(formats); f++) {
        double psnr[QUALITY_COUNT];
        for (Quality q = 0; q < QUALITY_COUNT; q++) {
            Surface decoded = round_trip(&picture, f->format, (EncodeOptions){.quality = q});
            psnr[q] = compare(&picture, decoded, f->channels).psnr;
            ck_assert_msg(psnr[q] >= f->floors[q], "%s, quality %d: %.2f dB",
                          pixel_formats[f->format].name, q, psnr[q]);
        }
        ck_assert_double_gt(psnr[QUALITY_DEFAULT], psnr[QUALITY_FAST] + 0.05);
        ck_assert_double_gt(psnr[QUALITY_BEST], psnr[QUALITY_DEFAULT] + 0.05);
    }
}
END_TEST

static void assert_kernels_agree(const Surface *picture, PixelFormat format, EncodeOptions options)
{
    options.instructions = INSTRUCTIONS_BASELINE;
    Surface expected = encoded(picture, format, options);
    for (options.instructions = 0; options.instructions < INSTRUCTIONS_COUNT;
         options.instructions++)
        if (options.instructions != INSTRUCTIONS_BASELINE && processor_has(options.instructions))
            ck_assert_msg(same_bytes(expected, encoded(picture, format, options)),
                          "%s, quality %d, instructions %d", pixel_formats[format].name,
                          options.quality, options.instructions);
}

START_TEST(every_instruction_set_gives_the_same_bytes)
{
    const Surface pictures[] = {painted(75, 30), awkward(150, 95)};
    for (size_t i = 0; i < COUNT_OF(pictures); i++) {
        for (Quality q = 0; q < QUALITY_COUNT; q++) {
            for (size_t f = 0; f < BC_FORMATS; f++)
                assert_kernels_agree(&pictures[i], formats[f].format,
                                     (EncodeOptions){.quality = q});
            assert_kernels_agree(&pictures[i], PIXEL_BC1,
                                 (EncodeOptions){.quality = q, .has_one_bit_alpha = true});
        }
    }
}
END_TEST

// Holds other compilers and processors to the same bytes. Any change to the search changes it.
START_TEST(every_build_gives_the_same_bytes)
{
    const Surface pictures[] = {painted(40, 40), awkward(96, 72)};
    uint32_t digest = 0;
    for (size_t i = 0; i < COUNT_OF(pictures); i++) {
        for (size_t f = 0; f < BC_FORMATS; f++) {
            for (Quality q = 0; q < QUALITY_COUNT; q++) {
                EncodeOptions options = {.quality = q, .has_one_bit_alpha = i == 1};
                Surface blocks = encoded(&pictures[i], formats[f].format, options);
                for (size_t at = 0; at < surface_size(&blocks); at++)
                    digest = digest * 31 + blocks.data[at];
            }
        }
    }
    ck_assert_uint_eq(digest, 149320105u);
}
END_TEST

START_TEST(threads_do_not_change_the_bytes)
{
    Worker *one = pool_create(1), *many = pool_create(5);
    const Surface large = painted(601, 450), small = painted(201, 190);
    for (size_t f = 0; f < COUNT_OF(formats); f++) {
        const Surface *picture = formats[f].format >= PIXEL_BC7 ? &small : &large;
        ck_assert(same_bytes(encoded_by(one, picture, formats[f].format, (EncodeOptions){0}),
                             encoded_by(many, picture, formats[f].format, (EncodeOptions){0})));
    }
    pool_destroy(one);
    pool_destroy(many);
}
END_TEST

// Neighbours that are equal are encoded once. Some here differ in one bit of their last texel.
START_TEST(flat_areas_get_the_bytes_that_their_blocks_get_alone)
{
    enum { WIDTH = 4 * 70 + 2, HEIGHT = 4 * 5 + 3, ACROSS = 71, DOWN = 6 };
    Surface tiles = awkward(4 * ACROSS, 4 * DOWN), picture = blank(PIXEL_RGBA8, WIDTH, HEIGHT);
    for (size_t y = 0; y < HEIGHT; y++) {
        for (size_t x = 0; x < WIDTH; x++) {
            memcpy(texel_at(&picture, x, y), texel_at(&tiles, x / 44 * 4 + x % 4, y), 4);
            texel_at(&picture, x, y)[x / 4 % 4] ^= (x % 28 == 27 && y % 4 == 3) << 7;
        }
    }
    for (size_t f = 0; f < BC_FORMATS; f++) {
        Surface blocks = encoded(&picture, formats[f].format, (EncodeOptions){0});
        size_t size = pixel_formats[blocks.format].block_bytes, wrong = 0;
        for (uint32_t i = 0; i < ACROSS * DOWN; i++) {
            uint32_t left = i % ACROSS * 4, top = i / ACROSS * 4;
            Surface one = blank(PIXEL_RGBA8, MIN(WIDTH - left, 4), MIN(HEIGHT - top, 4));
            for (size_t y = 0; y < one.height; y++)
                memcpy(texel_at(&one, 0, y), texel_at(&picture, left, top + y), 4 * one.width);
            Surface alone = encoded(&one, blocks.format, (EncodeOptions){0});
            wrong += memcmp(alone.data, blocks.data + i * size, size) != 0;
        }
        ck_assert_uint_eq(wrong, 0);
    }
}
END_TEST

// Heap buffers of the exact size, so that the sanitizers see any stray access.
static void check_size(uint32_t width, uint32_t height, const Format *format)
{
    Surface original = painted(width, height), picture = original, decoded;
    Surface blocks = {format->format, width, height, NULL};
    picture.data = malloc(surface_size(&picture));
    blocks.data = malloc(surface_size(&blocks));
    bool is_done = picture.data && blocks.data;
    if (is_done) {
        memcpy(picture.data, original.data, surface_size(&picture));
        is_done = encode_surface(fixture.worker, &picture, &blocks, (EncodeOptions){0}) &&
                  surface_as_rgba8(fixture.arena, &blocks, &decoded);
    }
    double psnr = is_done ? compare(&original, decoded, format->channels).psnr : 0;
    free(picture.data);
    free(blocks.data);
    ck_assert_msg(psnr > 32, "%ux%u %s: %.2f dB", width, height, pixel_formats[format->format].name,
                  psnr);
}

START_TEST(any_size_is_encoded)
{
    static const uint32_t sizes[][2] = {{1, 1},  {2, 2},  {3, 5},  {1, 70},
                                        {70, 1}, {64, 4}, {67, 9}, {130, 6}};
    for (size_t f = 0; f < COUNT_OF(formats); f++)
        for (size_t i = 0; i < COUNT_OF(sizes); i++)
            check_size(sizes[i][0], sizes[i][1], &formats[f]);
}
END_TEST

static void assert_extremes_kept(const Surface *picture, Surface decoded, size_t channel)
{
    size_t extremes = 0, spoilt = 0;
    for (size_t i = channel; i < 4 * texel_count(picture); i += 4) {
        bool is_extreme = picture->data[i] == 0 || picture->data[i] == 255;
        extremes += is_extreme;
        spoilt += is_extreme && decoded.data[i] != picture->data[i];
    }
    ck_assert_uint_gt(extremes, 1000);
    ck_assert_uint_eq(spoilt, 0);
}

START_TEST(none_and_all_stay_exact_in_alpha_and_in_masks)
{
    Surface picture = awkward(192, 192);
    for (Quality q = 0; q < QUALITY_COUNT; q++) {
        EncodeOptions options = {.quality = q};
        assert_extremes_kept(&picture, round_trip(&picture, PIXEL_BC3, options), 3);
        assert_extremes_kept(&picture, round_trip(&picture, PIXEL_BC4, options), 0);
        assert_extremes_kept(&picture, round_trip(&picture, PIXEL_BC5, options), 1);
        assert_extremes_kept(&picture, round_trip(&picture, PIXEL_BC7, options), 3);
    }
}
END_TEST

START_TEST(bc1_is_transparent_only_where_asked)
{
    Surface picture = awkward(128, 128);
    for (Quality q = 0; q < QUALITY_COUNT; q++) {
        Surface opaque = round_trip(&picture, PIXEL_BC1, (EncodeOptions){.quality = q});
        Surface cut_out = round_trip(&picture, PIXEL_BC1,
                                     (EncodeOptions){.quality = q, .has_one_bit_alpha = true});
        size_t wrong = 0;
        for (size_t i = 3; i < 4 * texel_count(&picture); i += 4)
            wrong += opaque.data[i] != 255 || cut_out.data[i] != (picture.data[i] < 128 ? 0 : 255);
        ck_assert_uint_eq(wrong, 0);
    }
}
END_TEST

START_TEST(the_colour_under_a_hole_does_not_spoil_its_block)
{
    Surface picture = painted(64, 64);
    for (size_t i = 0; i < texel_count(&picture); i++)
        store_u32(picture.data + 4 * i, i % 3 ? load_u32(picture.data + 4 * i) | 255u << 24 : 0);
    Surface decoded = round_trip(&picture, PIXEL_BC1, (EncodeOptions){.has_one_bit_alpha = true});
    ck_assert_double_gt(compare(&picture, decoded, 4).psnr, 35);
}
END_TEST

// Some old hardware reads BC3's colours as it reads BC1's.
START_TEST(bc3_colours_mean_the_same_as_bc1)
{
    Surface picture = awkward(128, 128);
    for (Quality q = 0; q < QUALITY_COUNT; q++) {
        Surface blocks = encoded(&picture, PIXEL_BC3, (EncodeOptions){.quality = q});
        size_t wrong = 0;
        for (const uint8_t *at = blocks.data + 8; at < blocks.data + surface_size(&blocks);
             at += 16)
            wrong += load_u16(at) <= load_u16(at + 2) && load_u32(at + 4) != 0;
        ck_assert_uint_eq(wrong, 0);
    }
}
END_TEST

// A block for each value of each channel, in grey, in colour, and with alpha.
static Surface solid_blocks(void)
{
    Surface picture = blank(PIXEL_RGBA8, 4 * 256, 12);
    for (uint32_t y = 0; y < picture.height; y++) {
        for (uint32_t x = 0; x < picture.width; x++) {
            uint32_t v = x / 4, colour = v | (v * 7 + 3) % 256 << 8 | (v * 91 + 50) % 256 << 16;
            const uint32_t rows[] = {v * 0x010101 | 255u << 24, colour | 255u << 24,
                                     colour | v << 24};
            store_u32(texel_at(&picture, x, y), rows[y / 4]);
        }
    }
    return picture;
}

START_TEST(solid_blocks_are_exact_or_within_one)
{
    Surface picture = solid_blocks();
    for (const Format *f = formats; f < formats + BC_FORMATS; f++) {
        for (Quality q = 0; q < QUALITY_COUNT; q++) {
            Surface decoded = round_trip(&picture, f->format, (EncodeOptions){.quality = q});
            int largest = compare(&picture, decoded, f->channels).largest;
            ck_assert_msg(largest <= (f->format == PIXEL_BC1 || f->format == PIXEL_BC3),
                          "%s, quality %d: %d", pixel_formats[f->format].name, q, largest);
        }
    }
}
END_TEST

START_TEST(solid_red_is_as_near_as_any_two_ends_can_mix)
{
    Surface picture = solid_blocks();
    Surface decoded = round_trip(&picture, PIXEL_BC1, (EncodeOptions){0});
    for (int value = 0; value < 256; value++) {
        int least = 255;
        for (int codes = 0; codes < 32 * 32; codes++)
            least = MIN(least, abs((codes / 32 * 33 / 4 * 2 + codes % 32 * 33 / 4) / 3 - value));
        ck_assert_int_eq(abs(*texel_at(&decoded, 4 * (size_t)value, 0) - value), least);
    }
}
END_TEST

START_TEST(bc4_loses_nothing_of_a_narrow_range)
{
    Surface picture = blank(PIXEL_RGBA8, 4 * 256, 4 * 8);
    uint64_t seed = 3;
    for (uint32_t y = 0; y < picture.height; y++)
        for (uint32_t x = 0; x < picture.width; x++)
            *texel_at(&picture, x, y) = to_byte((int)(x / 4 + random_next(&seed) % (y / 4 + 1)));
    for (Quality q = 0; q < QUALITY_COUNT; q++) {
        Surface decoded = round_trip(&picture, PIXEL_BC4, (EncodeOptions){.quality = q});
        ck_assert_int_eq(compare(&picture, decoded, 1).largest, 0);
    }
}
END_TEST

START_TEST(the_best_bc7_uses_every_mode)
{
    Surface picture = awkward(192, 192);
    Surface blocks = encoded(&picture, PIXEL_BC7, (EncodeOptions){.quality = QUALITY_BEST});
    unsigned seen = 0;
    for (size_t i = 0; i < surface_size(&blocks); i += 16)
        seen |= blocks.data[i] & -(unsigned)blocks.data[i];
    ck_assert_uint_eq(seen, 0xff);
}
END_TEST

TEST_MAIN(each_quality_reaches_its_floor_and_beats_the_one_below,
          every_instruction_set_gives_the_same_bytes, every_build_gives_the_same_bytes,
          threads_do_not_change_the_bytes, flat_areas_get_the_bytes_that_their_blocks_get_alone,
          any_size_is_encoded, none_and_all_stay_exact_in_alpha_and_in_masks,
          bc1_is_transparent_only_where_asked, the_colour_under_a_hole_does_not_spoil_its_block,
          bc3_colours_mean_the_same_as_bc1, solid_blocks_are_exact_or_within_one,
          solid_red_is_as_near_as_any_two_ends_can_mix, bc4_loses_nothing_of_a_narrow_range,
          the_best_bc7_uses_every_mode)
