#include "support/test.h"

#include "base/os.h"
#include "base/path.h"

#include <stdlib.h>

Fixture fixture;

static void remove_tree(Str path)
{
    DirEntries entries;
    os_list_folder(fixture.arena, path, &entries);
    for (size_t i = 0; i < entries.count; i++) {
        Str child = path_join(fixture.arena, path, entries.items[i].name);
        if (os_remove(child) != OS_OK)
            remove_tree(child);
    }
    os_remove(path);
}

static void set_up(void)
{
    const char *temporary = os_environment("TMPDIR");
    fixture.worker = pool_create(2);
    fixture.arena = fixture.worker->keep;
    fixture.diags = arena_new(fixture.arena, Diags);
    fixture.diags->arena = fixture.arena;
    fixture.folder = str_format(fixture.arena, "%s/vmtc-test-%llx", temporary ? temporary : "/tmp",
                                (unsigned long long)os_now_ns());
    ck_assert_int_eq(os_make_folders(fixture.folder), OS_OK);
}

static void tear_down(void)
{
    remove_tree(fixture.folder);
    pool_destroy(fixture.worker);
}

Str fixture_file(const char *name, Str content)
{
    Str path = path_join(fixture.arena, fixture.folder, str_from(name));
    ck_assert_int_eq(os_make_folders(path_folder(path)), OS_OK);
    ck_assert_int_eq(os_write_file(path, content), OS_OK);
    return path;
}

uint32_t random_next(uint64_t *state)
{
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((*state ^ *state >> 22) >> 29);
}

float random_unit(uint64_t *state)
{
    return (float)(random_next(state) >> 8) / (float)(1 << 24);
}

int run_suite(const char *name, const TTest *const *tests, size_t count)
{
    TCase *all = tcase_create("all");
    tcase_add_checked_fixture(all, set_up, tear_down);
    for (size_t i = 0; i < count; i++)
        tcase_add_test(all, tests[i]);
    Suite *suite = suite_create(name);
    suite_add_tcase(suite, all);

    // One process: glslang and Mesa are slow to start, and a leak check per fork is slower still.
    SRunner *runner = srunner_create(suite);
    srunner_set_fork_status(runner, CK_NOFORK);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
