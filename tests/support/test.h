// What the Check suites share. A suite is one file that ends in TEST_MAIN(test, test, ...).
#pragma once

#include "base/diag.h"
#include "base/worker.h"

#include <check.h>

// Made anew for each test.
typedef struct {
    Worker *worker;
    Arena *arena;
    Diags *diags;
    Str folder; // empty, and removed afterwards
} Fixture;

extern Fixture fixture;

// Writes a file under the fixture's folder, and gives its path.
Str fixture_file(const char *name, Str content);

// The same sequence on every machine. Any seed will do.
uint32_t random_next(uint64_t *state);
float random_unit(uint64_t *state);

int run_suite(const char *name, const TTest *const *tests, size_t count);

#define TEST_MAIN(...)                                                                             \
    int main(void)                                                                                 \
    {                                                                                              \
        const TTest *tests[] = {__VA_ARGS__};                                                      \
        return run_suite(__FILE__, tests, COUNT_OF(tests));                                        \
    }

#define assert_str(actual, expected) ck_assert_str_eq(str_copy(fixture.arena, actual).ptr, expected)
#define assert_diag(id)              ck_assert_msg(diags_have(fixture.diags, id), "no " #id)
#define assert_no_diags()                                                                          \
    ck_assert_msg(fixture.diags->list.count == 0, "unexpected: %s",                                \
                  fixture.diags->list.count ? fixture.diags->list.items[0].message.ptr : "")
