#include "base/json_reader.h"

#include "base/text.h"

typedef struct {
    const char *message, *hint;
} Fault;

static bool starts_with_any(Str text, const char *bytes)
{
    return text.len && text.ptr[0] && strchr(bytes, text.ptr[0]);
}

// `before` and `rest` meet outside any string. cJSON says only where it gave up; this says why.
static Fault fault_between(Str before, Str rest)
{
    if (starts_with_any(rest, "/#"))
        return (Fault){"JSON has no comments", "remove it"};
    if (starts_with_any(rest, "'") || str_starts_with(rest, STR("“")) ||
        str_starts_with(rest, STR("”")))
        return (Fault){"this is not the quote that JSON uses", "type a plain \" in its place"};
    if (rest.ptr[0] & 0x80)
        return (Fault){"a character from beyond ASCII is outside any string",
                       "it may look like a space or a minus; type it again"};
    bool after_digit = before.len && ascii_is_digit(before.ptr[before.len - 1]);
    if (rest.ptr[0] == '.' && !after_digit)
        return (Fault){"a number starts with its point", "write 0.5 for .5"};
    if (rest.ptr[0] != ',')
        return (Fault){0};
    if (starts_with_any(str_trim(str_skip(rest, 1)), "]}"))
        return (Fault){"nothing follows this comma", "remove it"};
    // In an array, 1,5 is two numbers.
    while (before.len && strchr("0123456789- \t\n", before.ptr[before.len - 1]))
        before.len--;
    if (after_digit && starts_with_any(str_skip(rest, 1), "0123456789") &&
        str_ends_with_nocase(before, STR(":")))
        return (Fault){"this number seems to have a decimal comma", "write decimals with a point"};
    return (Fault){0};
}

// Looks for a usual slip up to `*offset`, where cJSON gave up, and moves that to it.
static Fault find_fault(Str text, size_t *offset)
{
    while (text.len && ascii_is_space(text.ptr[text.len - 1])) // once, not at every comma
        text.len--;
    bool in_string = false;
    for (size_t at = 0; at < text.len && at <= *offset; at++) {
        Fault fault = {0};
        if (text.ptr[at] == '"')
            in_string = !in_string;
        else if (!in_string)
            fault = fault_between(str_slice(text, 0, at), str_skip(text, at));
        else if (text.ptr[at] == '\\' && !starts_with_any(str_skip(text, ++at), "\"\\/bfnrtu"))
            fault = (Fault){"JSON has no such escape", "in a path, write / in place of \\"};
        if (fault.message) {
            *offset = at - in_string;
            return fault;
        }
    }
    return (Fault){0};
}

cJSON *json_parse(Arena *arena, Diags *diags, Str path, Str bytes, Source *source)
{
    Str text = text_decode(arena, bytes).text;
    *source = (Source){path, text};
    if (str_trim(text).len == 0) {
        diag_report(diags, DIAG_BAD_JSON, (Span){source, 0, 0}, "the file is empty");
        diag_hint(diags, "it needs at least { }");
        return NULL;
    }
    const char *end = text.ptr;
    cJSON *root = cJSON_ParseWithLengthOpts(text.ptr, text.len, &end, false);
    size_t offset = (size_t)(end - text.ptr);

    // Some editors end a file with NUL or Ctrl-Z.
    while (root && offset < text.len && (uint8_t)text.ptr[offset] <= ' ')
        offset++;
    if (root && offset == text.len)
        return root;
    const char *message =
        root ? "text follows the end of the JSON value" : "this is not valid JSON";
    cJSON_Delete(root);
    Fault fault = find_fault(text, &offset);
    diag_report(diags, DIAG_BAD_JSON, (Span){source, (uint32_t)offset, 1}, "%s",
                fault.message ? fault.message : message);
    if (fault.hint)
        diag_hint(diags, "%s", fault.hint);
    return NULL;
}

// Counts the nodes that come before `item` in the text.
static bool count_before(const cJSON *node, const cJSON *item, size_t *count)
{
    if (node == item)
        return true;
    ++*count;
    for (const cJSON *child = node->child; child; child = child->next)
        if (count_before(child, item, count))
            return true;
    return false;
}

static bool is_punctuation(char c)
{
    return (uint8_t)c <= ' ' || c == ',' || c == ':' || c == ']' || c == '}';
}

static size_t token_end(Str text, size_t at)
{
    if (text.ptr[at] == '[' || text.ptr[at] == '{')
        return at + 1;
    if (text.ptr[at] == '"') {
        for (at++; at < text.len && text.ptr[at] != '"'; at++)
            at += text.ptr[at] == '\\';
        return at + 1;
    }
    while (at < text.len && !is_punctuation(text.ptr[at]))
        at++;
    return at;
}

// cJSON keeps no positions, but its nodes are in the order of the text's values.
Span json_span(const Source *source, const cJSON *root, const cJSON *item)
{
    Str text = source->text;
    size_t values_before = 0;
    if (!count_before(root, item, &values_before))
        return (Span){.source = source};
    for (size_t at = 0; at < text.len;) {
        if (is_punctuation(text.ptr[at])) {
            at++;
            continue;
        }
        size_t end = token_end(text, at), next = end;
        while (next < text.len && (uint8_t)text.ptr[next] <= ' ')
            next++;
        bool is_key = next < text.len && text.ptr[next] == ':';
        if (!is_key && values_before-- == 0)
            return (Span){source, (uint32_t)at, (uint32_t)(end - at)};
        at = end;
    }
    return (Span){.source = source};
}
