#include "base/path.h"
#include "build/output/files.h"
#include "build/output/replay.h"
#include "image/write.h"
#include "support/test.h"

#include <string.h>
#include <time.h>
#include <utime.h>

static BuildOptions options_for(const char *vmt)
{
    MemoryFile *file = arena_new(fixture.arena, MemoryFile);
    *file = (MemoryFile){STR("materials/m.vmt"), str_from(vmt)};
    BuildOptions options = {.content = {.memory = file, .memory_count = 1}};
    *list_push(fixture.arena, &options.targets) = STR("vulkan");
    return options;
}

START_TEST(builds_from_memory_into_memory)
{
    BuildOptions options = options_for("UnlitGeneric { $color \"[1 0 0]\" }");
    BuildResult result;
    const Pack *pack = build_in_memory(fixture.worker, fixture.diags, &options, &result);
    assert_no_diags();
    const PackMaterial *material = pack_material(pack, STR("m"), NULL);
    const PackProgram *program = pack_program(material, (PackAxes){2, 1, 0});
    Str spirv;
    ck_assert(pack_read(pack, fixture.arena, fixture.diags, program->stages->fragment, &spirv));
    ck_assert_mem_eq(spirv.ptr, "\x03\x02\x23\x07", 4);
    ck_assert(result.summary.materials == 1 && result.summary.shader_files == 2);
    ck_assert_uint_eq(result.files_written, 0);
}
END_TEST

START_TEST(adds_the_cube_maps_that_are_asked_for)
{
    Image cube;
    ImageInfo info = {PIXEL_RGBA8, 4, 4, .mips = 1, .frames = 1, .faces = 6};
    ck_assert(image_alloc(fixture.arena, &info, &cube));
    for (uint32_t face = 0; face < 6; face++)
        memset(image_surface(&cube, 0, face, 0)->data, 200, surface_size(cube.surfaces));
    Str vtf;
    ck_assert(vtf_write(fixture.arena, fixture.diags, STR("sky"), &cube, (VtfOptions){0}, &vtf));
    fixture_file("materials/sky.vtf", vtf);

    BuildOptions options = options_for("UnlitGeneric {}");
    *list_push(fixture.arena, &options.content.includes) = fixture.folder;
    *list_push(fixture.arena, &options.cube_maps) = STR("Sky");
    *list_push(fixture.arena, &options.cube_maps) = STR("absent");
    const Pack *pack = build_in_memory(fixture.worker, fixture.diags, &options, NULL);
    assert_diag(DIAG_MISSING_TEXTURE);
    const PackTexture *sky = pack_cube_map(pack, STR("Sky"));
    ck_assert(sky && sky->is_cube && sky->images[0].files.count == 1);
    ck_assert(!pack_cube_map(pack, STR("absent")));
}
END_TEST

static Journal read_journal(void)
{
    Str path = path_join(fixture.arena, fixture.folder, STR(".vmtc/journal")), bytes;
    Journal journal;
    ck_assert(os_read_file(fixture.arena, path, SIZE_MAX / 2, &bytes) == OS_OK);
    ck_assert(journal_decode(fixture.arena, bytes, &journal));
    return journal;
}

// It is dated far ahead, so that no stamp in it is doubted for being recent.
static void write_journal(const Journal *journal)
{
    Str path = fixture_file(".vmtc/journal", journal_encode(fixture.arena, journal));
    ck_assert_int_eq(utime(path.ptr, &(struct utimbuf){.modtime = time(NULL) + 86400}), 0);
}

START_TEST(a_change_in_memory_or_of_vmtc_is_not_replayed)
{
    BuildOptions options = options_for("UnlitGeneric { $basetexture absent }");
    options.output = fixture.folder;
    BuildResult result;
    for (int run = 0; run < 2; run++)
        ck_assert(build_run(fixture.worker, fixture.diags, &options, &result));
    ck_assert(result.was_up_to_date);
    Diags remembered = {.arena = fixture.arena};
    ck_assert(build_last_diagnostics(fixture.worker, fixture.folder, &remembered));
    ck_assert(diags_have(&remembered, DIAG_MISSING_TEXTURE));

    // Every key in a journal comes from the tool's hash, so another vmtc's has other keys.
    Journal journal = read_journal();
    journal.tool.low++;
    journal.request.low++;
    for (size_t i = 0; i < journal.files.count; i++)
        journal.files.items[i].key.low++;
    write_journal(&journal);
    ck_assert(!build_last_diagnostics(fixture.worker, fixture.folder, &remembered));
    ck_assert(build_run(fixture.worker, fixture.diags, &options, &result));
    ck_assert(!result.was_up_to_date && result.files_made == 2 && result.files_written == 0);
    ck_assert_uint_gt(os_build_id().len, 0);

    options.content = options_for("UnlitGeneric { $basetexture other }").content;
    ck_assert(build_run(fixture.worker, fixture.diags, &options, &result));
    ck_assert(!result.was_up_to_date && result.files_made == 0 && result.files_written == 1);
}
END_TEST

START_TEST(a_file_that_lost_its_data_in_a_power_cut_is_made_again)
{
    BuildOptions options = options_for("UnlitGeneric {}");
    options.output = fixture.folder;
    BuildResult result;
    ck_assert(build_run(fixture.worker, fixture.diags, &options, &result));

    Journal journal = read_journal();
    OutputFile *lost = &journal.files.items[0];
    Str zeros = {arena_array(fixture.arena, char, lost->size), lost->size};
    Str path = fixture_file(lost->path.ptr, zeros);
    FileInfo info;
    ck_assert(os_stat(path, &info) == OS_OK);
    lost->stamp = stamp_of(&info);
    for (int restarts = 0; restarts < 2; restarts++) {
        journal.boot.low += (uint64_t)restarts;
        write_journal(&journal);
        ck_assert(build_run(fixture.worker, fixture.diags, &options, &result));
        ck_assert_int_eq(file_holds(fixture.arena, path, lost->size, lost->hash, &info), restarts);
    }

    // Files that turn out to be sound are read once, and then trusted again.
    journal = read_journal();
    Hash boot = journal.boot;
    journal.boot.low++;
    write_journal(&journal);
    ck_assert(build_run(fixture.worker, fixture.diags, &options, &result));
    ck_assert(result.was_up_to_date && hash_equal(read_journal().boot, boot));
}
END_TEST

START_TEST(a_forged_journal_removes_nothing_of_the_users)
{
    static const char *const paths[] = {"notes.txt", "materials/a.vmt", "shaders/gl330/mine.glsl"};
    Journal forged = {0};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        fixture_file(paths[i], STR("mine"));
        *list_push(fixture.arena, &forged.files) = (OutputFile){
            str_from(paths[i]), .hash = hash_str(i == 1 ? STR("else") : STR("mine")), .size = 4};
    }
    write_journal(&forged);
    BuildOptions options = options_for("UnlitGeneric {}");
    options.output = fixture.folder;
    BuildResult result;
    ck_assert(build_run(fixture.worker, fixture.diags, &options, &result));
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        ck_assert(file_holds(fixture.arena,
                             path_join(fixture.arena, fixture.folder, str_from(paths[i])), 4,
                             hash_str(STR("mine")), &(FileInfo){0}));

    forged.files.items[0].path = STR("textures/../../a-0123456789abcdef.dds");
    ck_assert(!journal_decode(fixture.arena, journal_encode(fixture.arena, &forged), &forged));
}
END_TEST

START_TEST(a_journal_reads_back_whole_or_not_at_all)
{
    Journal journal = {.request = {1, 2}, .diags = {.arena = fixture.arena}}, read;
    *list_push(fixture.arena, &journal.files) = (OutputFile){STR("a/b"), .size = UINT64_C(1) << 35};
    *list_push(fixture.arena, &journal.inputs) =
        (VfsUse){STR("in"), {FILE_FOLDER, .modified_ns = -5}};
    for (int i = 0; i < 2; i++)
        diag_file(&journal.diags, DIAG_BAD_PROFILE, STR("in"), "said twice");
    Str bytes = journal_encode(fixture.arena, &journal);
    ck_assert(journal_decode(fixture.arena, bytes, &read));
    ck_assert(read.files.items[0].size == UINT64_C(1) << 35 && read.diags.error_count == 2);
    ck_assert(read.inputs.items[0].info.modified_ns == -5 && read.request.high == 2);
    assert_str(read.diags.list.items[1].message, "said twice");

    for (size_t i = 0; i < bytes.len; i++) {
        char *damaged = arena_copy(fixture.arena, bytes.ptr, bytes.len);
        damaged[i] ^= 4;
        ck_assert(!journal_decode(fixture.arena, (Str){damaged, bytes.len}, &read));
        ck_assert(!journal_decode(fixture.arena, str_slice(bytes, 0, i), &read));
    }
}
END_TEST

START_TEST(a_stamp_from_within_the_clocks_tick_proves_nothing)
{
    const int64_t ms = 1000000, began = 5000503 * ms, ended = began + 100 * ms;
    const int64_t unsettled[] = {began, ended, began - 3 * ms, began - 1503 * ms};
    const int64_t settled[] = {began - 1, began - 13 * ms, began - 2503 * ms, ended + 60000 * ms};
    for (size_t i = 0; i < COUNT_OF(settled); i++) {
        ck_assert(input_is_unsettled(&(VfsUse){.info.changed_ns = unsettled[i]}, began, ended));
        ck_assert(!input_is_unsettled(&(VfsUse){.info.changed_ns = settled[i]}, began, ended));
    }
}
END_TEST

START_TEST(axes_count_and_enumerate)
{
    Axes axes = {0};
    Str complaint;
    ck_assert(axes_parse(fixture.arena, NULL, STR("Fog, lights=4,lights=0..1"), &axes, &complaint));
    ck_assert_uint_eq(axes_combinations(&axes), 6);
    Features features = {0};
    axes_apply(&axes, 5, &features);
    ck_assert(features.values[FEATURE_LIGHTS] == 4 && features.values[FEATURE_FOG] == 1);
    for (size_t i = 0; i < FEATURE_MAX; i++)
        axes.values[i] = 7;
    ck_assert(axes_combinations(&axes) == UINT64_MAX);
}
END_TEST

TEST_MAIN(builds_from_memory_into_memory, adds_the_cube_maps_that_are_asked_for,
          a_change_in_memory_or_of_vmtc_is_not_replayed,
          a_file_that_lost_its_data_in_a_power_cut_is_made_again,
          a_forged_journal_removes_nothing_of_the_users, a_journal_reads_back_whole_or_not_at_all,
          a_stamp_from_within_the_clocks_tick_proves_nothing, axes_count_and_enumerate)
