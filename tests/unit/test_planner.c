#include "support/pictures.h"

#include "image/color.h"
#include "texture/planner.h"

#include <string.h>

enum { MOST_MATERIALS = 6, RED = 1, RGB = COLOR_BITS, ALPHA = ALPHA_BIT, RGBA = ALL_CHANNEL_BITS };

static const char *const samplers[] = {"a", "b", "c", "d", "e"};
static const PlannerOptions automatic = {0}, raw = {.settings.mode = TEXTURES_RAW};

typedef struct {
    Plan plan;
    Reflection reflection;
    const Reflection *reflections[1];
} TestMaterial;

// Gives the material its next sampler, which reads these channels of the picture.
static TextureUse *add(TestMaterial *material, const Picture *picture, uint8_t read)
{
    TextureUse *use = list_push(fixture.arena, &material->plan.textures);
    *use = use_of(picture);
    use->sampler = samplers[material->plan.textures.count - 1];
    use->content = CONTENT_DATA;
    *list_push(fixture.arena, &material->reflection.samplers) = (ReflectedSampler){
        .name = use->sampler, .channels = read, .is_routable = true, .coordinates = 1};
    return use;
}

static TextureUse *add_color(TestMaterial *material, const Picture *picture, uint8_t read)
{
    TextureUse *use = add(material, picture, read);
    use->is_srgb = true;
    use->content = CONTENT_COLOR;
    return use;
}

static const Picture *png(const char *name, const char *channels)
{
    return paint_picture(name, (Paint){channels, .is_authored = true});
}

static TexturePlan plan(TestMaterial *materials, size_t count, PlannerOptions options)
{
    PlannerInput inputs[MOST_MATERIALS];
    for (size_t i = 0; i < count; i++) {
        materials[i].reflections[0] = &materials[i].reflection;
        inputs[i] = (PlannerInput){&materials[i].plan, materials[i].reflections, 1};
    }
    return textures_plan(fixture.worker, fixture.diags, inputs, count, &options);
}

static PixelFormat bound_format(const TexturePlan *result, size_t material, size_t binding)
{
    const Recipe *recipe = result->materials[material].bindings.items[binding].recipe;
    return texture_layout(recipe, &desktop_target, &automatic.settings).format;
}

static ChannelRoute route_of(const MaterialTextures *textures, const char *sampler, int channel)
{
    ChannelRoute route = {ROUTE_KEEP};
    for (size_t i = 0; i < textures->routes.count; i++)
        if (strcmp(textures->routes.items[i].sampler, sampler) == 0)
            route = textures->routes.items[i].channels[channel];
    return route.kind == ROUTE_KEEP ? (ChannelRoute){ROUTE_SAMPLER, sampler, channel} : route;
}

START_TEST(unread_and_opaque_alpha_cost_no_bytes_and_no_route)
{
    TestMaterial material = {0};
    add_color(&material, paint_picture("unread", (Paint){"nnnn", PIXEL_BC3}), RGB);
    add_color(&material, paint_picture("opaque", (Paint){"nnn1", PIXEL_BC3}), RGBA);
    TexturePlan result = plan(&material, 1, automatic);
    ck_assert_int_eq(bound_format(&result, 0, 0), PIXEL_BC1);
    ck_assert_int_eq(bound_format(&result, 0, 1), PIXEL_BC1);
    ck_assert_uint_eq(result.materials[0].routes.count, 0);
    ck_assert_uint_eq(2 * result.cost.bytes_after, result.cost.bytes_before);
}

START_TEST(constants_become_uniforms_in_their_colour_space)
{
    TestMaterial material = {0};
    add_color(&material, png("flat", "h01h"), RGBA);
    TexturePlan result = plan(&material, 1, automatic);
    const MaterialTextures *textures = &result.materials[0];
    ck_assert_uint_eq(result.recipes.count + textures->bindings.count, 0);
    ck_assert_int_eq(route_of(textures, "a", 1).kind, ROUTE_ZERO);
    ck_assert_int_eq(route_of(textures, "a", 2).kind, ROUTE_ONE);
    ck_assert_float_eq_tol(textures->constant_texels[0], 0.1274f, 1e-4f);
    ck_assert_float_eq_tol(textures->constant_texels[1], 100 / 255.0f, 1e-6f);
}

START_TEST(constants_past_the_uniforms_stay_textures)
{
    TestMaterial material = {0};
    for (uint32_t i = 0; i < 5; i++)
        add(&material, paint_picture(samplers[i], (Paint){"hhhh", .side = 1 + i}), RGBA);
    TexturePlan result = plan(&material, 1, automatic);
    ck_assert_uint_eq(result.materials[0].constant_count, CONSTANT_TEXEL_COUNT);
    ck_assert_uint_eq(result.materials[0].bindings.count, 1);
}

START_TEST(grey_masks_are_merged)
{
    TestMaterial material = {0};
    add_color(&material, png("color", "nnn1"), RGB);
    for (int i = 0; i < 3; i++)
        add(&material, png(samplers[i], "nrr1"), RGB);
    TexturePlan result = plan(&material, 1, automatic);
    ck_assert_uint_eq(result.cost.samplers_before, 4);
    ck_assert_uint_eq(result.cost.samplers_after, 2);
    ck_assert_int_eq(bound_format(&result, 0, 0), PIXEL_BC3);
    ck_assert_int_eq(bound_format(&result, 0, 1), PIXEL_BC5);

    result = plan(&material, 1, (PlannerOptions){.unpacked = true});
    ck_assert_uint_eq(result.cost.samplers_after, 4);
    ck_assert_uint_eq(result.materials[0].routes.count, 0);
}

START_TEST(masks_that_are_read_differently_stay_apart)
{
    for (int difference = 0; difference < 5; difference++) {
        TestMaterial material = {0};
        add(&material, paint_picture("a", (Paint){"nrr1", .frames = 2}), RGB);
        Paint paint = {"nrr1", .frames = 2, .side = difference == 1 ? 8 : 16};
        TextureUse *use = add(&material, paint_picture("b", paint), RGB);
        use->state.clamp_v = difference == 2;
        use->frame.op = difference == 3;
        material.reflection.samplers.items[1].coordinates += difference == 4;
        ck_assert_uint_eq(plan(&material, 1, automatic).recipes.count, difference ? 2 : 1);
    }
}

START_TEST(shared_pictures_do_not_multiply)
{
    const Picture *normals = png("normals", "uuu1"), *shared = png("shared", "nrr1");
    TestMaterial materials[4] = {0};
    for (int i = 0; i < 4; i++) {
        TextureUse *use = add(&materials[i], normals, RGBA);
        use->content = CONTENT_NORMALS;
        use->channels[3] = (ChannelSource){png(samplers[i], "nrr1")};
        add(&materials[i], shared, i % 2 ? RGB : RED);
    }
    TexturePlan result = plan(materials, 4, automatic);
    ck_assert_uint_eq(result.recipes.count, 2 + 4);
    ck_assert_int_eq(bound_format(&result, 3, 0), PIXEL_BC5);
    ck_assert_int_eq(route_of(&result.materials[3], "a", 2).kind, ROUTE_NORMAL_Z);
    ck_assert_str_eq(route_of(&result.materials[3], "a", 3).sampler, "mask_texture_0");
}

START_TEST(copies_of_a_file_are_one_texture)
{
    TestMaterial materials[2] = {0};
    add_color(&materials[0], paint_picture("second", (Paint){"nnnn", .seed = 1}), RGB);
    add(&materials[1], paint_picture("first", (Paint){"nnnn", .seed = 1}), ALPHA);
    TexturePlan result = plan(materials, 2, automatic);
    ck_assert_uint_eq(result.recipes.count, 1);
    assert_str(result.recipes.items[0].stem, "first");
}

START_TEST(z_is_rebuilt_only_where_it_is_implied)
{
    const struct {
        Paint paint;
        PlannerOptions options;
        bool rebuilds;
    } cases[] = {
        {{"uuu1"}, automatic, true},
        {{"uuu1"}, raw, false},
        {{"nnn1"}, automatic, false},
        {{"uuun"}, automatic, false},
        {{"uuu1", PIXEL_BC3}, automatic, false},
        {{"uuu1", PIXEL_BC5}, {.unpacked = true}, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        TestMaterial material = {0};
        add(&material, paint_picture("n", cases[i].paint), RGBA)->content = CONTENT_NORMALS;
        TexturePlan result = plan(&material, 1, cases[i].options);
        ck_assert_int_eq(route_of(result.materials, "a", 2).kind == ROUTE_NORMAL_Z,
                         cases[i].rebuilds);
    }
}

START_TEST(an_unreadable_picture_fails_only_its_materials)
{
    const Picture *bad = png("bad", "nnn1");
    fixture_file("bad", STR("\x89PNG\r\n\x1A\n"));
    TestMaterial materials[3] = {0};
    add(&materials[0], bad, RGB);
    add(&materials[1], png("good", "nnn1"), RGB);
    add(&materials[2], bad, RGB);
    TexturePlan result = plan(materials, 3, (PlannerOptions){.settings.mode = TEXTURES_NONE});
    assert_no_diags();
    assert_str(result.materials[2].bindings.items[0].recipe->stem, "bad");

    result = plan(materials, 3, automatic);
    ck_assert_uint_eq(fixture.diags->error_count, 1);
    ck_assert(result.materials[0].unreadable && result.materials[2].unreadable);
    ck_assert(!result.materials[1].unreadable && result.recipes.count == 1);
}

static bool recall(Worker *worker, void *context, const Picture *picture, PictureFacts *facts)
{
    (void)worker;
    const StudiedPicture *studied = context;
    *facts = studied->facts;
    return picture == studied->picture;
}

START_TEST(remembered_facts_spare_the_reading)
{
    TestMaterial material = {0};
    add(&material, png("a", "nrr1"), RGB);
    TexturePlan first = plan(&material, 1, automatic);
    fixture_file("a", STR(""));
    TexturePlan second = plan(
        &material, 1, (PlannerOptions){.recall = recall, .recall_context = first.studied.items});
    assert_no_diags();
    ck_assert(hash_equal(first.recipes.items[0].key, second.recipes.items[0].key));
}

// Random builds.

static const Picture *random_picture(uint64_t *seed, int index)
{
    static const char *const paints[] = {"nnnn", "nnn1", "nrr1", "nrr1", "nrrn",
                                         "hhhn", "n0hh", "hh1h", "0001", "nn0r"};
    static const PixelFormat formats[] = {PIXEL_RGBA8, PIXEL_RGBA8, PIXEL_RGBA8,
                                          PIXEL_R8,    PIXEL_BC1,   PIXEL_BC3,
                                          PIXEL_BC3,   PIXEL_BC4,   PIXEL_BC7};
    Paint paint = {paints[random_next(seed) % COUNT_OF(paints)], .side = 8};
    paint.format = formats[random_next(seed) % COUNT_OF(formats)];
    paint.is_authored = paint.format == PIXEL_RGBA8 && random_next(seed) % 2;
    return paint_picture(str_format(fixture.arena, "p%d", index).ptr, paint);
}

static void random_materials(uint64_t *seed, TestMaterial *materials, size_t count)
{
    static const uint8_t reads[] = {RGB, RGB, RGBA, RGBA, ALPHA, RED, RED | ALPHA, 6};
    const Picture *pictures[9];
    for (int i = 0; i < 9; i++)
        pictures[i] = random_picture(seed, i);
    for (TestMaterial *material = materials; material < materials + count; material++) {
        for (size_t s = 0, uses = 1 + random_next(seed) % 5; s < uses; s++) {
            const Picture *picture = pictures[random_next(seed) % 9];
            TextureUse *use = (random_next(seed) % 3 ? add : add_color)(
                material, picture, reads[random_next(seed) % COUNT_OF(reads)]);
            if (random_next(seed) % 4 == 0)
                use->channels[3] = (ChannelSource){pictures[random_next(seed) % 9]};
            use->channels[1].inverted = random_next(seed) % 10 == 0;
            use->state.clamp_u = random_next(seed) % 10 == 0;
            material->reflection.samplers.items[s].is_routable = random_next(seed) % 20;
        }
    }
}

static float decoded(uint8_t stored, bool is_srgb, int channel)
{
    return is_srgb && channel < 3 ? srgb_byte_to_linear[stored] : stored / 255.0f;
}

// What the routed shader gets for the 64 texels of one channel.
static void sample(const MaterialTextures *textures, const TextureUse *use, int channel,
                   TextureTarget target, float values[64])
{
    ChannelRoute route = route_of(textures, use->sampler, channel);
    for (int i = 0; i < 64; i++)
        values[i] = route.kind == ROUTE_CONSTANT  ? textures->constant_texels[route.index]
                    : route.kind == ROUTE_SAMPLER ? -1
                                                  : (float)(route.kind == ROUTE_ONE);
    for (size_t b = 0; b < textures->bindings.count && route.kind == ROUTE_SAMPLER; b++) {
        const TextureBinding *binding = &textures->bindings.items[b];
        if (strcmp(binding->use->sampler, route.sampler) != 0)
            continue;
        ck_assert_int_eq(binding->use->state.clamp_u, use->state.clamp_u);
        Image image = cook_frame(binding->recipe, target, raw.settings, 0);
        const uint8_t *texels = texels_of(&image, 0);
        for (int i = 0; i < 64; i++)
            values[i] = decoded(texels[4 * i + route.index], image.info.is_srgb, route.index);
    }
}

static void assert_reads_the_same(const TestMaterial *material, const MaterialTextures *textures,
                                  TextureTarget target)
{
    for (size_t i = 0; i < 4 * material->plan.textures.count; i++) {
        const TextureUse *use = &material->plan.textures.items[i / 4];
        int channel = i % 4, wrong = 0;
        if (!(material->reflection.samplers.items[i / 4].channels & 1 << channel))
            continue;
        float values[64];
        sample(textures, use, channel, target, values);
        ChannelSource source = use->channels[channel];
        Image original = picture_image(source.picture);
        const uint8_t *texels = texels_of(&original, 0);
        for (int t = 0; t < 64; t++)
            wrong += values[t] != decoded(texels[4 * t + source.channel] ^ 255 * source.inverted,
                                          use->is_srgb, channel);
        ck_assert_int_eq(wrong, 0);
    }
}

START_TEST(raw_packing_changes_no_value)
{
    for (uint64_t round = 0; round < 150; round++) {
        uint64_t seed = round;
        TestMaterial materials[MOST_MATERIALS] = {0};
        size_t count = 1 + round % MOST_MATERIALS;
        random_materials(&seed, materials, count);
        TexturePlan result = plan(materials, count, raw);
        for (size_t i = 0; i < count; i++)
            assert_reads_the_same(&materials[i], &result.materials[i],
                                  round % 5 ? desktop_target : (TextureTarget){0});
    }
}

START_TEST(the_order_of_materials_does_not_matter)
{
    for (uint64_t round = 0; round < 150; round++) {
        uint64_t seed = round;
        TestMaterial materials[MOST_MATERIALS] = {0}, reversed[MOST_MATERIALS];
        size_t count = 2 + round % (MOST_MATERIALS - 1);
        random_materials(&seed, materials, count);
        for (size_t i = 0; i < count; i++)
            reversed[i] = materials[count - 1 - i];
        PlannerOptions options = round % 2 ? raw : automatic;
        TexturePlan a = plan(materials, count, options), b = plan(reversed, count, options);
        ck_assert_uint_eq(a.recipes.count, b.recipes.count);
        for (size_t i = 0; i < a.recipes.count; i++)
            ck_assert(hash_equal(a.recipes.items[i].key, b.recipes.items[i].key));
        for (size_t i = 0; i < count * 4 * COUNT_OF(samplers); i++) {
            const char *sampler = samplers[i / count / 4];
            int channel = i / count % 4;
            ChannelRoute x = route_of(&a.materials[i % count], sampler, channel);
            ChannelRoute y = route_of(&b.materials[count - 1 - i % count], sampler, channel);
            ck_assert(x.kind == y.kind && x.sampler == y.sampler && x.index == y.index);
        }
    }
}

TEST_MAIN(unread_and_opaque_alpha_cost_no_bytes_and_no_route,
          constants_become_uniforms_in_their_colour_space,
          constants_past_the_uniforms_stay_textures, grey_masks_are_merged,
          masks_that_are_read_differently_stay_apart, shared_pictures_do_not_multiply,
          copies_of_a_file_are_one_texture, z_is_rebuilt_only_where_it_is_implied,
          an_unreadable_picture_fails_only_its_materials, remembered_facts_spare_the_reading,
          raw_packing_changes_no_value, the_order_of_materials_does_not_matter)
