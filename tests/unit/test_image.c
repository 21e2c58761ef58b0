#include "image/color.h"
#include "image/decode.h"
#include "image/read.h"
#include "image/write.h"
#include "support/test.h"

#include <math.h>

static float srgb_from_linear(float linear)
{
    return linear <= 0.0031308f ? linear * 12.92f : 1.055f * powf(linear, 1 / 2.4f) - 0.055f;
}

START_TEST(every_finite_half_survives_a_round_trip)
{
    size_t changed = 0;
    for (uint32_t half = 0; half <= UINT16_MAX; half++) {
        float value = half_to_float((uint16_t)half);
        changed += isfinite(value) && half_from_float(value) != half;
    }
    ck_assert_uint_eq(changed, 0);
    ck_assert_float_eq(half_to_float(HALF_ONE), 1);
    ck_assert_float_eq(half_to_float(1), 0x1p-24f);
    ck_assert_float_eq(half_to_float(0xFBFF), -65504);
}
END_TEST

START_TEST(halves_round_to_the_nearest_and_ties_to_even)
{
    size_t wrong = 0;
    for (uint16_t half = 0; half < 0x7BFF; half++) {
        float middle = (half_to_float(half) + half_to_float(half + 1)) / 2;
        wrong += half_from_float(middle) != half + half % 2;
        wrong += half_from_float(nextafterf(middle, 0)) != half;
        wrong += half_from_float(nextafterf(middle, INFINITY)) != half + 1;
    }
    ck_assert_uint_eq(wrong, 0);
}
END_TEST

START_TEST(srgb_tables_follow_the_curve)
{
    for (int i = 0; i < 256; i++) {
        ck_assert_float_eq_tol(srgb_byte_to_linear[i], srgb_to_linear(i / 255.0f), 1e-6f);
        ck_assert_float_eq_tol(srgb_from_linear(srgb_byte_to_linear[i]), i / 255.0f, 1e-5f);
        ck_assert_int_eq(srgb_byte_from_linear(srgb_to_linear((i - 0.49f) / 255)), i);
        ck_assert_int_eq(srgb_byte_from_linear(srgb_to_linear((i + 0.49f) / 255)), i);
    }
    ck_assert_int_eq(srgb_byte_from_linear(NAN), 0);
    ck_assert_int_eq(srgb_byte_from_linear(1e9f), 255);
}
END_TEST

static Image noise_image(PixelFormat format, uint32_t side)
{
    ImageInfo info = {format, side, side, mip_count(side, side), 1, 1};
    Image image;
    ck_assert(image_alloc(fixture.arena, &info, &image));
    uint64_t seed = 1;
    for (size_t i = 0; i < image_size(&info); i++)
        image.surfaces[0].data[i] = (uint8_t)random_next(&seed);
    return image;
}

static Str noise_vtf(PixelFormat format, uint32_t version)
{
    Image image = noise_image(format, 128);
    Str file;
    ck_assert(
        vtf_write(fixture.arena, fixture.diags, STR("a"), &image, (VtfOptions){version}, &file));
    return file;
}

START_TEST(blocks_are_read_in_place)
{
    Str file = noise_vtf(PIXEL_BC3, 0);
    Image image;
    ck_assert(image_read(fixture.arena, fixture.diags, STR("a"), file, &image));
    ck_assert_ptr_eq(image.surfaces[0].data + surface_size(image.surfaces), file.ptr + file.len);
}
END_TEST

START_TEST(a_probe_sees_truncation_from_the_head_alone)
{
    Str file = noise_vtf(PIXEL_BC3, 0), head = str_slice(file, 0, IMAGE_PROBE_SIZE);
    ImageInfo info;
    ck_assert_int_eq(image_probe(fixture.diags, STR("a"), head, file.len, &info), PROBE_OK);
    ck_assert_uint_eq(info.mips, 8);
    ck_assert_int_eq(image_probe(fixture.diags, STR("a"), head, file.len - 1, &info), PROBE_FAILED);
    assert_diag(DIAG_TRUNCATED_IMAGE);
    ck_assert_int_eq(image_probe(fixture.diags, STR("a"), head, IMAGE_MAX_BYTES + 1, &info),
                     PROBE_FAILED);
    assert_diag(DIAG_OVER_LIMIT);
}
END_TEST

START_TEST(bands_decode_as_the_whole_does)
{
    enum { SIDE = 10, ROW = 4 * SIDE };
    for (PixelFormat format = 0; format < PIXEL_FORMAT_COUNT; format++) {
        Surface surface = noise_image(format, SIDE).surfaces[0],
                band = surface_rows(&surface, 4, 99);
        uint8_t whole[SIDE * ROW], part[(SIDE - 4) * ROW];
        ck_assert(surface_to_rgba8(&surface, whole) && surface_to_rgba8(&band, part));
        ck_assert_mem_eq(whole + 4 * ROW, part, sizeof part);
    }
}
END_TEST

START_TEST(a_later_vtf_is_relabelled_only_if_that_is_enough)
{
    Str file = noise_vtf(PIXEL_BC1, 75), older = noise_vtf(PIXEL_BC1, 74);
    ck_assert(!vtf_fit_version(fixture.arena, &file, 72));
    ck_assert(vtf_fit_version(fixture.arena, &file, 74) && str_equal(file, older));
    ck_assert(vtf_fit_version(fixture.arena, &file, 76) && str_equal(file, older));
    file = noise_vtf(PIXEL_BC5, 75);
    ck_assert(!vtf_fit_version(fixture.arena, &file, 74));
}
END_TEST

START_TEST(names)
{
    PixelFormat format;
    ck_assert(pixel_format_find(STR("BC7"), &format) && format == PIXEL_BC7);
    ck_assert(!pixel_format_find(STR("bc"), &format));
    ck_assert_str_eq(image_flag_name(IMAGE_SSBUMP), "ssbump");
    ck_assert_ptr_null(image_flag_name(1u << 31));
}
END_TEST

TEST_MAIN(every_finite_half_survives_a_round_trip, halves_round_to_the_nearest_and_ties_to_even,
          srgb_tables_follow_the_curve, blocks_are_read_in_place,
          a_probe_sees_truncation_from_the_head_alone, bands_decode_as_the_whole_does,
          a_later_vtf_is_relabelled_only_if_that_is_enough, names)
