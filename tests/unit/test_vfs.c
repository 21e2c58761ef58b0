// Look-ups, reads and their record. cli/test_content.py has inputs, VPKs and games.
#include "base/path.h"
#include "support/test.h"
#include "vfs/vfs.h"

#include <sys/resource.h>

static Vfs *vfs;

static const VfsRoot *mount(const char *name, RootLayout layout)
{
    Str path = path_join(fixture.arena, fixture.folder, str_from(name));
    return vfs_mount_folder(vfs, fixture.diags, path, layout);
}

static const VfsFile *find(const VfsFile *asker, const char *name)
{
    return vfs_find(fixture.worker, vfs, asker, str_from(name));
}

static Str content_of(const VfsFile *file)
{
    Str content;
    ck_assert(file && vfs_read(fixture.worker, fixture.arena, fixture.diags, file, 100, &content));
    return content;
}

START_TEST(names_are_cleaned)
{
    static const char *const cases[][2] = {
        {"\\A\\/b//./C.vtf", "a/b/c.vtf"},
        {"a/b/../../c", "c"},
        {"a/.../..b", "a/.../..b"},
        {"/etc/passwd", "etc/passwd"},
        {"a/../../b", ""},
        {"..\\b", ""},
        {"C:\\b", ""},
        {"a/c:b", ""},
        {"ÉŁŸ×/ΆΩ/ЁЖ", "éłÿ×/άω/ёж"},
        {"CAF\xC9 \x80", "café €"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_str(vfs_clean_name(fixture.arena, str_from(cases[i][0])), cases[i][1]);
}

START_TEST(the_home_root_comes_first_and_then_the_first_mounted)
{
    fixture_file("one/materials/x.vtf", STR("one"));
    fixture_file("two/Materials/X.VTF", STR("two"));
    fixture_file("two/materials/two.vmt", STR(""));
    fixture_file("three/materials/three.vmt", STR(""));
    fixture_file("secret", STR(""));
    vfs = vfs_create(fixture.worker);
    const VfsRoot *one = mount("one", LAYOUT_GAME);
    mount("two", LAYOUT_GAME);
    mount("three", LAYOUT_GAME);
    ck_assert_ptr_eq(mount("two/../one/", LAYOUT_GAME), one);

    assert_str(content_of(find(NULL, "materials/x.vtf")), "one");
    assert_str(content_of(find(find(NULL, "materials/two.vmt"), "MATERIALS\\x.vtf")), "two");
    assert_str(content_of(find(find(NULL, "materials/three.vmt"), "materials/x.vtf")), "one");
    ck_assert_ptr_null(find(NULL, "materials"));
    ck_assert_ptr_null(find(NULL, "materials/../../secret"));
    ck_assert_ptr_null(find(NULL, path_join(fixture.arena, fixture.folder, STR("secret")).ptr));
    ck_assert_ptr_null(mount("secret", LAYOUT_GAME));
    assert_diag(DIAG_CANNOT_READ);
}

START_TEST(folders_that_differ_in_case_are_one)
{
    fixture_file("materials/Brick/a.vtf", STR("a"));
    fixture_file("materials/brick/B.vtf", STR("capital"));
    fixture_file("materials/brick/b.vtf", STR("small"));
    vfs = vfs_create(fixture.worker);
    mount("", LAYOUT_GAME);
    assert_str(content_of(find(NULL, "materials/brick/a.vtf")), "a");
    assert_str(content_of(find(NULL, "materials/brick/B.vtf")), "small");
}

static bool hint_has(const char *name, const char *words)
{
    Str hint = vfs_explain_missing(fixture.worker, fixture.arena, vfs, NULL, str_from(name));
    return str_find(hint, str_from(words)) != STR_NONE;
}

START_TEST(a_miss_is_explained)
{
    MemoryFile files[2003] = {
        {STR("materials/brick/wall.vtf")},
        {STR("materials/brick/floor.vmt")},
        {STR("materials/brick/roof.dds")},
    };
    for (size_t i = 3; i < COUNT_OF(files); i++)
        files[i].name = str_format(fixture.arena, "materials/icons/icon_%zu_a.vtf", i * 1001);
    vfs = vfs_create(fixture.worker);
    vfs_mount_memory(vfs, NULL, files, COUNT_OF(files));
    ck_assert(hint_has("Materials/brick/wlal.vtf",
                       "looked for materials/brick/wlal.vtf in (memory); "
                       "did you mean materials/brick/wall.vtf?"));
    ck_assert(hint_has("materials/brik/wall.vtf", "mean materials/brick/wall.vtf?"));
    ck_assert(hint_has("materials/brick/roof.vtf", "mean materials/brick/roof.dds?"));
    ck_assert(
        hint_has("materials/icons/icon_777777.vtf", "mean materials/icons/icon_777777_a.vtf"));
    ck_assert(hint_has("materials/materials/brick/wall.vtf", "leave out"));
    ck_assert(!hint_has("materials/brick/floor.vtf", "mean"));
    ck_assert(!hint_has("materials/brik/other.vtf", "mean"));
}

START_TEST(reads_are_limited)
{
    fixture_file("a", STR("0123456789"));
    vfs = vfs_create(fixture.worker);
    mount("", LAYOUT_GAME);
    const VfsFile *file = find(NULL, "a");
    Str bytes;
    uint64_t size;
    ck_assert(
        vfs_read_prefix(fixture.worker, fixture.arena, fixture.diags, file, 4, &bytes, &size));
    assert_str(bytes, "0123");
    ck_assert_uint_eq(size, 10);
    ck_assert(
        vfs_read_prefix(fixture.worker, fixture.arena, fixture.diags, file, 99, &bytes, &size));
    ck_assert_uint_eq(bytes.len, 10);
    ck_assert(vfs_read(fixture.worker, fixture.arena, fixture.diags, file, 10, &bytes));
    ck_assert(!vfs_read(fixture.worker, fixture.arena, fixture.diags, file, 9, &bytes));
    assert_diag(DIAG_OVER_LIMIT);
}

START_TEST(only_what_is_reached_is_used)
{
    fixture_file("materials/a/read.vtf", STR("12"));
    fixture_file("materials/a/unread.vtf", STR(""));
    fixture_file("materials/b/far.vtf", STR(""));
    fixture_file("sound/far.wav", STR(""));
    vfs = vfs_create(fixture.worker);
    mount("", LAYOUT_DETECT);
    const VfsFile *file = find(NULL, "materials/a/read.vtf");
    content_of(file);
    Hash stamp = vfs_stamp(fixture.worker, file);
    fixture_file("materials/a/read.vtf", STR("123"));
    ck_assert(hash_equal(stamp, vfs_stamp(fixture.worker, file)));

    static const char *const expected[] = {"", "/materials", "/materials/a",
                                           "/materials/a/read.vtf"};
    VfsUses uses = vfs_uses(fixture.arena, vfs);
    ck_assert_uint_eq(uses.count, COUNT_OF(expected));
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        assert_str(str_skip(uses.items[i].path, fixture.folder.len), expected[i]);
    ck_assert_uint_eq(uses.items[3].info.size, 2);

    vfs = vfs_create(fixture.worker);
    mount("", LAYOUT_GAME);
    ck_assert(!hash_equal(stamp, vfs_stamp(fixture.worker, find(NULL, "materials/a/read.vtf"))));
}

static void list_or_read(Worker *worker, void *file, size_t reads)
{
    DirEntries entries;
    Str bytes;
    if (reads)
        vfs_read(worker, worker->scratch, NULL, file, 100, &bytes);
    else
        os_list_folder(worker->keep, fixture.folder, &entries);
}

static intptr_t next_descriptor(Str path)
{
    OsFile file;
    ck_assert(os_open(path, &file) == OS_OK);
    intptr_t handle = file.handle;
    os_close(&file);
    return handle;
}

START_TEST(running_out_of_memory_leaves_nothing_open)
{
#ifdef VMTC_SANITIZE
    return; // the sanitizers cannot work under a limit
#endif
    Str path = fixture_file("a", STR("1"));
    VfsFile *file = vfs_add_file(vfs_create(fixture.worker), NULL, path, STR("a"));
    intptr_t before = next_descriptor(path);
    Worker *worker = pool_create(1);
    arena_alloc(worker->scratch, 1, 1);
    arena_alloc(worker->keep, 1, OS_HUGE_PAGE); // from here on it maps, and leaves malloc alone

    struct rlimit usual;
    getrlimit(RLIMIT_AS, &usual);
    setrlimit(RLIMIT_AS, &(struct rlimit){0, usual.rlim_max});
    while (arena_try_alloc(worker->keep, 1)) {
    }
    worker_run(worker, list_or_read, file, 0);
    bool has_read = worker_run(worker, list_or_read, file, 1);
    setrlimit(RLIMIT_AS, &usual);
    pool_destroy(worker);
    ck_assert(!has_read);
    ck_assert_int_eq(next_descriptor(path), before);
}

enum { FOLDERS = 50, ASKERS = 4 };

static void find_job(Worker *worker, void *context, size_t index)
{
    const VfsFile **found = context;
    Str name = str_format(worker->scratch, "materials/%zu/a.vtf", index / ASKERS);
    found[index] = vfs_find(worker, vfs, NULL, name);
}

START_TEST(threads_find_the_same_file)
{
    for (int i = 0; i < FOLDERS; i++)
        fixture_file(str_format(fixture.arena, "materials/%d/a.vtf", i).ptr, STR(""));
    vfs = vfs_create(fixture.worker);
    mount("", LAYOUT_GAME);
    const VfsFile *found[FOLDERS * ASKERS];
    parallel_for(fixture.worker, COUNT_OF(found), find_job, found);
    for (size_t i = 0; i < COUNT_OF(found); i++)
        ck_assert(found[i] && found[i] == found[i - i % ASKERS]);
}

TEST_MAIN(names_are_cleaned, the_home_root_comes_first_and_then_the_first_mounted,
          folders_that_differ_in_case_are_one, a_miss_is_explained, reads_are_limited,
          only_what_is_reached_is_used, running_out_of_memory_leaves_nothing_open,
          threads_find_the_same_file)
