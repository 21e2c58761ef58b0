// libvmtc as a program sees it. Only the fixture and threads come from elsewhere than vmtc.h.
#include "base/os.h"
#include "support/test.h"

#include <string.h>
#include <vmtc.h>

#define TEXT(name, text)                                                                           \
    {                                                                                              \
        name, text, sizeof(text) - 1                                                               \
    }

// A TGA of 2 by 2 texels.
static const uint8_t picture[] = {0, 0,  2,  0,  0,   0,  0,   0,  0,   0,  0,  0, 2, 0,   2,
                                  0, 24, 32, 10, 200, 30, 250, 20, 120, 90, 90, 9, 0, 255, 77};

static const vmtc_file files[] = {
    {"materials/skin.tga", picture, sizeof picture},
    TEXT("materials/Models/Face.vmt",
         "VertexLitGeneric { $basetexture skin $envmap env_cubemap $nocull 1 }"),
    TEXT("materials/belt.vmt",
         "UnlitGeneric { $basetexture skin Proxies {"
         " TextureScroll { textureScrollVar $basetexturetransform textureScrollRate 0.5 }"
         " Health { resultVar $alpha } } }"),
};

static vmtc_options usual_options(void)
{
    return (vmtc_options){sizeof(vmtc_options), .files = files, .file_count = COUNT_OF(files),
                          .targets = "gl330,vulkan"};
}

static vmtc_pack *compile(vmtc_options options, vmtc_status expected)
{
    vmtc_pack *pack;
    vmtc_status status = vmtc_compile(&options, &pack);
    const vmtc_diagnostic *first = vmtc_diagnostic_at(pack, 0);
    ck_assert_msg(status == expected, "%s: %s", vmtc_status_text(status),
                  first ? first->message : "");
    return pack;
}

static const vmtc_variant *find(vmtc_pack *pack, vmtc_query query, vmtc_status expected)
{
    const vmtc_variant *variant;
    query.size = sizeof query;
    ck_assert_int_eq(vmtc_find(pack, &query, &variant), expected);
    ck_assert((variant != NULL) == (expected == VMTC_OK));
    return variant;
}

static const vmtc_diagnostic *diagnostic(const vmtc_pack *pack, const char *id)
{
    const vmtc_diagnostic *d;
    for (size_t i = 0; (d = vmtc_diagnostic_at(pack, i)); i++)
        if (strcmp(d->id, id) == 0)
            return d;
    ck_abort_msg("no diagnostic %s", id);
}

static const vmtc_texture *texture(const vmtc_variant *variant, const char *sampler)
{
    for (size_t i = 0; i < variant->sampler_count; i++)
        if (strcmp(variant->samplers[i]->name, sampler) == 0)
            return variant->samplers[i]->texture;
    ck_abort_msg("no sampler %s", sampler);
}

static float uniform(const vmtc_variant *variant, const vmtc_values *values, const char *name,
                     size_t component)
{
    for (size_t b = 0; b < variant->block_count; b++) {
        const vmtc_block *block = variant->blocks[b];
        for (size_t m = 0; block->role == VMTC_ROLE_MATERIAL && m < block->member_count; m++) {
            if (strcmp(block->members[m]->name, name) != 0)
                continue;
            ck_assert_uint_eq(values->block.size, block->size);
            return ((const float *)values->block.data)[block->members[m]->offset / 4 + component];
        }
    }
    ck_abort_msg("no uniform %s", name);
}

static const char *in_folder(const char *name)
{
    return str_format(fixture.arena, "%s/%s", fixture.folder.ptr, name).ptr;
}

static bool same_bytes(vmtc_bytes a, vmtc_bytes b)
{
    return a.size == b.size && memcmp(a.data, b.data, a.size) == 0;
}

START_TEST(a_pack_in_memory_has_all_that_a_draw_needs)
{
    vmtc_pack *pack = compile(usual_options(), VMTC_OK);
    ck_assert_str_eq(vmtc_material_at(pack, 0), "belt");
    ck_assert_str_eq(vmtc_material_at(pack, 1), "models/face");
    ck_assert_ptr_null(vmtc_material_at(pack, 2));
    ck_assert_int_eq(vmtc_target_at(pack, 1)->language, VMTC_SPIRV);
    ck_assert_ptr_null(vmtc_target_at(pack, 2));

    const vmtc_variant *gl = find(pack, (vmtc_query){.material = "Models\\FACE"}, VMTC_OK);
    ck_assert_str_eq(gl->shader, "VertexLitGeneric");
    ck_assert_str_eq(gl->target->name, "gl330");
    ck_assert_ptr_nonnull(strstr(gl->fragment.data, "#version 330"));
    ck_assert_uint_eq(strlen(gl->vertex.data), gl->vertex.size);
    ck_assert_str_eq(gl->attributes[0]->name, "in_position");
    ck_assert(gl->state->depth_write && !gl->state->cull_back && gl->input_count == 0);
    ck_assert_int_eq(texture(gl, "envmap_texture")->origin, VMTC_FROM_ENGINE);
    ck_assert_ptr_eq(find(pack, (vmtc_query){.material = "models/face", .lights = 3}, VMTC_OK), gl);

    const vmtc_texture *skin = texture(gl, "base_texture");
    vmtc_bytes bytes;
    ck_assert(skin->is_srgb && skin->width == 2 && skin->file_count == 1);
    ck_assert_int_eq(vmtc_read(pack, skin->files[0], &bytes), VMTC_OK);
    ck_assert_mem_eq(bytes.data, "\xABKTX 20", 7);
    ck_assert_int_eq(vmtc_read(pack, "../elsewhere", &bytes), VMTC_NOT_FOUND);

    vmtc_query query = {.material = "models/face", .target = "vulkan"};
    ck_assert_uint_eq(*(const uint32_t *)find(pack, query, VMTC_OK)->vertex.data, 0x07230203);
    find(pack, (vmtc_query){.material = "models/face", .target = "d3d11"}, VMTC_NOT_FOUND);
    find(pack, (vmtc_query){.material = "models/face", .skinning = 1}, VMTC_NOT_FOUND);
    find(pack, (vmtc_query){.material = "skin"}, VMTC_NOT_FOUND);
    vmtc_close(pack);
}
END_TEST

START_TEST(a_material_is_found_by_its_file_s_spelling)
{
    vmtc_options options = usual_options();
    options.files = &(vmtc_file)TEXT("materials/Стены/Été.vmt", "UnlitGeneric {}");
    options.file_count = 1;
    vmtc_pack *pack = compile(options, VMTC_OK);
    vmtc_query query = {.material = "Стены\\Été"};
    ck_assert_str_eq(find(pack, query, VMTC_OK)->material, "стены/été");
    vmtc_close(pack);
}
END_TEST

START_TEST(axes_and_keys_choose_the_program)
{
    vmtc_options options = usual_options();
    options.vary = "lights=1..2,skinning";
    options.targets = "vulkan";
    vmtc_pack *pack = compile(options, VMTC_OK);
    vmtc_query query = {.material = "models/face", .lights = 2, .skinning = 1};
    const vmtc_variant *variant = find(pack, query, VMTC_OK);
    ck_assert(strstr(variant->key, "lights=2") && strstr(variant->key, "skinning=1"));
    find(pack, (vmtc_query){.material = "models/face", .lights = 4}, VMTC_NOT_FOUND);
    find(pack, (vmtc_query){.material = "models/face", .lights = VMTC_ANY}, VMTC_OK);

    const vmtc_variant *by_key = find(pack, (vmtc_query){.key = variant->key}, VMTC_OK);
    const vmtc_values *values;
    ck_assert(same_bytes(by_key->fragment, variant->fragment));
    ck_assert(!by_key->material && !by_key->state && !by_key->samplers[0]->texture);
    ck_assert_int_eq(vmtc_evaluate(pack, by_key, 0, NULL, 0, &values), VMTC_BAD_CALL);
    vmtc_close(pack);
}
END_TEST

START_TEST(proxies_follow_time_and_inputs)
{
    vmtc_pack *pack = compile(usual_options(), VMTC_OK);
    const vmtc_variant *belt = find(pack, (vmtc_query){.material = "belt"}, VMTC_OK);
    ck_assert_uint_eq(belt->input_count, 2);

    const vmtc_values *values;
    vmtc_input inputs[] = {{"unread", 1, {9}}, {"HEALTH", 1, {0.25f}}};
    ck_assert_int_eq(vmtc_evaluate(pack, belt, 1.5f, inputs, 2, &values), VMTC_OK);
    ck_assert_float_eq_tol(uniform(belt, values, "base_transform", 2), 0.75f, 1e-6f);
    ck_assert_float_eq(uniform(belt, values, "alpha", 0), 0.25f);
    ck_assert_int_eq(values->state->source, VMTC_BLEND_SRC_ALPHA);

    inputs[1].values[0] = 1;
    ck_assert_int_eq(vmtc_evaluate(pack, belt, 0, inputs, 2, &values), VMTC_OK);
    ck_assert_float_eq(uniform(belt, values, "base_transform", 2), 0);
    ck_assert_int_eq(values->state->source, VMTC_BLEND_ONE);

    inputs[0].count = 5;
    ck_assert_int_eq(vmtc_evaluate(pack, belt, 0, inputs, 2, &values), VMTC_BAD_CALL);
    ck_assert_int_eq(vmtc_evaluate(NULL, belt, 0, NULL, 0, &values), VMTC_BAD_CALL);
    ck_assert_ptr_null(values);
    vmtc_close(pack);
}
END_TEST

START_TEST(proxies_choose_frames)
{
    // A VTF 7.1 with three frames of one RGBA texel.
    // clang-format off
    static const uint8_t flip_book[76] = {
        'V', 'T', 'F', [4] = 7, [8] = 1, [12] = 64, [16] = 1, [18] = 1, [24] = 3, [56] = 1,
        255, 255, 255, 255, [64] = 255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255};
    // clang-format on
    const vmtc_file fire[] = {
        {"materials/fire.vtf", flip_book, sizeof flip_book},
        TEXT("materials/fire.vmt",
             "UnlitGeneric { $basetexture fire Proxies { AnimatedTexture { animatedTextureVar"
             " $basetexture animatedTextureFrameNumVar $frame animatedTextureFrameRate 2 } } }"),
    };
    vmtc_options options = {sizeof options, .files = fire, .file_count = 2, .targets = "vulkan"};
    vmtc_pack *pack = compile(options, VMTC_OK);
    const vmtc_variant *variant = find(pack, (vmtc_query){.material = "fire"}, VMTC_OK);
    ck_assert_uint_eq(variant->samplers[0]->texture->file_count, 3);
    for (uint32_t step = 0; step < 5; step++) {
        const vmtc_values *values;
        ck_assert_int_eq(vmtc_evaluate(pack, variant, step * 0.5f + 0.1f, NULL, 0, &values),
                         VMTC_OK);
        ck_assert_uint_eq(values->frames[0], step % 3);
    }
    vmtc_close(pack);
}
END_TEST

START_TEST(files_and_memory_give_the_same_pack)
{
    vmtc_file copies[COUNT_OF(files)];
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        fixture_file(files[i].name, (Str){files[i].data, files[i].size});
        copies[i] = files[i];
        copies[i].data = arena_copy(fixture.arena, files[i].data, files[i].size);
    }
    vmtc_options options = usual_options();
    options.files = copies;
    vmtc_pack *in_memory = compile(options, VMTC_OK), *opened;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        memset((void *)copies[i].data, 0, copies[i].size);

    options.file_count = 0;
    options.inputs = (const char *[]){in_folder("materials"), NULL};
    options.output = in_folder("out");
    vmtc_pack *built = compile(options, VMTC_OK);
    ck_assert_str_eq(vmtc_material_at(built, 0), "belt");
    vmtc_close(built);
    ck_assert_int_eq(vmtc_open(options.output, &opened), VMTC_OK);

    const vmtc_variant *a = find(in_memory, (vmtc_query){.material = "belt"}, VMTC_OK);
    const vmtc_variant *b = find(opened, (vmtc_query){.material = "belt"}, VMTC_OK);
    vmtc_bytes first, second;
    const char *path = texture(a, "base_texture")->files[0];
    ck_assert_int_eq(vmtc_read(in_memory, path, &first), VMTC_OK);
    ck_assert_int_eq(vmtc_read(opened, path, &second), VMTC_OK);
    ck_assert(same_bytes(a->fragment, b->fragment) && same_bytes(first, second));

    fixture_file(str_format(fixture.arena, "out/%s", path).ptr, STR("damaged"));
    for (int i = 0; i < 2; i++)
        ck_assert_int_eq(vmtc_read(opened, path, &second), VMTC_FAILED);
    ck_assert_str_eq(vmtc_diagnostic_at(opened, 0)->id, "damaged-pack");
    ck_assert_ptr_null(vmtc_diagnostic_at(opened, 1));
    vmtc_close(in_memory);
    vmtc_close(opened);
}
END_TEST

START_TEST(a_file_in_memory_stands_in_for_one_on_disk)
{
    fixture_file("materials/belt.vmt", STR("VertexLitGeneric {}"));
    vmtc_options options = usual_options();
    options.inputs = (const char *[]){fixture.folder.ptr, NULL};
    vmtc_pack *pack = compile(options, VMTC_OK);
    diagnostic(pack, "shadowed-material");
    ck_assert_str_eq(find(pack, (vmtc_query){.material = "belt"}, VMTC_OK)->shader, "UnlitGeneric");
    vmtc_close(pack);
}
END_TEST

START_TEST(the_source_target_needs_a_folder)
{
    vmtc_options options = usual_options();
    options.targets = "source";
    vmtc_close(compile(options, VMTC_FAILED));
    options.output = in_folder("mod");
    fixture_file("mod/manifest.json", STR("{\"name\": \"My mod\"}"));
    vmtc_close(compile(options, VMTC_OK));
    ck_assert_int_eq(os_stat(str_from(in_folder("mod/materials/belt.vmt")), &(FileInfo){0}), OS_OK);
}
END_TEST

START_TEST(faults_are_data)
{
    const vmtc_file faulty[] = {
        {"materials/empty.vmt", NULL, 0},
        TEXT("materials/lost.vmt", "UnlitGeneric\n{\n  $basetexture nowhere\n}"),
    };
    vmtc_options options = {sizeof options, .files = faulty, .file_count = 2, .targets = "vulkan"};
    vmtc_pack *pack = compile(options, VMTC_PARTIAL);
    const vmtc_diagnostic *d = diagnostic(pack, "missing-texture");
    ck_assert(d->severity == VMTC_WARNING && d->line == 3 && d->column == 16 && d->hint[0]);
    ck_assert(strstr(d->path, "lost.vmt") && strstr(d->excerpt, "$basetexture nowhere"));
    const vmtc_variant *lost = find(pack, (vmtc_query){.material = "lost"}, VMTC_OK);
    ck_assert_int_eq(texture(lost, "base_texture")->origin, VMTC_MISSING);
    vmtc_close(pack);

    options.file_count = 1;
    pack = compile(options, VMTC_FAILED);
    ck_assert_ptr_null(vmtc_material_at(pack, 0));
    vmtc_close(pack);

    options.files = &(vmtc_file)TEXT("materials/no_extension", "UnlitGeneric {}");
    pack = compile(options, VMTC_FAILED);
    ck_assert_ptr_nonnull(strstr(diagnostic(pack, "no-materials")->hint, ".vmt"));
    vmtc_close(pack);

    ck_assert_int_eq(vmtc_open(fixture.folder.ptr, &pack), VMTC_FAILED);
    ck_assert_int_eq(diagnostic(pack, "cannot-read")->severity, VMTC_ERROR);
    find(pack, (vmtc_query){.material = "lost"}, VMTC_NOT_FOUND);
    vmtc_close(pack);
}
END_TEST

START_TEST(wrong_calls_are_refused)
{
    const size_t size = sizeof(vmtc_options);
    const struct {
        const char *field;
        vmtc_options options;
    } cases[] = {
        {"size", {0, .files = files, .file_count = 1}},
        {"inputs", {size}},
        {"files", {size, .file_count = 1}},
        {"files", {size, .files = &(vmtc_file){"a.vmt", NULL, 4}, .file_count = 1}},
        {"targets", {size, .files = files, .file_count = 1, .targets = "gl330,metal"}},
        {"vary", {size, .files = files, .file_count = 1, .vary = "lights=9"}},
        {"textures", {size, .files = files, .file_count = 1, .textures = 3}},
        {"flags", {size, .files = files, .file_count = 1, .flags = 1u << 20}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        vmtc_pack *pack = compile(cases[i].options, VMTC_BAD_CALL);
        ck_assert_ptr_nonnull(strstr(diagnostic(pack, "bad-option")->message, cases[i].field));
        vmtc_close(pack);
    }

    vmtc_pack *pack;
    ck_assert_int_eq(vmtc_compile(NULL, &pack), VMTC_BAD_CALL);
    vmtc_close(pack);
    ck_assert_int_eq(vmtc_open(NULL, &pack), VMTC_BAD_CALL);
    find(pack, (vmtc_query){0}, VMTC_BAD_CALL);
    find(pack, (vmtc_query){.material = "a", .key = "b"}, VMTC_BAD_CALL);
    find(pack, (vmtc_query){.material = "a", .lights = 5}, VMTC_BAD_CALL);
    find(pack, (vmtc_query){.material = "a", .reserved = 1}, VMTC_BAD_CALL);
    vmtc_close(pack);

    ck_assert_int_eq(vmtc_open("a", NULL), VMTC_BAD_CALL);
    find(NULL, (vmtc_query){.material = "a"}, VMTC_NOT_FOUND);
    ck_assert(!vmtc_diagnostic_at(NULL, 0) && !vmtc_target_at(NULL, 0) &&
              !vmtc_material_at(NULL, 0));
    vmtc_close(NULL);
}
END_TEST

START_TEST(a_later_release_s_options_pass_unless_they_are_used)
{
    struct {
        vmtc_options known;
        uint64_t later;
    } options = {usual_options()};
    options.known.size = sizeof options;
    vmtc_pack *pack;
    ck_assert_int_eq(vmtc_compile(&options.known, &pack), VMTC_OK);
    vmtc_close(pack);
    options.later = 1;
    ck_assert_int_eq(vmtc_compile(&options.known, &pack), VMTC_BAD_CALL);
    vmtc_close(pack);
}
END_TEST

static void compile_on_thread(void *pack)
{
    vmtc_options options = usual_options();
    vmtc_compile(&options, pack);
}

START_TEST(threads_with_packs_of_their_own_agree)
{
    vmtc_pack *packs[4];
    OsThread *threads[COUNT_OF(packs)];
    for (size_t i = 0; i < COUNT_OF(packs); i++)
        ck_assert((threads[i] = os_thread_start(compile_on_thread, &packs[i])));
    for (size_t i = 0; i < COUNT_OF(packs); i++)
        os_thread_join(threads[i]);
    vmtc_query query = {.material = "models/face"};
    vmtc_bytes first = find(packs[0], query, VMTC_OK)->fragment;
    for (size_t i = COUNT_OF(packs); i-- > 0;) {
        ck_assert(same_bytes(find(packs[i], query, VMTC_OK)->fragment, first));
        vmtc_close(packs[i]);
    }
}
END_TEST

TEST_MAIN(a_pack_in_memory_has_all_that_a_draw_needs, a_material_is_found_by_its_file_s_spelling,
          axes_and_keys_choose_the_program, proxies_follow_time_and_inputs, proxies_choose_frames,
          files_and_memory_give_the_same_pack, a_file_in_memory_stands_in_for_one_on_disk,
          the_source_target_needs_a_folder, faults_are_data, wrong_calls_are_refused,
          a_later_release_s_options_pass_unless_they_are_used,
          threads_with_packs_of_their_own_agree)
