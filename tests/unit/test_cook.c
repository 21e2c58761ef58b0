#include "support/pictures.h"

#include "texture/facts.h"

#include <string.h>

static const TextureSettings automatic = {0}, raw = {.mode = TEXTURES_RAW};
static const TextureTarget phone = {.formats = FORMAT_BIT(PIXEL_R8) | FORMAT_BIT(PIXEL_RG8)};

static Recipe recipe_for(TextureUse use, uint8_t channel_count)
{
    Recipe recipe = recipe_from_use(&use);
    recipe.channel_count = channel_count;
    recipe_finish(fixture.arena, &recipe);
    return recipe;
}

static PixelFormat format_on(const Recipe *recipe, TextureTarget target, TextureSettings settings)
{
    return texture_layout(recipe, &target, &settings).format;
}

// Random bytes reach every mode of a block, which no encoder does.
static const Picture *random_blocks(const char *name, PixelFormat format, uint64_t seed)
{
    Image image = paint_image((Paint){"0000", format, .side = 20});
    for (uint32_t mip = 0; mip < image.info.mips; mip++)
        for (size_t i = 0; i < surface_size(&image.surfaces[mip]); i++)
            image.surfaces[mip].data[i] = (uint8_t)random_next(&seed);
    memset(image.surfaces->data + 8, 0x42, 4); // equal endpoints
    return picture_from_image(name, &image);
}

// Checks that a channel of `cooked` is one of `picture`, whose mip `first` is its top.
static void assert_channel(const Image *cooked, int channel, const Picture *picture, int source,
                           uint32_t first)
{
    Image original = picture_image(picture);
    ck_assert_uint_eq(cooked->info.mips + first, original.info.mips);
    size_t wrong = 0;
    for (uint32_t mip = 0; mip < cooked->info.mips; mip++) {
        const uint8_t *got = texels_of(cooked, mip), *wanted = texels_of(&original, first + mip);
        for (size_t i = 0; i < cooked->surfaces[mip].width * cooked->surfaces[mip].height; i++)
            wrong += got[4 * i + channel] != wanted[4 * i + source];
    }
    ck_assert_uint_eq(wrong, 0);
}

START_TEST(blocks_are_copied)
{
    for (PixelFormat format = PIXEL_BC1; format <= PIXEL_BC7; format++) {
        const Picture *picture = random_blocks("a", format, format);
        Recipe recipe = recipe_for(use_of(picture), 4);
        Image cooked = cook_frame(&recipe, desktop_target, automatic, 0);
        ck_assert_int_eq(cooked.info.format, format);
        ck_assert_mem_eq(cooked.surfaces->data, picture_image(picture).surfaces->data,
                         surface_size(cooked.surfaces));
    }
}

START_TEST(bc3_comes_apart_exactly)
{
    const Picture *picture = random_blocks("a", PIXEL_BC3, 1);
    Recipe recipe = recipe_for(use_of(picture), 3);
    Image color = cook_frame(&recipe, desktop_target, raw, 0);
    ck_assert_int_eq(color.info.format, PIXEL_BC1);
    for (int c = 0; c < 3; c++)
        assert_channel(&color, c, picture, c, 0);
    ck_assert_uint_eq(facts_from_image(&color).values[3], 255);

    recipe = recipe_for((TextureUse){.channels = {{picture, 3}}}, 1);
    Image alpha = cook_frame(&recipe, desktop_target, raw, 0);
    ck_assert_int_eq(alpha.info.format, PIXEL_BC4);
    assert_channel(&alpha, 0, picture, 3, 0);
}

START_TEST(halves_of_two_pictures_join_exactly)
{
    const Picture *a = random_blocks("a", PIXEL_BC3, 1), *b = random_blocks("b", PIXEL_BC5, 2);
    Recipe recipe = recipe_for((TextureUse){.channels = {{b, 1}, {a, 3}}}, 2);
    Image masks = cook_frame(&recipe, desktop_target, automatic, 0);
    ck_assert_int_eq(masks.info.format, PIXEL_BC5);
    assert_channel(&masks, 0, b, 1, 0);
    assert_channel(&masks, 1, a, 3, 0);
}

START_TEST(a_painted_mask_leaves_compressed_colour_alone)
{
    const Picture *color = random_blocks("color", PIXEL_BC3, 1);
    TextureUse use = use_of(color);
    use.channels[3] = (ChannelSource){paint_picture("mask", (Paint){"hhh1", .is_authored = true})};
    Recipe recipe = recipe_for(use, 4);
    for (int is_raw = 0; is_raw < 2; is_raw++) {
        Image cooked = cook_frame(&recipe, desktop_target, is_raw ? raw : automatic, 0);
        ck_assert_int_eq(cooked.info.format, is_raw ? PIXEL_RGBA8 : PIXEL_BC3);
        assert_channel(&cooked, 1, color, 1, 0);
        ck_assert_uint_eq(facts_from_image(&cooked).values[3], 100);
    }
}

START_TEST(a_second_loss_is_taken_only_when_asked_or_forced)
{
    const Picture *picture = paint_picture("a", (Paint){"nnn1", PIXEL_BC7});
    Recipe recipe = recipe_for(use_of(picture), 3);
    TextureTarget old = {.formats = FORMAT_BIT(PIXEL_BC1)};
    TextureTarget astc = {.formats = FORMAT_BIT(PIXEL_ASTC_4X4)};
    ck_assert_int_eq(format_on(&recipe, desktop_target, automatic), PIXEL_BC7);
    ck_assert_int_eq(format_on(&recipe, desktop_target, (TextureSettings){.reencode = true}),
                     PIXEL_BC1);
    ck_assert_int_eq(format_on(&recipe, old, automatic), PIXEL_RGBA8);
    ck_assert_int_eq(format_on(&recipe, astc, raw), PIXEL_RGBA8);
    ck_assert_int_eq(cook_frame(&recipe, astc, automatic, 0).info.format, PIXEL_ASTC_4X4);
    Image decoded = cook_frame(&recipe, phone, automatic, 0);
    assert_channel(&decoded, 2, picture, 2, 0);
}

START_TEST(tables_and_floats_are_not_compressed)
{
    TextureUse use = use_of(paint_picture("table", (Paint){"nnn1", .is_authored = true}));
    use.content = CONTENT_TABLE;
    Recipe recipe = recipe_for(use, 3);
    ck_assert_int_eq(format_on(&recipe, desktop_target, automatic), PIXEL_RGBA8);

    use = use_of(paint_picture("sky", (Paint){"nnn1", PIXEL_RGBA16F}));
    use.is_srgb = true;
    recipe = recipe_for(use, 4);
    ck_assert(!recipe.is_srgb);
    Image cooked = cook_frame(&recipe, desktop_target, automatic, 0);
    ck_assert_int_eq(cooked.info.format, PIXEL_RGBA16F);
    assert_channel(&cooked, 0, use.channels[0].picture, 0, 0);
}

START_TEST(direct3d_gets_whole_blocks_or_none)
{
    const Picture *picture = paint_picture("a", (Paint){"nnnn", PIXEL_BC3, .side = 10});
    Recipe recipe = recipe_for(use_of(picture), 4);
    TextureTarget direct3d = {desktop_target.formats, .container = CONTAINER_DDS};
    ck_assert_int_eq(format_on(&recipe, desktop_target, automatic), PIXEL_BC3);
    Image cooked = cook_frame(&recipe, direct3d, automatic, 0);
    ck_assert_int_eq(cooked.info.format, PIXEL_RGBA8);
    assert_channel(&cooked, 3, picture, 3, 0);
}

START_TEST(only_painted_pictures_get_new_mips)
{
    Recipe none = recipe_for(use_of(paint_picture("a", (Paint){"nnnn", .mips = 1})), 4);
    Recipe some = recipe_for(use_of(paint_picture("b", (Paint){"nnnn", .mips = 3})), 4);
    Recipe all = recipe_for(use_of(paint_picture("c", (Paint){"nnnn", .is_authored = true})), 4);
    ck_assert_uint_eq(cook_frame(&none, desktop_target, raw, 0).info.mips, 1);
    ck_assert_uint_eq(cook_frame(&all, desktop_target, raw, 0).info.mips, 5);
    Image cooked = cook_frame(&some, desktop_target, raw, 0);
    assert_channel(&cooked, 0, some.channels[0].picture, 0, 0);
}

START_TEST(a_mask_with_no_mips_takes_none_from_the_colour)
{
    TextureUse use = use_of(paint_picture("color", (Paint){"nnn1"}));
    use.channels[3] = (ChannelSource){paint_picture("mask", (Paint){"hhh1", .mips = 1})};
    Recipe recipe = recipe_for(use, 4);
    Image cooked = cook_frame(&recipe, desktop_target, raw, 0);
    assert_channel(&cooked, 0, use.channels[0].picture, 0, 0);
    ck_assert_uint_eq(facts_from_image(&cooked).values[3], 100);
}

START_TEST(the_largest_size_is_kept_to)
{
    TextureTarget small = {desktop_target.formats, .max_size = 5};
    const Picture *picture = random_blocks("a", PIXEL_BC3, 1);
    Recipe recipe = recipe_for(use_of(picture), 4);
    Image cooked = cook_frame(&recipe, small, automatic, 0);
    assert_channel(&cooked, 0, picture, 0, 2);

    recipe = recipe_for(use_of(paint_picture("b", (Paint){"nnnh", PIXEL_BC3, .mips = 1})), 4);
    cooked = cook_frame(&recipe, small, automatic, 0);
    ck_assert_uint_eq(cooked.info.width, 4);
    ck_assert_uint_eq(facts_from_image(&cooked).values[3], 100);
}

START_TEST(frames_and_faces_are_filled)
{
    const Picture *picture = paint_picture("a", (Paint){"nnn1", .frames = 3});
    TextureUse use = use_of(picture);
    use.is_cube = true;
    use.channels[1].inverted = true;
    Recipe recipe = recipe_for(use, 4);
    Image cooked = cook_frame(&recipe, desktop_target, raw, 2), original = picture_image(picture);
    ck_assert_uint_eq(image_surface(&cooked, 0, 5, 1)->data[1],
                      255 - image_surface(&original, 2, 0, 1)->data[1]);
}

static bool note_file(Worker *worker, void *context, size_t layout, uint32_t frame, Str bytes)
{
    ((Str *)context)[2 * layout + frame] = str_copy(worker->keep, bytes);
    return true;
}

START_TEST(one_call_serves_several_targets)
{
    Recipe recipe = recipe_for(use_of(paint_picture("a", (Paint){"nnn1", .frames = 2})), 3);
    TextureTarget direct3d = {desktop_target.formats, .container = CONTAINER_DDS};
    const TextureLayout layouts[] = {texture_layout(&recipe, &desktop_target, &automatic),
                                     texture_layout(&recipe, &phone, &automatic),
                                     texture_layout(&recipe, &direct3d, &automatic)};
    ck_assert(!hash_equal(layouts[0].key, layouts[2].key));
    Str files[6] = {0};
    ck_assert(texture_cook(fixture.worker, fixture.diags, &recipe, &automatic, layouts, 3,
                           note_file, files));
    for (int i = 0; i < 6; i++)
        ck_assert(str_starts_with(files[i], i < 4 ? STR("\xABKTX") : STR("DDS ")));
    ck_assert(!str_equal(files[4], files[5]));
}

static bool can_compose(const Recipe *recipe)
{
    Ingredients ingredients;
    Image image;
    return ingredients_read(fixture.worker, fixture.diags, recipe, &ingredients) &&
           ingredients_compose(fixture.worker, fixture.diags, recipe, &ingredients, &image);
}

START_TEST(a_file_that_changes_is_refused)
{
    Recipe recipe = recipe_for(use_of(paint_picture("a", (Paint){"nnn1"})), 3);
    recipe.contents[0] = hash_str(STR("what was planned"));
    ck_assert(!can_compose(&recipe));
    assert_diag(DIAG_PICTURE_CHANGED);
}

START_TEST(a_vast_composite_is_refused)
{
    TextureUse use = use_of(paint_picture("a", (Paint){"nnn1", .side = 1, .frames = 2000}));
    use.channels[3].picture = paint_picture("b", (Paint){"hhh1", .is_authored = true, .side = 512});
    Recipe recipe = recipe_for(use, 4);
    ck_assert(!can_compose(&recipe));
    assert_diag(DIAG_OVER_LIMIT);
}

START_TEST(stems_are_safe)
{
    const char *const names[][2] = {{"models/Heavy Red.v2", "heavy_red_v2"},
                                    {"-rf \"$x\"", "rf_x_"},
                                    {"\xE6\x9C\xA8", "texture"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Picture picture = {str_from(names[i][0]), .info = {PIXEL_RGBA8, 1, 1, 1, 1, 1}};
        assert_str(recipe_for(use_of(&picture), 4).stem, names[i][1]);
    }
}

START_TEST(facts_cover_the_last_texel_of_the_last_frame)
{
    const PixelFormat formats[] = {PIXEL_RGBA8, PIXEL_BC1, PIXEL_BC3, PIXEL_BC7};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        Image image = paint_image((Paint){"nnn1", formats[i], .side = 40, .frames = 2});
        PictureFacts facts = facts_from_image(&image);
        ck_assert(facts.constant_channels == ALPHA_BIT && !facts.is_grey);
        ck_assert(!facts.has_unit_normals);

        Surface *last = image_surface(&image, 1, 0, image.info.mips - 1);
        *last = *paint_image((Paint){"0000", formats[i], .side = 1}).surfaces;
        if (formats[i] == PIXEL_BC1)
            memset(last->data, 0xFF, 8); // transparent
        facts = facts_from_image(&image);
        ck_assert_uint_eq(facts.constant_channels, 0);
        ck_assert(formats[i] != PIXEL_BC1 || facts.has_three_color_blocks);
    }
}

START_TEST(astc_is_not_studied)
{
    Image image = paint_image((Paint){"hhh1", PIXEL_ASTC_4X4});
    ck_assert_uint_eq(facts_from_image(&image).constant_channels, 0);
}

TEST_MAIN(astc_is_not_studied, blocks_are_copied, bc3_comes_apart_exactly,
          halves_of_two_pictures_join_exactly, a_painted_mask_leaves_compressed_colour_alone,
          a_second_loss_is_taken_only_when_asked_or_forced, tables_and_floats_are_not_compressed,
          direct3d_gets_whole_blocks_or_none, only_painted_pictures_get_new_mips,
          a_mask_with_no_mips_takes_none_from_the_colour, the_largest_size_is_kept_to,
          frames_and_faces_are_filled, one_call_serves_several_targets,
          a_file_that_changes_is_refused, a_vast_composite_is_refused, stems_are_safe,
          facts_cover_the_last_texel_of_the_last_frame)
