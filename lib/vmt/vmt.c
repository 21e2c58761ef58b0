// Follows a material through the files that it names: #base, patches and $fallbackmaterial.
#include "vmt/vmt.h"

#include "base/path.h"
#include "vmt/flatten.h"
#include "vmt/merge.h"

// The last two are for all the files of one material together.
enum { MAX_DEPTH = 16, MAX_FILES = 64, MAX_BYTES = 4 << 20 };

typedef struct {
    Worker *worker;
    Arena *arena;
    Diags *diags;
    const VmtOptions *options;
    const VfsFile *chain[MAX_DEPTH + 1]; // the material, what it includes, what that includes...
    size_t depth, files, bytes;
} Loader;

static KvNode *load_tree(Loader *loader, bool is_included);

static const VfsFile *current_file(const Loader *loader)
{
    return loader->chain[loader->depth];
}

static const VfsFile *find(const Loader *loader, Str name)
{
    return vfs_find(loader->worker, loader->options->vfs, current_file(loader), name);
}

static void report_missing(const Loader *loader, DiagId id, Span span, Str written, Str name)
{
    if (vfs_clean_name(loader->arena, name).len == 0) {
        diag_report(loader->diags, id, span, "\"%.*s\" is not a file inside the content roots",
                    STR_ARG(written));
        return;
    }
    diag_report(loader->diags, id, span, "cannot find \"%.*s\"", STR_ARG(written));
    Str hint = vfs_explain_missing(loader->worker, loader->arena, loader->options->vfs,
                                   current_file(loader), name);
    diag_hint(loader->diags, "%.*s", STR_ARG(hint));
}

// Makes `file`, which is named at `span`, the current one.
static bool enter(Loader *loader, const VfsFile *file, Span span)
{
    for (size_t i = 0; i <= loader->depth; i++) {
        if (loader->chain[i]->root == file->root && str_equal(loader->chain[i]->name, file->name)) {
            diag_report(loader->diags, DIAG_INCLUDE_CYCLE, span, "this leads back to %.*s",
                        STR_ARG(file->path));
            return false;
        }
    }
    if (loader->depth == MAX_DEPTH || ++loader->files > MAX_FILES) {
        diag_report(loader->diags, DIAG_OVER_LIMIT, span,
                    "files are included more than %d deep, or more than %d in all", MAX_DEPTH,
                    MAX_FILES);
        return false;
    }
    loader->chain[++loader->depth] = file;
    return true;
}

// The cause of a failure is reported in the other file, so the material's own gets a message too.
static KvNode *load_named(Loader *loader, const VfsFile *file, Span span, bool is_included)
{
    if (!enter(loader, file, span))
        return NULL;
    KvNode *tree = load_tree(loader, is_included);
    if (!tree && loader->depth == 1) {
        diag_report(loader->diags, DIAG_MISSING_INCLUDE, span, "%.*s cannot be loaded",
                    STR_ARG(file->path));
        diag_hint(loader->diags, "mend the error that is reported for it, or for what it includes");
    }
    loader->depth--;
    return tree;
}

static bool merge_bases(Loader *loader, KvNode *tree, const KvNode *bases)
{
    for (const KvNode *line = bases; line; line = line->next) {
        Str name =
            str_format(loader->arena, "%.*s/%.*s", STR_ARG(path_folder(current_file(loader)->name)),
                       STR_ARG(line->value));
        const VfsFile *file = find(loader, name);
        if (!file) {
            report_missing(loader, DIAG_MISSING_BASE, line->value_span, line->value, name);
            continue;
        }
        KvNode *base = load_named(loader, file, line->value_span, false);
        if (!base)
            return false;
        kv_merge(loader->arena, loader->diags, tree, base, MERGE_BASE);
    }
    return true;
}

static const VfsFile *find_include(const Loader *loader, const KvNode *include)
{
    const VfsFile *file = find(loader, include->value);
    if (file)
        return file;
    Str meant = vfs_full_name(loader->arena, include->value, ".vmt");
    file = find(loader, meant);
    if (!file) {
        report_missing(loader, DIAG_MISSING_INCLUDE, include->value_span, include->value, meant);
        return NULL;
    }
    bool mends = loader->options->dialect == DIALECT_COMMON;
    diag_report(loader->diags, mends ? DIAG_INCLUDE_PATH : DIAG_MISSING_INCLUDE,
                include->value_span, "the game needs the full path, and would not find \"%.*s\"",
                STR_ARG(include->value));
    diag_hint(loader->diags, "write \"%.*s\"", STR_ARG(meant));
    return mends ? file : NULL;
}

static KvNode *apply_patch(Loader *loader, const KvNode *patch)
{
    const KvNode *include = kv_find(patch, "include");
    KvNode *insert = kv_find(patch, "insert"), *replace = kv_find(patch, "replace");
    if (!include || include->value.len == 0) {
        diag_report(loader->diags, DIAG_MISSING_INCLUDE, patch->key_span,
                    "the patch names no material to include");
        return NULL;
    }
    for (const KvNode *node = patch->children; node; node = node->next)
        if (node != include && node != insert && node != replace)
            diag_report(loader->diags, node->is_block ? DIAG_IGNORED_BLOCK : DIAG_OUTSIDE_PATCH,
                        node->key_span,
                        "%.*s is ignored: a patch reads one include, one insert and one replace",
                        STR_ARG(node->key));
    const VfsFile *file = find_include(loader, include);
    KvNode *tree = file ? load_named(loader, file, include->value_span, true) : NULL;
    if (tree && insert)
        kv_merge(loader->arena, loader->diags, tree, insert, MERGE_INSERT);
    if (tree && replace)
        kv_merge(loader->arena, loader->diags, tree, replace, MERGE_REPLACE);
    return tree;
}

static KvNode *load_tree(Loader *loader, bool is_included)
{
    const VfsFile *file = current_file(loader);
    Str bytes;
    if (!vfs_read(loader->worker, loader->arena, loader->diags, file, MAX_BYTES - loader->bytes,
                  &bytes))
        return NULL;
    loader->bytes += bytes.len;
    KvFile parsed =
        kv_parse(loader->arena, loader->diags, file->path, bytes, loader->options->dialect);
    if (!parsed.root || !merge_bases(loader, parsed.root, parsed.bases))
        return NULL;
    if (!str_equal_nocase(parsed.root->key, STR("patch")))
        return parsed.root;
    if (is_included)
        diag_report(loader->diags, DIAG_NESTED_PATCH, parsed.root->key_span,
                    "this patch is included by another, %.*s",
                    STR_ARG(loader->chain[loader->depth - 1]->path));
    return apply_patch(loader, parsed.root);
}

static bool enter_fallback(Loader *loader, const VmtParam *fallback)
{
    Str name = vfs_full_name(loader->arena, fallback->value, ".vmt");
    const VfsFile *file = find(loader, name);
    if (!file)
        report_missing(loader, DIAG_MISSING_INCLUDE, fallback->value_span, fallback->value, name);
    return file && enter(loader, file, fallback->value_span);
}

bool vmt_load(Worker *worker, Arena *arena, Diags *diags, const VmtOptions *options,
              const VfsFile *file, Vmt *vmt)
{
    Loader loader = {worker, arena, diags, options, {file}};
    *vmt = (Vmt){0};
    for (;;) {
        const KvNode *tree = load_tree(&loader, false);
        if (!tree)
            return false;
        const VmtParam *fallback = vmt_flatten(arena, diags, &options->machine, tree, vmt);
        vmt->is_conditional |= loader.depth > 0;
        if (!fallback)
            return true;
        if (!enter_fallback(&loader, fallback))
            return false;
    }
}

const VmtParam *vmt_find(const Vmt *vmt, const char *key)
{
    Str wanted = str_from(key);
    for (size_t i = 0; i < vmt->params.count; i++)
        if (str_equal(vmt->params.items[i].key, wanted))
            return &vmt->params.items[i];
    return NULL;
}
