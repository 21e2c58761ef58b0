#include "shader/front/include.h"

#include "base/path.h"

enum { MAX_DEPTH = 32, MAX_LINES = 100000, MAX_BYTES = 4 << 20 };

typedef struct {
    Diags *diags;
    FindSource *find;
    void *context;
    Buf text;
    Expansion *expansion;
    const Source *open[MAX_DEPTH];
    size_t depth;
} Expander;

Str line_directive(Str line, Str *rest)
{
    line = str_trim(line);
    line = str_starts_with(line, STR("#")) ? str_trim(str_skip(line, 1)) : STR("");
    size_t length = 0;
    while (length < line.len && line.ptr[length] >= 'a' && line.ptr[length] <= 'z')
        length++;
    *rest = str_trim(str_skip(line, length));
    return str_slice(line, 0, length);
}

static bool ends_in_comment(Str line, bool in_comment)
{
    if (str_find_char(line, '*') == STR_NONE) // the quick answer, for most lines
        return in_comment;
    for (size_t i = 0; i + 1 < line.len; i++) {
        char first = line.ptr[i], second = line.ptr[i + 1];
        if (!in_comment && first == '/' && second == '/')
            break;
        if (in_comment ? first == '*' && second == '/' : first == '/' && second == '*') {
            in_comment = !in_comment;
            i++;
        }
    }
    return in_comment;
}

// Joins, and takes out "." and "..", so that a file has one name.
static Str resolve(Arena *arena, Str folder, Str relative)
{
    if (str_starts_with(relative, STR("/")))
        return relative;
    while (relative.len) {
        Str part = str_next(&relative, '/');
        if (str_is(part, "..") && folder.len && !str_is(path_name(folder), ".."))
            folder = path_folder(folder);
        else if (part.len && !str_is(part, "."))
            folder = path_join(arena, folder, part);
    }
    return folder;
}

static void add_line(Expander *expander, Span span, Str line)
{
    *list_push(expander->text.arena, &expander->expansion->lines) = span;
    buf_append(&expander->text, line);
    buf_char(&expander->text, '\n');
}

static bool expand_file(Expander *expander, Str name, const Source *source);

static bool follow_include(Expander *expander, Str from, Span span, Str operand)
{
    bool is_quoted = str_starts_with(operand, STR("\""));
    size_t length = is_quoted ? str_find_char(str_skip(operand, 1), '"') : STR_NONE;
    if (length == STR_NONE) {
        diag_report(expander->diags, DIAG_TEMPLATE_INCLUDE, span, "expected a name in quotes");
        return false;
    }
    Str name = resolve(expander->text.arena, path_folder(from), str_slice(operand, 1, 1 + length));
    const Source *source = expander->find(expander->context, name);
    if (!source) {
        diag_report(expander->diags, DIAG_TEMPLATE_INCLUDE, span, "cannot find %.*s",
                    STR_ARG(name));
        return false;
    }
    // An include counts as a line, so that the limit also stops files that hold nothing else.
    add_line(expander, span, STR(""));
    for (size_t i = 0; i < expander->depth; i++)
        if (expander->open[i] == source)
            return true;
    if (expander->depth == MAX_DEPTH) {
        diag_report(expander->diags, DIAG_OVER_LIMIT, span, "includes nest more than %d deep",
                    MAX_DEPTH);
        return false;
    }
    if (!expand_file(expander, name, source))
        return false;
    add_line(expander, span, str_skip(operand, length + 2));
    return true;
}

static bool expand_file(Expander *expander, Str name, const Source *source)
{
    expander->open[expander->depth++] = source;
    bool in_comment = false;
    for (Str rest = source->text, operand; rest.len;) {
        Str line = str_next(&rest, '\n');
        Span span = {source, (uint32_t)(line.ptr - source->text.ptr), (uint32_t)line.len};
        if (expander->expansion->lines.count > MAX_LINES ||
            expander->text.len + line.len > MAX_BYTES) {
            diag_report(expander->diags, DIAG_OVER_LIMIT, span,
                        "with its includes, the template is over %d lines or %d MB", MAX_LINES,
                        MAX_BYTES >> 20);
            return false;
        }
        if (in_comment || !str_is(line_directive(line, &operand), "include"))
            add_line(expander, span, line);
        else if (!follow_include(expander, name, span, operand))
            return false;
        in_comment = ends_in_comment(line, in_comment);
    }
    expander->depth--;
    return true;
}

bool expand_includes(Arena *arena, Diags *diags, FindSource *find, void *context, Str name,
                     Expansion *expansion)
{
    const Source *source = find(context, name);
    if (!source)
        return diag_file(diags, DIAG_CANNOT_READ, name, "cannot read this template");
    *expansion = (Expansion){.path = source->path};
    Expander expander = {diags, find, context, {.arena = arena}, expansion};
    bool ok = expand_file(&expander, name, source);
    expansion->text = buf_str(&expander.text);
    return ok;
}
