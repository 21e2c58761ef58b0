// Runs when vmtc is built: compiles and optimises the templates, and writes them out as C.
//
//     embed_templates OUTPUT.c FOLDER NAME...
//
// Names are relative to the folder. Those directly in it are templates, and the rest are includes.
#include "base/os.h"
#include "base/path.h"
#include "base/text.h"
#include "shader/embedded.h"
#include "shader/front/compile.h"

#include <stdio.h>

enum { MAX_FILE_SIZE = 1 << 20, ITEMS_PER_LINE = 16 };

typedef LIST(EmbeddedFile) Files;

static const Source *find_source(void *context, Str name)
{
    const Files *files = context;
    for (size_t i = 0; i < files->count; i++)
        if (str_equal(files->items[i].name, name))
            return &files->items[i].source;
    return NULL;
}

static bool read_file(Arena *arena, Diags *diags, Str folder, Str name, EmbeddedFile *file)
{
    Str path = path_join(arena, folder, name), bytes;
    OsError error = os_read_file(arena, path, MAX_FILE_SIZE, &bytes);
    if (error)
        return diag_file(diags, DIAG_CANNOT_READ, path, "%s", os_error_text(arena, error).ptr);
    *file = (EmbeddedFile){name, {path, text_decode(arena, bytes).text}};
    return true;
}

static bool compile_file(Arena *arena, Diags *diags, Files *files, EmbeddedFile *file)
{
    Expansion source;
    bool ok = expand_includes(arena, diags, find_source, files, file->name, &source);
    for (Stage stage = 0; ok && stage < STAGE_COUNT; stage++)
        ok = compile_glsl(arena, diags, &source, stage, "", OPTIMISE_TEMPLATE, &file->spirv[stage]);
    return ok;
}

// Writes an array, and adds a Str for it to the table.
static void write_bytes(Buf *code, Buf *table, Str bytes)
{
    size_t unique = code->len;
    buf_format(table, "{(const char *)bytes_%zu, %zu}", unique, bytes.len);
    buf_format(code, "_Alignas(uint32_t) static const unsigned char bytes_%zu[] = {", unique);
    for (size_t i = 0; i < bytes.len; i++)
        buf_format(code, "%s%d,", i % ITEMS_PER_LINE ? "" : "\n", (unsigned char)bytes.ptr[i]);
    buf_append(code, STR("0};\n"));
}

static Str write_code(Arena *arena, const Files *files)
{
    Buf code = {.arena = arena}, table = {.arena = arena};
    buf_append(&code, STR("// Written by embed_templates.\n#include \"shader/embedded.h\"\n"));
    for (const EmbeddedFile *file = files->items; file < files->items + files->count; file++) {
        Str path = str_format(arena, "<built-in>/%.*s", STR_ARG(file->name));
        const Str fields[] = {file->name, path, file->source.text, file->spirv[STAGE_VERTEX],
                              file->spirv[STAGE_FRAGMENT]};
        static const char *const before[] = {"    {", ", {", ", ", "}, {", ", "};
        for (size_t i = 0; i < COUNT_OF(fields); i++) {
            buf_append(&table, str_from(before[i]));
            write_bytes(&code, &table, fields[i]);
        }
        buf_append(&table, STR("}},\n"));
    }
    buf_format(&code, "const EmbeddedFile embedded_files[] = {\n%s};\n", buf_str(&table).ptr);
    buf_format(&code, "const size_t embedded_file_count = %zu;\n", files->count);
    return buf_str(&code);
}

static bool embed(Arena *arena, Diags *diags, Str output, Str folder, char **names)
{
    Files files = {0};
    for (; *names; names++)
        if (!read_file(arena, diags, folder, str_from(*names), list_push(arena, &files)))
            return false;
    for (size_t i = 0; i < files.count; i++)
        if (!path_folder(files.items[i].name).len &&
            !compile_file(arena, diags, &files, &files.items[i]))
            return false;
    OsError error = os_write_file(output, write_code(arena, &files));
    return !error ||
           diag_file(diags, DIAG_CANNOT_WRITE, output, "%s", os_error_text(arena, error).ptr);
}

int main(int argc, char **argv)
{
    if (argc < 4) {
        fputs("usage: embed_templates OUTPUT.c FOLDER NAME...\n", stderr);
        return 2;
    }
    Arena arena = {0};
    Diags diags = {.arena = &arena};
    bool ok = embed(&arena, &diags, str_from(argv[1]), str_from(argv[2]), argv + 3);
    for (size_t i = 0; i < diags.list.count; i++) {
        const Diag *diag = &diags.list.items[i];
        fprintf(stderr, "%.*s:%u:%u: error: %.*s\n", STR_ARG(diag->path), diag->line, diag->column,
                STR_ARG(diag->message));
    }
    arena_free(&arena);
    return !ok;
}
