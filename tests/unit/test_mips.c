#include "support/pictures.h"

#include "base/bytes.h"
#include "image/color.h"

#include <math.h>
#include <string.h>

static Image new_chain(PixelFormat format, uint32_t width, uint32_t height)
{
    Image image;
    ImageInfo info = {format, width, height, mip_count(width, height), 1, 1};
    ck_assert(image_alloc(fixture.arena, &info, &image));
    return image;
}

// The one texel that two make.
static const uint8_t *mix(const uint8_t pair[8], MipFilter filter)
{
    Image image = new_chain(PIXEL_RGBA8, 2, 1);
    memcpy(image.surfaces[0].data, pair, 8);
    mips_generate(fixture.arena, image.surfaces, 2, filter);
    return image.surfaces[1].data;
}

#define assert_texel(texel, ...) ck_assert_mem_eq(texel, ((const uint8_t[]){__VA_ARGS__}), 4)

START_TEST(colour_is_averaged_as_light_and_alpha_is_not)
{
    const uint8_t pair[] = {0, 0, 0, 0, 255, 255, 255, 254};
    assert_texel(mix(pair, (MipFilter){.is_srgb = true}), 188, 188, 188, 127);
    assert_texel(mix(pair, (MipFilter){0}), 128, 128, 128, 127);
}

START_TEST(transparent_colour_does_not_bleed)
{
    MipFilter opacity = {.is_srgb = true, .alpha_is_opacity = true};
    assert_texel(mix((uint8_t[]){255, 0, 0, 0, 0, 200, 0, 254}, opacity), 0, 200, 0, 127);
    assert_texel(mix((uint8_t[]){9, 90, 200, 0, 9, 90, 200, 0}, opacity), 9, 90, 200, 0);
}

START_TEST(normals_are_renormalised)
{
    MipFilter normals = {.is_normal_map = true};
    assert_texel(mix((uint8_t[]){37, 128, 218, 0, 218, 128, 218, 0}, normals), 128, 128, 255, 0);
    assert_texel(mix((uint8_t[]){0, 127, 127, 8, 255, 128, 128, 8}, normals), 128, 128, 255, 8);
}

START_TEST(a_flat_colour_stays_as_it_is)
{
    Image image = new_chain(PIXEL_RGBA8, 13, 7);
    for (int value = 0; value < 256; value++) {
        memset(image.surfaces[0].data, value, surface_size(image.surfaces));
        MipFilter filter = {.is_srgb = true, .alpha_is_opacity = true, .alpha_test = 0.5f};
        mips_generate(fixture.arena, image.surfaces, image.info.mips, filter);
        for (uint32_t mip = 1; mip < image.info.mips; mip++)
            ck_assert_mem_eq(image.surfaces[mip].data, image.surfaces[0].data,
                             surface_size(&image.surfaces[mip]));
    }
}

static double overlap(uint32_t source, uint32_t from_size, uint32_t index, uint32_t to_size)
{
    double scale = (double)from_size / to_size;
    return MAX(MIN(source + 1.0, (index + 1) * scale) - MAX(source, index * scale), 0) / scale;
}

static double area_mean(const Surface *from, const Surface *to, uint32_t x, uint32_t y)
{
    double sum = 0;
    for (uint32_t i = 0; i < from->width * from->height; i++)
        sum += from->data[4 * i] * overlap(i % from->width, from->width, x, to->width) *
               overlap(i / from->width, from->height, y, to->height);
    return sum;
}

START_TEST(any_size_is_averaged_by_area)
{
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) {
        Image image = new_chain(PIXEL_RGBA8, 1 + random_next(&seed) % 19, 2 + round % 17);
        const Surface *top = &image.surfaces[0], *next = &image.surfaces[1];
        for (size_t i = 0; i < surface_size(top); i++)
            top->data[i] = (uint8_t)random_next(&seed);
        mips_generate(fixture.arena, image.surfaces, image.info.mips, (MipFilter){0});

        double worst = 0;
        for (uint32_t i = 0; i < next->width * next->height; i++) {
            double expected = area_mean(top, next, i % next->width, i / next->width);
            worst = MAX(worst, fabs(next->data[4 * i] - expected));
        }
        ck_assert_double_le(worst, 0.501);
        // Rounding does not add up down the chain.
        const Surface *last = &image.surfaces[image.info.mips - 1];
        ck_assert_double_eq_tol(last->data[0], area_mean(top, last, 0, 0), 0.501);
    }
}

static double coverage(const Surface *surface, int reference)
{
    size_t count = (size_t)surface->width * surface->height, passing = 0;
    for (size_t i = 0; i < count; i++)
        passing += surface->data[4 * i + 3] >= reference;
    return (double)passing / (double)count;
}

START_TEST(alpha_test_coverage_is_kept)
{
    uint64_t seed = 2;
    for (int is_fence = 0; is_fence < 2; is_fence++) {
        Image image = new_chain(PIXEL_RGBA8, 64, 64);
        for (size_t i = 0; i < surface_size(image.surfaces); i++)
            image.surfaces->data[i] = is_fence ? 255 * (i / 4 % 4 == 0) : random_next(&seed) % 256;
        mips_generate(fixture.arena, image.surfaces, image.info.mips,
                      (MipFilter){.alpha_test = 0.7f});
        for (uint32_t mip = 1; mip < 6; mip++) {
            const Surface *surface = &image.surfaces[mip];
            ck_assert_double_eq_tol(coverage(surface, 178), coverage(image.surfaces, 178),
                                    0.501 / surface->width / surface->height);
        }
    }
}

START_TEST(floats_keep_their_range)
{
    Image image = new_chain(PIXEL_RGBA16F, 2, 1);
    const float pair[] = {100, 0, -2, 1, 0, 1, -4, 1};
    for (int i = 0; i < 8; i++)
        store_u16(image.surfaces[0].data + 2 * i, half_from_float(pair[i]));
    mips_generate(fixture.arena, image.surfaces, 2, (MipFilter){.is_srgb = true});
    for (int c = 0; c < 4; c++)
        ck_assert_float_eq(half_to_float(load_u16(image.surfaces[1].data + 2 * c)),
                           (pair[c] + pair[4 + c]) / 2);
}

START_TEST(enlarging_wraps_or_clamps)
{
    Surface from = {PIXEL_RGBA8, 2, 1, (uint8_t[]){0, 0, 0, 0, 200, 0, 0, 0}};
    Surface to = {PIXEL_RGBA8, 4, 1, (uint8_t[16]){0}};
    for (int clamp = 0; clamp < 2; clamp++) {
        surface_enlarge(fixture.arena, &from, &to, false, clamp, false);
        const uint8_t reds[] = {to.data[0], to.data[4], to.data[8], to.data[12]};
        assert_texel(reds, clamp ? 0 : 50, 50, 150, clamp ? 200 : 150);
    }
}

TEST_MAIN(colour_is_averaged_as_light_and_alpha_is_not, transparent_colour_does_not_bleed,
          normals_are_renormalised, a_flat_colour_stays_as_it_is, any_size_is_averaged_by_area,
          alpha_test_coverage_is_kept, floats_keep_their_range, enlarging_wraps_or_clamps)
