#include "support/test.h"

#include "base/json_reader.h"
#include "base/json_writer.h"
#include "base/map.h"
#include "base/number.h"
#include "base/os.h"
#include "base/text.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

START_TEST(floats_survive_being_written)
{
    uint64_t seed = 1;
    for (int i = 0; i < 20000; i++) {
        uint32_t bits = random_next(&seed);
        float value;
        memcpy(&value, &bits, sizeof value);
        if (isfinite(value) && strtof(str_from_float(fixture.arena, value).ptr, NULL) != value)
            ck_abort_msg("%a came back changed", value);
    }
    assert_str(str_from_float(fixture.arena, 0.1f), "0.1");
    assert_str(str_from_float(fixture.arena, -150), "-150");
    assert_str(str_from_float(fixture.arena, NAN), "0");
}
END_TEST

START_TEST(numbers_stop_at_junk)
{
    double value;
    ck_assert_uint_eq(number_scan(STR(" -.5f"), &value), 4);
    ck_assert_double_eq(value, -0.5);
    ck_assert_uint_eq(number_scan(STR("1e2e"), &value), 3);
    ck_assert_double_eq(value, 100);
    ck_assert_uint_eq(number_scan(STR("."), &value), 0);
    ck_assert(number_parse(STR("1e999"), &value) && isfinite((float)value));
}
END_TEST

START_TEST(encodings_give_the_same_text)
{
    const Str forms[] = {
        STR("a \xC3\xA9\n"),
        STR("\xEF\xBB\xBF"
            "a \xC3\xA9\r\n"),
        STR("a \xE9\r"),
        STR("a\0 \0\xE9\0\n\0"),
        STR("\xFE\xFF\0a\0 \0\xE9\0\n"),
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        assert_str(text_decode(fixture.arena, forms[i]).text, "a \xC3\xA9\n");
}
END_TEST

START_TEST(json_is_valid_whatever_the_bytes)
{
    Json json = {.buf = {.arena = fixture.arena}};
    json_begin_object(&json, NULL, JSON_BLOCK);
    json_floats(&json, "a", (float[]){1, 0.5f}, 2);
    json_str(&json, "b", STR("\"</x>\xE9\x01"));
    json_end_object(&json);
    Str text = json_finish(&json);
    assert_str(text, "{\n  \"a\": [1, 0.5],\n  \"b\": \"\\\"\\u003c/x>\xC3\xA9\\u0001\"\n}\n");

    Source source;
    cJSON *root = json_parse(fixture.arena, fixture.diags, STR("x.json"), text, &source);
    Span span = json_span(&source, root, root->child->child->next);
    assert_str(str_slice(text, span.offset, span.offset + span.length), "0.5");
    cJSON_Delete(root);
}
END_TEST

START_TEST(bad_json_has_a_position_and_a_cause)
{
    static const struct {
        const char *text, *words;
        uint32_t column;
    } cases[] = {
        {"{\n\"a\" 1}", "not valid", 5},
        {"{\n\"a\": -53,5, \"b\": 1}", "decimal comma", 9},
        {"{\"a\": [1,5],\n}", "nothing follows", 12},
        {"{\"a\": \"//\\\"'\", // c\n}", "no comments", 16},
        {"{'a': 1}", "quote", 2},
        {"{“a”: 1}", "quote", 2},
        {"[1,\xC2\xA0 2]", "beyond ASCII", 4},
        {"[1.5, .5]", "point", 7},
        {"[\"a\\mesh\"]", "escape", 4},
        {"[1 2] // c", "not valid", 4},
        {"{} }", "follows the end", 4},
        {" ", "empty", 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Source source;
        ck_assert(
            !json_parse(fixture.arena, fixture.diags, STR("x"), str_from(cases[i].text), &source));
        const Diag *diag = &fixture.diags->list.items[i];
        ck_assert_int_eq(diag->id, DIAG_BAD_JSON);
        ck_assert_msg(strstr(diag->message.ptr, cases[i].words) && diag->column == cases[i].column,
                      "%s: %u: %s", cases[i].text, diag->column, diag->message.ptr);
    }
    ck_assert_uint_eq(fixture.diags->list.items[0].line, 2);
}
END_TEST

START_TEST(warnings_of_one_file_are_limited)
{
    Source source = {STR("a.vmt"), STR("text")};
    for (int i = 0; i < 1000; i++)
        diag_report(fixture.diags, DIAG_TOO_MANY_WARNINGS, (Span){&source, 0, 1}, "%d", i);
    ck_assert_uint_eq(fixture.diags->list.count, 201);
}
END_TEST

START_TEST(maps_grow)
{
    Map map = {0};
    static char values[1000];
    for (int i = 0; i < 1000; i++)
        map_put(fixture.arena, &map, str_format(fixture.arena, "%d", i), &values[i]);
    ck_assert_ptr_eq(map_get(&map, STR("999")), &values[999]);
    ck_assert_ptr_null(map_get(&map, STR("1000")));
}
END_TEST

static void add_index(Worker *worker, void *context, size_t index)
{
    (void)worker;
    *(atomic_size_t *)context += index;
}

static void add_hundred_indices(Worker *worker, void *context, size_t index)
{
    (void)index;
    parallel_for(worker, 100, add_index, context);
}

START_TEST(nested_loops_run_every_job_once)
{
    atomic_size_t sum = 0;
    parallel_for(fixture.worker, 10, add_hundred_indices, &sum);
    ck_assert_uint_eq(sum, 49500);
}
END_TEST

static void exhaust(Worker *worker, void *context, size_t index)
{
    (void)context;
    arena_alloc(worker->scratch, SIZE_MAX, index);
}

static void exhaust_in_loop(Worker *worker, void *context, size_t count)
{
    parallel_for(worker, count, exhaust, context);
}

START_TEST(running_out_of_memory_is_survived)
{
    ck_assert(!worker_run(fixture.worker, exhaust_in_loop, NULL, 8));
}
END_TEST

START_TEST(long_files_are_refused_unread)
{
    Str content, path = fixture_file("a/b", STR("12345"));
    ck_assert_int_eq(os_read_file(fixture.arena, path, 4, &content), OS_TOO_LARGE);
    ck_assert_int_eq(os_read_file(fixture.arena, path, 5, &content), OS_OK);
    assert_str(content, "12345");
    ck_assert_int_eq(os_read_file(fixture.arena, fixture.folder, 5, &content), OS_NOT_A_FILE);
}
END_TEST

START_TEST(a_recycled_allocation_serves_the_next)
{
    enum { SIZE = 3 << 20 };
    ArenaMark mark = arena_mark(fixture.arena);
    char *first = arena_try_alloc(fixture.arena, SIZE);
    arena_recycle(fixture.arena, first, SIZE);
    char *second = arena_array(fixture.arena, char, SIZE / 2);
    char *third = arena_array(fixture.arena, char, SIZE / 2);
    ck_assert(second > first && second + SIZE / 2 <= first + SIZE);
    ck_assert(third < first || third >= first + SIZE);
    arena_rewind(fixture.arena, mark);
}
END_TEST

TEST_MAIN(a_recycled_allocation_serves_the_next, floats_survive_being_written, numbers_stop_at_junk,
          encodings_give_the_same_text, json_is_valid_whatever_the_bytes,
          bad_json_has_a_position_and_a_cause, warnings_of_one_file_are_limited, maps_grow,
          nested_loops_run_every_job_once, running_out_of_memory_is_survived,
          long_files_are_refused_unread)
