// Wherever two things compete here, their real paths decide, so that neither the order of the
// inputs nor the working folder does.
#include "vmt/content.h"

#include "base/path.h"
#include "vfs/vpk.h"
#include "vmt/gameinfo.h"
#include "vmt/scan.h"

#include <stdlib.h>

// Of two files with one name, the lower rank wins. An add-on goes before the game that it borrows
// from, and the roots of -I and --game have a rank each.
enum { RANK_MEMORY, RANK_INPUT, RANK_SEARCHED };

typedef struct {
    ContentMaterial material;
    Str real; // tells one file from another
    size_t rank;
} Candidate;

typedef struct {
    Worker *worker;
    Diags *diags;
    Vfs *vfs;
    const VfsRoot *memory;
    size_t searched_roots; // how many were mounted before the inputs' own
    LIST(Candidate) candidates;
} Opener;

#define SORT(list, compare)                                                                        \
    ((list).count ? qsort((list).items, (list).count, sizeof *(list).items, compare) : (void)0)

Str content_name(const VfsFile *file)
{
    const Str materials = STR("materials/");
    size_t start = str_starts_with(file->name, materials) ? materials.len : 0;
    return path_without_extension(str_skip(file->name, start));
}

// "name.vpk" also stands for "name_dir.vpk".
static OsError probe(const Opener *opener, Str *path, FileInfo *info)
{
    OsError error = vfs_probe(opener->vfs, *path, info);
    if (error != OS_NOT_FOUND || !is_vpk_path(*path))
        return error;
    Str directory = vpk_directory_path(opener->worker->scratch, *path);
    if (vfs_probe(opener->vfs, directory, info) != OS_OK)
        return error;
    *path = directory;
    return OS_OK;
}

static void mount_include(const Opener *opener, Str path)
{
    FileInfo info;
    if (probe(opener, &path, &info) == OS_OK && info.kind == FILE_REGULAR)
        vfs_mount_vpk(opener->vfs, opener->diags, path, LAYOUT_DETECT);
    else
        vfs_mount_folder(opener->vfs, opener->diags, path, LAYOUT_DETECT);
}

static size_t rank_of(const Opener *opener, const VfsRoot *root)
{
    if (!root || vfs_root_place(root) >= opener->searched_roots)
        return RANK_INPUT;
    return root == opener->memory ? RANK_MEMORY : RANK_SEARCHED + vfs_root_place(root);
}

static void add_candidate(Opener *opener, const VfsFile *file, Str real)
{
    Str name = content_name(file);
    Str last = path_name(name);
    if (str_starts_with(file->name, STR("materials/")) && last.len && !str_is(last, ".") &&
        !str_is(last, ".."))
        *list_push(opener->worker->scratch, &opener->candidates) = (Candidate){
            {str_copy(opener->worker->keep, name), file}, real, rank_of(opener, file->root)};
    else
        diag_file(opener->diags, DIAG_NO_MATERIALS, file->path,
                  "its path cannot be the name of a material");
}

// Returns how many there are.
static size_t add_packed(Opener *opener, const VfsRoot *root, Str real)
{
    VfsFiles files = vfs_packed_files(opener->vfs, root);
    size_t count = 0;
    for (size_t i = 0; i < files.count; i++) {
        const VfsFile *file = files.items[i];
        if (!str_ends_with_nocase(file->name, STR(".vmt")))
            continue;
        Arena *scratch = opener->worker->scratch;
        add_candidate(opener, file,
                      str_format(scratch, "%.*s/%.*s", STR_ARG(real),
                                 STR_ARG(vpk_entry_path(scratch, file->entry))));
        count++;
    }
    return count;
}

static int compare_roots(const void *a, const void *b)
{
    const InputRoot *first = *(InputRoot *const *)a, *second = *(InputRoot *const *)b;
    int order = str_compare(first->real, second->real);
    return order ? order : str_compare(first->path, second->path);
}

static void mount_inputs(Opener *opener, Scan *scan)
{
    SORT(scan->roots, compare_roots);
    for (size_t i = 0; i < scan->roots.count; i++) {
        InputRoot *root = scan->roots.items[i];
        root->mounted = (root->is_vpk ? vfs_mount_vpk : vfs_mount_folder)(
            opener->vfs, opener->diags, root->path, root->layout);
        if (root->is_vpk && root->mounted && add_packed(opener, root->mounted, root->real) == 0)
            diag_file(opener->diags, DIAG_NO_MATERIALS, root->path, "the archive has no .vmt file");
    }
}

// Of one file given twice, the longer name is kept: it is the one from the outer folder.
static int compare_files(const void *a, const void *b)
{
    const InputFile *first = a, *second = b;
    int order = str_compare(first->real, second->real);
    if (order == 0 && first->name.len != second->name.len)
        return first->name.len > second->name.len ? -1 : 1;
    return order ? order : str_compare(first->path, second->path);
}

static void add_scanned(Opener *opener, Scan *scan)
{
    SORT(scan->files, compare_files);
    for (size_t i = 0; i < scan->files.count; i++) {
        const InputFile *input = &scan->files.items[i];
        if (i > 0 && str_equal(input->real, input[-1].real))
            continue;
        VfsFile *file = vfs_add_file(opener->vfs, input->root->mounted, input->path, input->name);
        file->is_loose = input->root->layout == LAYOUT_LOOSE;
        add_candidate(opener, file, input->real);
    }
}

// An input that is not on disk may be the name of a material in the -I and --game roots.
static void add_named(Opener *opener, Str input, bool has_other_roots)
{
    Arena *scratch = opener->worker->scratch;
    Str name = vfs_full_name(scratch, input, ".vmt");
    bool may_be_name = has_other_roots && !str_starts_with(input, STR("/")) && !is_vpk_path(input);
    const VfsFile *file = may_be_name ? vfs_find(opener->worker, opener->vfs, NULL, name) : NULL;
    Str real;
    if (file) {
        add_candidate(opener, file, os_real_path(scratch, file->path, &real) ? file->path : real);
        return;
    }
    diag_cannot_read(opener->diags, input, OS_NOT_FOUND);
    if (may_be_name)
        diag_hint(opener->diags, "as a material's name, also %.*s",
                  STR_ARG(vfs_explain_missing(opener->worker, scratch, opener->vfs, NULL, name)));
    else if (!path_extension(input).len)
        diag_hint(opener->diags,
                  "a file needs its extension, and a material's name needs -I or --game");
}

// Within one root the winner is the one that a look-up finds: the last, and so the lower-case one.
static int compare_candidates(const void *a, const void *b)
{
    const Candidate *first = a, *second = b;
    const VfsFile *one = first->material.file, *other = second->material.file;
    int order = str_compare(first->material.name, second->material.name);
    if (order)
        return order;
    if (first->rank != second->rank)
        return first->rank < second->rank ? -1 : 1;
    order = str_compare(first->real, second->real);
    if (one->root != other->root)
        return order;
    return order || !one->entry ? -order
                                : (one->entry < other->entry) - (one->entry > other->entry);
}

static bool are_identical(Worker *worker, const VfsFile *one, const VfsFile *other)
{
    enum { MAX_COMPARED = 1 << 20 };
    ArenaMark mark = arena_mark(worker->scratch);
    Str first, second;
    bool identical = vfs_read(worker, worker->scratch, NULL, one, MAX_COMPARED, &first) &&
                     vfs_read(worker, worker->scratch, NULL, other, MAX_COMPARED, &second) &&
                     str_equal(first, second);
    arena_rewind(worker->scratch, mark);
    return identical;
}

// It is an error only if something is lost that the user did not choose to lose.
static void report_left_out(const Opener *opener, const Candidate *loser, const Candidate *winner)
{
    const VfsFile *file = loser->material.file, *used = winner->material.file;
    const char *excuse = winner->rank != RANK_INPUT && winner->rank < loser->rank
                             ? ", and its root is searched first"
                         : are_identical(opener->worker, file, used) ? ", with the same text"
                                                                     : NULL;
    diag_file(opener->diags, excuse ? DIAG_SHADOWED_MATERIAL : DIAG_DUPLICATE_MATERIAL, file->path,
              "it is left out: %.*s is also the material \"%.*s\"%s", STR_ARG(used->path),
              STR_ARG(winner->material.name), excuse ? excuse : "");
}

static void settle_names(Opener *opener, Content *content)
{
    SORT(opener->candidates, compare_candidates);
    const Candidate *winner = NULL;
    for (size_t i = 0; i < opener->candidates.count; i++) {
        const Candidate *candidate = &opener->candidates.items[i];
        const ContentMaterial *material = &candidate->material;
        if (!winner || !str_equal(material->name, winner->material.name)) {
            winner = candidate;
            *list_push(opener->worker->keep, &content->materials) = *material;
        } else if (material->file != candidate[-1].material.file &&
                   (material->file->entry || !str_equal(candidate->real, candidate[-1].real))) {
            report_left_out(opener, candidate, winner);
        }
    }
}

Content content_open(Worker *worker, Diags *diags, const ContentOptions *options)
{
    Content content = {vfs_create(worker)};
    Opener opener = {worker, diags, content.vfs};
    Arena *scratch = worker->scratch;
    opener.memory = options->memory_count ? vfs_mount_memory(content.vfs, diags, options->memory,
                                                             options->memory_count)
                                          : NULL;
    for (size_t i = 0; i < options->includes.count; i++)
        mount_include(&opener, options->includes.items[i]);
    for (size_t i = 0; i < options->games.count; i++)
        gameinfo_mount(worker, diags, content.vfs, options->games.items[i]);
    opener.searched_roots = vfs_root_count(content.vfs);
    if (opener.memory && add_packed(&opener, opener.memory, STR("")) == 0 &&
        options->inputs.count == 0) {
        diag_file(diags, DIAG_NO_MATERIALS, STR(""), "no file in memory is a material");
        diag_hint(diags, "name each as materials/NAME.vmt");
    }

    StrList inputs = options->inputs, names = {0};
    inputs.items = arena_copy(scratch, inputs.items, inputs.count * sizeof *inputs.items);
    str_sort(inputs.items, inputs.count);
    Scan scan = {scratch, diags, content.vfs};
    for (size_t i = 0; i < inputs.count; i++) {
        Str path = inputs.items[i];
        FileInfo info;
        OsError error = path.len ? probe(&opener, &path, &info) : OS_NOT_FOUND;
        if (error == OS_NOT_FOUND)
            *list_push(scratch, &names) = path;
        else if (error)
            diag_cannot_read(diags, path, error);
        else
            scan_input(&scan, path, &info);
    }
    // Before the inputs' own roots are mounted, where a mistyped path could match by chance.
    for (size_t i = 0; i < names.count; i++)
        add_named(&opener, names.items[i], options->includes.count + options->games.count > 0);
    mount_inputs(&opener, &scan);
    add_scanned(&opener, &scan);
    settle_names(&opener, &content);
    return content;
}
