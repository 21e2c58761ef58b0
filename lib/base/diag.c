#include "base/diag.h"

#include "base/text.h"

enum {
    MAX_REPORTS = 200, // finding a line costs a scan, so junk must not be allowed millions
    EXCERPT_CONTEXT = 100,
};

const DiagSpec diag_specs[DIAG_COUNT] = {
#define DIAG(name, id, severity, meaning, hint) {id, SEVERITY_##severity, meaning, hint},
#include "base/diagnostics/all.def"
#undef DIAG
};

static bool is_continuation(char byte)
{
    return (byte & 0xC0) == 0x80;
}

void span_position(Span span, uint32_t *line, uint32_t *column)
{
    Str before = span.source ? str_slice(span.source->text, 0, span.offset) : STR("");
    *line = *column = span.source != NULL;
    uint32_t line_ends = 0;
    for (size_t i = 0; i < before.len; i++)
        line_ends += before.ptr[i] == '\n';
    *line += line_ends;
    before = str_skip(before, str_find_last_char(before, '\n') + 1); // none wraps round to 0
    *column += (uint32_t)utf8_count(before);
}

static void quote_source(Arena *arena, Span span, Diag *diag)
{
    Str text = span.source->text;
    size_t offset = MIN(span.offset, text.len), start = offset, end = offset;
    while (start > 0 && text.ptr[start - 1] != '\n' && offset - start < EXCERPT_CONTEXT)
        start--;
    while (start < offset && is_continuation(text.ptr[start]))
        start++;
    while (end < text.len && text.ptr[end] != '\n' && end - offset < EXCERPT_CONTEXT)
        end++;
    while (end > offset && end < text.len && is_continuation(text.ptr[end]))
        end--;
    diag->excerpt = str_copy(arena, str_slice(text, start, end));
    diag->mark_start = (uint32_t)(offset - start);
    diag->mark_length = (uint32_t)MIN(span.length, end - offset);
}

void diags_add(Diags *diags, const Diag *diag)
{
    if (!diags)
        return;
    *list_push(diags->arena, &diags->list) = *diag;
    diags->error_count += diag_specs[diag->id].severity == SEVERITY_ERROR;
    diags->dropped = false;
}

void diags_append(Diags *diags, const Diags *more)
{
    for (size_t i = 0; i < more->list.count; i++)
        diags_add(diags, &more->list.items[i]);
}

static Diag *begin(Diags *diags, DiagId id, Str path)
{
    const Diag *last = diags->list.count ? &diags->list.items[diags->list.count - 1] : NULL;
    bool same_file = last && str_equal(last->path, path);
    Diag diag = {.id = id, .hint = str_from(diag_specs[id].hint)};
    diag.path = same_file ? last->path : str_copy(diags->arena, path);
    diags_add(diags, &diag);
    return &diags->list.items[diags->list.count - 1];
}

// Past the limit, one last warning says so. Errors are always kept.
static bool over_limit(Diags *diags, DiagId id, Str path)
{
    if (diag_specs[id].severity == SEVERITY_ERROR || diags->reports++ < MAX_REPORTS)
        return false;
    if (diags->reports == MAX_REPORTS + 1)
        begin(diags, DIAG_TOO_MANY_WARNINGS, path)->message = STR("further warnings are left out");
    diags->dropped = true;
    return true;
}

void diag_report(Diags *diags, DiagId id, Span span, const char *format, ...)
{
    Str path = span.source ? span.source->path : STR("");
    if (!diags || over_limit(diags, id, path))
        return;
    Diag *diag = begin(diags, id, path);
    va_list args;
    va_start(args, format);
    diag->message = str_vformat(diags->arena, format, args);
    va_end(args);
    span_position(span, &diag->line, &diag->column);
    if (span.source)
        quote_source(diags->arena, span, diag);
}

bool diag_file(Diags *diags, DiagId id, Str path, const char *format, ...)
{
    if (!diags)
        return false;
    Diag *diag = begin(diags, id, path);
    va_list args;
    va_start(args, format);
    diag->message = str_vformat(diags->arena, format, args);
    va_end(args);
    return false;
}

bool diag_cannot_read(Diags *diags, Str path, OsError error)
{
    return diags && diag_file(diags, error == OS_TOO_LARGE ? DIAG_OVER_LIMIT : DIAG_CANNOT_READ,
                              path, "cannot read it: %s", os_error_text(diags->arena, error).ptr);
}

void diag_hint(Diags *diags, const char *format, ...)
{
    if (!diags || diags->dropped || diags->list.count == 0)
        return;
    va_list args;
    va_start(args, format);
    diags->list.items[diags->list.count - 1].hint = str_vformat(diags->arena, format, args);
    va_end(args);
}

bool diags_have(const Diags *diags, DiagId id)
{
    for (size_t i = 0; i < diags->list.count; i++)
        if (diags->list.items[i].id == id)
            return true;
    return false;
}
