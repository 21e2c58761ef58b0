#include "inspect/describe.h"

#include "base/number.h"
#include "base/text.h"
#include "report.h"

#include <cjson/cJSON.h>
#include <stdio.h>
#include <string.h>

enum { MAX_COLUMNS = 16, WIDEST_COLUMN = 48 };

static void append_value(Buf *buf, const cJSON *value)
{
    if (cJSON_IsString(value))
        buf_append(buf, str_from(printable(buf->arena, str_from(value->valuestring))));
    else if (cJSON_IsBool(value))
        buf_append(buf, cJSON_IsTrue(value) ? STR("yes") : STR("no"));
    else if (cJSON_IsNumber(value) && value->valuedouble > 1 << 24 && value->valuedouble < 1e15)
        buf_int(buf, (int64_t)value->valuedouble);
    else if (cJSON_IsNumber(value))
        buf_float(buf, (float)value->valuedouble);
    for (const cJSON *item = value ? value->child : NULL; item; item = item->next) {
        append_value(buf, item);
        if (item->next)
            buf_append(buf, cJSON_IsNumber(item) ? STR(" ") : STR(", "));
    }
}

static Str value_text(Arena *arena, const cJSON *value)
{
    Buf buf = {.arena = arena};
    append_value(&buf, value);
    return buf_str(&buf);
}

static const char *label(Arena *arena, const char *key)
{
    Buf buf = {.arena = arena};
    for (; *key; key++)
        buf_char(&buf, *key == '_' ? ' ' : *key);
    return buf_str(&buf).ptr;
}

typedef struct {
    const char *key;
    size_t width; // in characters
} Column;

// Records may leave members out, so the columns are those of all of them.
static size_t find_columns(Arena *arena, const cJSON *records, Column *columns)
{
    size_t count = 0;
    for (const cJSON *record = records->child; record; record = record->next) {
        for (const cJSON *member = record->child; member; member = member->next) {
            size_t place = 0;
            while (place < count && strcmp(columns[place].key, member->string) != 0)
                place++;
            if (place == MAX_COLUMNS)
                break;
            if (place == count)
                columns[count++] = (Column){member->string, strlen(member->string)};
            size_t width = utf8_count(value_text(arena, member));
            columns[place].width = MAX(columns[place].width, MIN(width, WIDEST_COLUMN));
        }
    }
    return count;
}

// A NULL record gives the headings.
static void print_row(Arena *arena, const Column *columns, size_t count, const cJSON *record)
{
    Buf line = {.arena = arena};
    for (size_t i = 0; i < count; i++) {
        const cJSON *cell = cJSON_GetObjectItemCaseSensitive(record, columns[i].key);
        Str text = record ? value_text(arena, cell) : str_from(label(arena, columns[i].key));
        buf_append(&line, text);
        buf_repeat(&line, ' ', 2 + columns[i].width - MIN(utf8_count(text), columns[i].width));
    }
    Str text = buf_str(&line);
    while (text.len && text.ptr[text.len - 1] == ' ')
        text.len--;
    printf("  %.*s\n", STR_ARG(text));
}

static void print_table(Arena *arena, const cJSON *records)
{
    Column columns[MAX_COLUMNS];
    ArenaMark mark = arena_mark(arena);
    size_t count = find_columns(arena, records, columns);
    print_row(arena, columns, count, NULL);
    for (const cJSON *record = records->child; record; record = record->next) {
        arena_rewind(arena, mark);
        print_row(arena, columns, count, record);
    }
}

static void print_members(Arena *arena, const cJSON *object, const char *indent)
{
    for (const cJSON *member = object->child; member; member = member->next) {
        bool is_table = cJSON_IsArray(member) && cJSON_IsObject(member->child);
        const char *name =
            printable(arena, str_from(*indent ? member->string : label(arena, member->string)));
        if ((cJSON_IsArray(member) || cJSON_IsObject(member)) && !member->child)
            continue;
        if (is_table || cJSON_IsObject(member))
            printf("\n%s:\n", name);
        if (is_table)
            print_table(arena, member);
        else if (cJSON_IsObject(member))
            print_members(arena, member, "  ");
        else
            printf("%s%s: %s\n", indent, name, value_text(arena, member).ptr);
    }
}

void print_outline(Arena *arena, Str json_text)
{
    cJSON *root = cJSON_ParseWithLength(json_text.ptr, json_text.len);
    if (root)
        print_members(arena, root, "");
    cJSON_Delete(root);
}
