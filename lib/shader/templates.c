#include "shader/templates.h"

#include "base/os.h"
#include "base/path.h"
#include "base/text.h"
#include "shader/embedded.h"
#include "shader/template.h"

enum { MAX_FILE_SIZE = 1 << 20 };

struct Templates {
    LIST(Template) list;
    StrList files;
};

typedef struct {
    Arena *arena;
    Diags *diags;
    Templates *templates;
    Str folder;
    Map user_sources; // by name
    bool met_change;  // since this was last cleared
    bool failed;
} Loader;

// A template that the user has changed, and so must be compiled.
typedef struct {
    size_t index;
    Diags diags;
} Change;

typedef struct {
    Templates *templates;
    LIST(Change) list;
} Changes;

static const Source *read_user_source(Loader *loader, Str name)
{
    Arena *arena = loader->arena;
    Str path = path_join(arena, loader->folder, name), bytes;
    OsError error = os_read_file(arena, path, MAX_FILE_SIZE, &bytes);
    if (error == OS_NOT_FOUND)
        return NULL;
    Source *source = arena_new(arena, Source);
    *source = (Source){path, error ? STR("") : text_decode(arena, bytes).text};
    map_put(arena, &loader->user_sources, name, source);
    *list_push(arena, &loader->templates->files) = path;
    if (error)
        diag_file(loader->diags, error == OS_TOO_LARGE ? DIAG_OVER_LIMIT : DIAG_CANNOT_READ, path,
                  "cannot read the template: %s", os_error_text(arena, error).ptr);
    loader->failed |= error != OS_OK;
    return source;
}

static const Source *find_built_in(Str name)
{
    for (size_t i = 0; i < embedded_file_count; i++)
        if (str_equal(embedded_files[i].name, name))
            return &embedded_files[i].source;
    return NULL;
}

// People copy the whole folder and edit one file. What they leave alone need not be compiled.
static const Source *find_source(void *context, Str name)
{
    Loader *loader = context;
    const Source *built_in = find_built_in(name), *source = map_get(&loader->user_sources, name);
    if (!source && loader->folder.len)
        source = read_user_source(loader, name);
    if (!source)
        return built_in;
    loader->met_change |= !built_in || !str_equal(source->text, built_in->text);
    return source;
}

static void compile_change(Worker *worker, void *context, size_t index)
{
    Changes *changes = context;
    Change *change = &changes->list.items[index];
    change->diags.arena = worker->keep;
    template_compile(worker, &change->diags, &changes->templates->list.items[change->index]);
}

// A fault in a shared file is found once for each template that includes it.
static bool report_changes(Diags *diags, const Changes *changes)
{
    for (size_t i = 0; i < changes->list.count; i++) {
        diags_append(diags, &changes->list.items[i].diags);
        if (changes->list.items[i].diags.error_count)
            return false;
    }
    return true;
}

static void report_unused(const Loader *loader, Str subfolder)
{
    DirEntries entries = {0};
    Str folder = path_join(loader->arena, loader->folder, subfolder);
    os_list_folder(loader->arena, folder, &entries);
    for (size_t i = 0; i < entries.count; i++) {
        Str name = path_join(loader->arena, subfolder, entries.items[i].name);
        if (!str_ends_with_nocase(name, STR(".glsl")) || map_get(&loader->user_sources, name))
            continue;
        diag_file(loader->diags, DIAG_TEMPLATE_UNUSED,
                  path_join(loader->arena, loader->folder, name),
                  "this file replaces no template, and none includes it");
        Suggestion suggestion = {.wanted = name};
        for (size_t k = 0; k < embedded_file_count; k++)
            suggestion_offer(&suggestion, embedded_files[k].name);
        if (suggestion.best.len && !str_equal(suggestion.best, name))
            diag_hint(loader->diags, "did you mean %.*s?", STR_ARG(suggestion.best));
    }
}

static bool add_template(Loader *loader, const EmbeddedFile *file, Changes *changes)
{
    Templates *templates = loader->templates;
    Template *template = list_push(loader->arena, &templates->list);
    template->name = path_without_extension(file->name);
    loader->met_change = false;
    if (!expand_includes(loader->arena, loader->diags, find_source, loader, file->name,
                         &template->source) ||
        loader->failed)
        return false;
    template->is_changed = loader->met_change;
    for (Stage stage = 0; stage < STAGE_COUNT && !template->is_changed; stage++)
        template->stages[stage] = template_stage(loader->arena, file->spirv[stage]);
    if (template->is_changed)
        list_push(loader->arena, &changes->list)->index = templates->list.count - 1;
    return true;
}

const Templates *templates_open(Worker *worker, Diags *diags, Str folder)
{
    Arena *arena = worker->keep;
    FileInfo info;
    if (folder.len && (os_stat(folder, &info) != OS_OK || info.kind != FILE_FOLDER)) {
        diag_file(diags, DIAG_CANNOT_READ, folder, "there is no such folder of templates");
        return NULL;
    }
    Templates *templates = arena_new(arena, Templates);
    Loader loader = {arena, diags, templates, folder};
    Changes changes = {templates};
    for (size_t i = 0; i < embedded_file_count; i++)
        if (embedded_files[i].spirv[STAGE_VERTEX].len &&
            !add_template(&loader, &embedded_files[i], &changes))
            return NULL;
    if (folder.len) {
        report_unused(&loader, STR(""));
        report_unused(&loader, STR("include"));
    }
    parallel_for(worker, changes.list.count, compile_change, &changes);
    return report_changes(diags, &changes) ? templates : NULL;
}

StrList templates_files(const Templates *templates)
{
    return templates->files;
}

const Template *templates_find(const Templates *templates, Str name)
{
    for (size_t i = 0; i < templates->list.count; i++)
        if (str_equal(templates->list.items[i].name, name))
            return &templates->list.items[i];
    return NULL;
}
