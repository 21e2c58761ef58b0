#include "base/json_reader.h"

#include "base/text.h"

cJSON *json_parse(Arena *arena, Diags *diags, Str path, Str bytes, Source *source)
{
    Str text = text_decode(arena, bytes).text;
    *source = (Source){path, text};
    const char *end = text.ptr;
    cJSON *root = text.len ? cJSON_ParseWithLengthOpts(text.ptr, text.len, &end, false) : NULL;
    size_t offset = text.len ? (size_t)(end - text.ptr) : 0;

    // Some editors end a file with NUL or Ctrl-Z.
    while (root && offset < text.len && (uint8_t)text.ptr[offset] <= ' ')
        offset++;
    if (root && offset == text.len)
        return root;
    diag_report(diags, DIAG_BAD_JSON, (Span){source, (uint32_t)offset, 1}, "%s",
                root                 ? "text follows the end of the JSON value"
                : str_trim(text).len ? "this is not valid JSON"
                                     : "the file is empty");
    cJSON_Delete(root);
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
