#include "vmt/scan.h"

#include "base/path.h"
#include "vfs/vpk.h"

enum {
    MAX_DEPTH = 200,
    MAX_VISITS = 100, // to one folder through links, which could otherwise multiply without end
};

// A folder, and where it lies in its content root.
typedef struct {
    Str path, real;
    Str name;      // "materials/models"
    Str root_path; // of the folder that holds materials/, or stands in for it
    bool is_loose; // outside any materials/
} Place;

typedef struct {
    int count;
    bool is_open; // the walk is inside it now
} Visits;

typedef struct {
    Scan *scan;
    Map visits; // by device and inode
    Str passed; // a VPK or a pack's materials/, which are read only if they are named
} Walk;

static bool is_materials(Str name)
{
    return str_equal_nocase(name, STR("materials"));
}

static bool is_vmt(Str name)
{
    return name.len > 4 && str_ends_with_nocase(name, STR(".vmt"));
}

static Str real_path(const Scan *scan, Str path)
{
    Str real;
    return os_real_path(scan->arena, path, &real) == OS_OK ? real : path;
}

static InputRoot *add_root(Scan *scan, Str path, RootLayout layout)
{
    Str key = str_format(scan->arena, "%d%.*s", (int)layout, STR_ARG(path));
    InputRoot *root = map_get(&scan->roots_by_path, key);
    if (!root) {
        root = arena_new(scan->arena, InputRoot);
        *root = (InputRoot){path, real_path(scan, path), .layout = layout};
        map_put(scan->arena, &scan->roots_by_path, key, root);
        *list_push(scan->arena, &scan->roots) = root;
    }
    return root;
}

static InputRoot *place_root(Scan *scan, const Place *place)
{
    return add_root(scan, place->root_path, place->is_loose ? LAYOUT_LOOSE : LAYOUT_GAME);
}

static void add_file(Scan *scan, const Place *place, InputRoot *root, Str name)
{
    Arena *arena = scan->arena;
    *list_push(arena, &scan->files) = (InputFile){
        .path = path_join(arena, place->path, name),
        .real = path_join(arena, place->real, name),
        .name = path_join(arena, place->name, name),
        .root = root,
    };
}

// The part of `path` from its materials/ on, or "". Of several it is the innermost, except that
// ports of models often keep a folder of that name below materials/models/.
static Str from_materials(Str path)
{
    Str found = STR("");
    for (Str rest = path; rest.len;) {
        Str here = rest, part = str_next(&rest, '/');
        if (str_is(part, ".."))
            found = STR("");
        else if (is_materials(part) && !str_starts_with_nocase(found, STR("materials/models/")))
            found = here;
    }
    return found;
}

static Str without_end_slashes(Str path)
{
    while (path.len > 1 && path.ptr[path.len - 1] == '/')
        path.len--;
    return path;
}

// The root's path is made from the one that the user gave, so it is absolute only if that was.
static Place locate(const Scan *scan, Str folder)
{
    Place place = {folder, real_path(scan, folder), from_materials(folder), folder};
    Str real_name = from_materials(place.real);
    if (place.name.len && real_name.len <= place.name.len) {
        place.root_path = without_end_slashes(str_slice(folder, 0, folder.len - place.name.len));
    } else if (real_name.len) {
        place.name = real_name;
        for (Str rest = real_name; rest.len; str_next(&rest, '/')) {
            Str up = path_join(scan->arena, place.root_path, STR(".."));
            Str shorter = path_parent(scan->arena, place.root_path);
            bool same = str_equal(real_path(scan, up), real_path(scan, shorter));
            place.root_path = same ? shorter : up;
        }
    } else {
        place.name = STR("materials");
        place.is_loose = true;
    }
    return place;
}

static bool has_folder(const DirEntries *entries, const char *name)
{
    for (size_t i = 0; i < entries->count; i++)
        if (entries->items[i].kind == FILE_FOLDER && str_is_nocase(entries->items[i].name, name))
            return true;
    return false;
}

static Visits *visits_of(Walk *walk, const FileInfo *info)
{
    Arena *arena = walk->scan->arena;
    const uint64_t identity[] = {info->device, info->inode};
    Str key = {arena_copy(arena, identity, sizeof identity), sizeof identity};
    Visits *visits = map_get(&walk->visits, key);
    if (!visits) {
        visits = arena_new(arena, Visits);
        map_put(arena, &walk->visits, key, visits);
    }
    return visits;
}

static void walk_folder(Walk *walk, const Place *place, int depth, bool is_linked);

static bool contains_path(Str outer, Str inner)
{
    return str_starts_with(inner, outer) &&
           (inner.len == outer.len || outer.len == 1 || inner.ptr[outer.len] == '/');
}

static void walk_child(Walk *walk, const Place *place, const DirEntry *entry, int depth,
                       bool is_linked)
{
    Scan *scan = walk->scan;
    Place child = *place;
    child.path = path_join(scan->arena, place->path, entry->name);
    child.real = path_join(scan->arena, place->real, entry->name);
    child.name = path_join(scan->arena, place->name, entry->name);
    if (entry->is_link && contains_path(real_path(scan, child.path), real_path(scan, place->path)))
        return;
    // The input itself may be a project that is kept somewhere below a folder named materials.
    bool may_be_project =
        place->is_loose || (depth == 0 && !is_materials(path_name(place->name)) &&
                            !str_starts_with_nocase(place->name, STR("materials/models")));
    if (may_be_project && is_materials(entry->name)) {
        child = (Place){child.path, real_path(scan, child.path), entry->name, place->path};
        place_root(scan, &child); // even with no VMT, it may have the others' textures
    }
    walk_folder(walk, &child, depth + 1, is_linked || entry->is_link);
}

static void walk_folder(Walk *walk, const Place *place, int depth, bool is_linked)
{
    Scan *scan = walk->scan;
    DirEntries entries;
    FileInfo info;
    OsError error = vfs_list_folder(scan->vfs, place->path, &entries, &info);
    if (error || depth > MAX_DEPTH) {
        diag_file(
            scan->diags, error ? DIAG_CANNOT_READ : DIAG_OVER_LIMIT, place->path,
            "cannot list it: %.*s",
            STR_ARG(error ? os_error_text(scan->arena, error) : STR("it is nested too deeply")));
        return;
    }
    Visits *visits = visits_of(walk, &info);
    if (visits->is_open)
        return;
    if (is_linked && ++visits->count > MAX_VISITS) {
        if (visits->count == MAX_VISITS + 1)
            diag_file(scan->diags, DIAG_OVER_LIMIT, place->path,
                      "links lead to this folder by more than %d paths", MAX_VISITS);
        return;
    }
    visits->is_open = true;
    bool is_pack = depth > 0 && has_folder(&entries, ".vmtc"); // -t source writes its materials/
    InputRoot *root = NULL;
    for (size_t i = 0; i < entries.count; i++) {
        const DirEntry *entry = &entries.items[i];
        if (entry->name.ptr[0] == '.')
            continue;
        if (entry->kind == FILE_FOLDER && !(is_pack && is_materials(entry->name))) {
            walk_child(walk, place, entry, depth, is_linked);
        } else if (is_vmt(entry->name)) {
            root = root ? root : place_root(scan, place);
            add_file(scan, place, root, entry->name);
        } else if (entry->kind == FILE_FOLDER || is_vpk_path(entry->name)) {
            walk->passed = path_join(scan->arena, place->path, entry->name);
        }
    }
    visits->is_open = false;
}

static void scan_folder(Scan *scan, Str path)
{
    Walk walk = {scan};
    Place place = locate(scan, without_end_slashes(path));
    size_t files_before = scan->files.count;
    size_t errors_before = scan->diags ? scan->diags->error_count : 0;
    walk_folder(&walk, &place, 0, false);
    if (scan->files.count > files_before ||
        (scan->diags && scan->diags->error_count > errors_before))
        return;
    diag_file(scan->diags, DIAG_NO_MATERIALS, path,
              "there is no .vmt file in this folder or below");
    if (walk.passed.len)
        diag_hint(scan->diags,
                  "an archive, or a folder that vmtc writes to, is read only if it is named: %.*s",
                  STR_ARG(walk.passed));
}

// A shell's wildcard gives many files of one folder, and locating that is dear.
static void scan_file(Scan *scan, Str path)
{
    Place *place = map_get(&scan->places_by_path, path_folder(path));
    if (!place) {
        place = arena_new(scan->arena, Place);
        *place = locate(scan, path_folder(path));
        map_put(scan->arena, &scan->places_by_path, place->path, place);
    }
    add_file(scan, place, place_root(scan, place), path_name(path));
}

void scan_input(Scan *scan, Str path, const FileInfo *info)
{
    if (info->kind == FILE_FOLDER) {
        scan_folder(scan, path);
    } else if (is_vpk_path(path)) {
        add_root(scan, path, LAYOUT_DETECT)->is_vpk = true;
    } else if (is_vmt(path_name(path))) {
        scan_file(scan, path);
    } else {
        diag_file(scan->diags, DIAG_NO_MATERIALS, path, "it is not a .vmt file, a VPK or a folder");
    }
}
