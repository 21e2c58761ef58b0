// Words for a name that was not found. A big add-on misses thousands, so each must be cheap.
#include "base/path.h"
#include "vfs/index.h"

enum {
    ROOTS_SHOWN = 6,
    NEIGHBOURS = 512, // names tried on each side of where the wanted one would sort
    MAX_COMPARED = 24,
};

static size_t sorted_place(const Index *index, Str name)
{
    size_t low = 0, high = index->names.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (str_compare(index->names.items[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_material(Str name)
{
    return str_ends_with_nocase(name, STR(".vmt"));
}

// Works outwards from the wanted name's place, since a near name mostly sorts near.
static Str nearest_name(const Index *index, Str wanted, bool is_folder)
{
    Suggestion suggestion = {.wanted = is_folder ? wanted : path_without_extension(wanted)};
    size_t place = sorted_place(index, wanted), compared = 0;
    size_t reach = MIN(NEIGHBOURS, MAX(place, index->names.count - place));
    Str nearest = {0};
    for (size_t step = 0; step < 2 * reach && compared < MAX_COMPARED; step++) {
        size_t i = step % 2 ? place - 1 - step / 2 : place + step / 2; // may wrap below 0
        if (i >= index->names.count)
            continue;
        const IndexName *other = &index->names.items[i];
        if (other->is_folder != is_folder || !suggestion_may_take(&suggestion, other->letters) ||
            is_material(other->name) != is_material(wanted))
            continue;
        compared++;
        suggestion_offer(&suggestion,
                         is_folder ? other->name : path_without_extension(other->name));
        if (suggestion.best.ptr == other->name.ptr)
            nearest = other->name;
    }
    return nearest;
}

// Follows `name`, mending one part of it at most. Notes a folder on the way that was unreadable.
static Str nearest_path(Worker *worker, Arena *arena, const Vfs *vfs, Str name,
                        const Folder **unreadable)
{
    View *view = vfs->top;
    for (Str rest = name; rest.len;) {
        Str part = str_next(&rest, '/');
        const Index *index = view_index(worker, view);
        *unreadable = index->unreadable ? index->unreadable : *unreadable;
        view = rest.len ? map_get(&index->views, part) : NULL;
        Str other = view ? STR("") : nearest_name(index, part, rest.len > 0);
        if (other.len) {
            size_t start = (size_t)(part.ptr - name.ptr);
            return str_join(arena, str_slice(name, 0, start), other,
                            str_skip(name, start + part.len));
        }
        if (!view)
            break;
    }
    return STR("");
}

static void append_root(Buf *buf, const VfsRoot *root, size_t place)
{
    buf_append(buf, place ? STR(", ") : STR(" in "));
    buf_append(buf, root->path.len ? root->path : STR("."));
}

static void append_roots(Buf *buf, const Vfs *vfs, const VfsRoot *home)
{
    size_t shown = 0;
    if (home)
        append_root(buf, home, shown++);
    for (size_t i = 0; i < vfs->roots.count && shown < ROOTS_SHOWN; i++)
        if (vfs->roots.items[i] != home)
            append_root(buf, vfs->roots.items[i], shown++);
    if (shown < vfs->roots.count)
        buf_format(buf, " and %zu more", vfs->roots.count - shown);
}

Str vfs_explain_missing(Worker *worker, Arena *arena, const Vfs *vfs, const VfsFile *asker,
                        Str name)
{
    name = as_clean_name(arena, name);
    Buf buf = {.arena = arena};
    buf_append(&buf, STR("looked for "));
    buf_append(&buf, name);
    append_roots(&buf, vfs, asker ? asker->root : NULL);

    const Folder *unreadable = NULL;
    Str nearest = nearest_path(worker, arena, vfs, name, &unreadable);
    if (str_starts_with(name, STR("materials/materials/")))
        buf_append(&buf, STR("; a name should leave out \"materials/\""));
    else if (find_matches(&(Finder){worker, vfs}, nearest))
        buf_format(&buf, "; did you mean %.*s?", STR_ARG(nearest));
    else if (unreadable)
        buf_format(&buf, "; %.*s cannot be listed", STR_ARG(unreadable->path));
    else
        buf_append(&buf, STR("; add other content with -I or --game"));
    return buf_str(&buf);
}
