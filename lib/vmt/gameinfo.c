#include "vmt/gameinfo.h"

#include "base/number.h"
#include "base/path.h"
#include "vfs/vpk.h"
#include "vmt/keyvalues.h"

#include <stdlib.h>

enum { MAX_BYTES = 1 << 20, MAX_SEARCH_PATHS = 1000, MAX_DLC = 99 };

typedef struct {
    Worker *worker;
    Arena *arena;
    Diags *diags;
    Vfs *vfs;
    Str folder, base; // of gameinfo.txt, and of the game's executable
    size_t mounted;
} Game;

static DirEntries list(const Game *game, Str folder)
{
    DirEntries entries;
    FileInfo info;
    vfs_list_folder(game->vfs, folder, &entries, &info);
    return entries;
}

static bool exists(const Game *game, Str path)
{
    FileInfo info;
    return vfs_probe(game->vfs, path, &info) == OS_OK;
}

// Joins a path written for Windows, where case does not matter, to a folder on this disk.
static Str resolve(const Game *game, Str folder, Str location)
{
    while (location.len) {
        Str part = str_next(&location, '/');
        if (part.len == 0 || str_is(part, "."))
            continue;
        Str path = path_join(game->arena, folder, part);
        DirEntries entries = exists(game, path) ? (DirEntries){0} : list(game, folder);
        for (size_t i = 0; i < entries.count; i++)
            if (str_equal_nocase(entries.items[i].name, part))
                path = path_join(game->arena, folder, entries.items[i].name);
        folder = path;
        if (location.len && !exists(game, folder))
            return path_join(game->arena, folder, location);
    }
    return folder;
}

static void mount_vpk(Game *game, Str path)
{
    game->mounted += vfs_mount_vpk(game->vfs, game->diags, path, LAYOUT_GAME) != NULL;
}

// Left 4 Dead and later games mount pak01 in each folder without listing it.
static bool mount_pak01(Game *game, Str folder)
{
    Str path = path_join(game->arena, folder, STR("pak01_dir.vpk"));
    bool found = exists(game, path);
    if (found)
        mount_vpk(game, path);
    return found;
}

static void mount_folder(Game *game, Str path)
{
    FileInfo info;
    if (vfs_probe(game->vfs, path, &info) != OS_OK || info.kind != FILE_FOLDER)
        return; // games list folders, such as download, that they make when they need them
    mount_pak01(game, path);
    game->mounted += vfs_mount_folder(game->vfs, game->diags, path, LAYOUT_GAME) != NULL;
}

// The same games put `update` and then NAME_dlcN, newest first, ahead of everything.
static void mount_updates(Game *game)
{
    Str real;
    if (!exists(game, path_join(game->arena, game->folder, STR("pak01_dir.vpk"))) ||
        os_real_path(game->arena, game->folder, &real) != OS_OK)
        return;
    mount_folder(game, path_join(game->arena, game->base, STR("update")));
    StrList dlc = {0};
    while (dlc.count < MAX_DLC) {
        Str name = str_format(game->arena, "%.*s_dlc%zu", STR_ARG(path_name(real)), dlc.count + 1);
        Str path = path_join(game->arena, game->base, name);
        if (!exists(game, path))
            break;
        *list_push(game->arena, &dlc) = path;
    }
    while (dlc.count > 0)
        mount_folder(game, dlc.items[--dlc.count]);
}

static bool matches_wildcard(Str pattern, Str name)
{
    size_t p = 0, n = 0, star = STR_NONE, retry = 0;
    while (n < name.len) {
        if (p < pattern.len && pattern.ptr[p] == '*') {
            star = ++p;
            retry = n;
        } else if (p < pattern.len && (pattern.ptr[p] == '?' ||
                                       ascii_lower(pattern.ptr[p]) == ascii_lower(name.ptr[n]))) {
            p++;
            n++;
        } else if (star != STR_NONE) {
            p = star;
            n = ++retry;
        } else {
            return false;
        }
    }
    while (p < pattern.len && pattern.ptr[p] == '*')
        p++;
    return p == pattern.len;
}

static int compare_without_case(const void *a, const void *b)
{
    Str first = ((const DirEntry *)a)->name, second = ((const DirEntry *)b)->name;
    for (size_t i = 0; i < MIN(first.len, second.len); i++) {
        int order = (uint8_t)ascii_lower(first.ptr[i]) - (uint8_t)ascii_lower(second.ptr[i]);
        if (order)
            return order;
    }
    return first.len != second.len ? (first.len < second.len ? -1 : 1) : str_compare(first, second);
}

static bool is_numbered_part(const Game *game, Str path)
{
    Str archive = vpk_archive_of_part(game->arena, path);
    return archive.len && exists(game, archive);
}

static void mount_matches(Game *game, Str folder, Str pattern)
{
    DirEntries entries = list(game, folder);
    entries.items = arena_copy(game->arena, entries.items, entries.count * sizeof *entries.items);
    qsort(entries.items, entries.count, sizeof *entries.items, compare_without_case);
    for (size_t i = 0; i < entries.count; i++) {
        const DirEntry *entry = &entries.items[i];
        if (entry->name.ptr[0] == '.' || !matches_wildcard(pattern, entry->name))
            continue;
        Str path = path_join(game->arena, folder, entry->name);
        if (entry->kind == FILE_FOLDER)
            mount_folder(game, path);
        else if (is_vpk_path(path) && !is_numbered_part(game, path))
            mount_vpk(game, path);
    }
}

static void mount_location(Game *game, Str start, Str location)
{
    Str name = path_name(location);
    if (str_find_char(name, '*') != STR_NONE || str_find_char(name, '?') != STR_NONE) {
        mount_matches(game, resolve(game, start, path_folder(location)), name);
        return;
    }
    Str path = resolve(game, start, location);
    if (!is_vpk_path(path)) {
        mount_folder(game, path);
        return;
    }
    if (!exists(game, path))
        path = resolve(game, start, vpk_directory_path(game->arena, location));
    if (exists(game, path))
        mount_vpk(game, path);
}

static bool take_prefix(Str *text, Str prefix)
{
    bool found = str_starts_with_nocase(*text, prefix);
    *text = str_skip(*text, found ? prefix.len : 0);
    return found;
}

static Str read_install_folder(const Game *game, Str manifest)
{
    const VfsFile *file = vfs_add_file(game->vfs, NULL, manifest, STR(""));
    Str bytes;
    if (!vfs_read(game->worker, game->arena, NULL, file, MAX_BYTES, &bytes))
        return STR("");
    KvFile parsed = kv_parse(game->arena, NULL, file->path, bytes, DIALECT_COMMON);
    const KvNode *name = kv_find(parsed.root, "installdir");
    return name ? name->value : STR("");
}

// The folder of a Steam app, if it is in the same library as the game; or else empty. A mod is in
// steamapps/sourcemods/MOD, or in steamapps/common/GAME/MOD, or one folder further down.
static Str find_app(const Game *game, Str id)
{
    int64_t number;
    if (!number_parse_int(id, &number))
        return STR("");
    Str name = str_format(game->arena, "appmanifest_%.*s.acf", STR_ARG(id)), library = game->base;
    for (int up = 0; up < 3; up++) {
        library = path_parent(game->arena, library);
        Str manifest = path_join(game->arena, library, name);
        Str folder = exists(game, manifest) ? read_install_folder(game, manifest) : STR("");
        if (folder.len)
            return resolve(game, path_join(game->arena, library, STR("common")), folder);
    }
    return STR("");
}

static void mount_search_path(Game *game, const KvNode *node)
{
    char *slashed = arena_copy(game->arena, node->value.ptr, node->value.len);
    for (size_t i = 0; i < node->value.len; i++)
        slashed[i] = slashed[i] == '\\' ? '/' : slashed[i];
    Str location = {slashed, node->value.len};

    if (take_prefix(&location, STR("|gameinfo_path|"))) {
        mount_location(game, game->folder, location);
        return;
    }
    if (take_prefix(&location, STR("|appid_"))) {
        Str id = str_next(&location, '|'), app = find_app(game, id);
        if (app.len)
            mount_location(game, app, location);
        else
            diag_report(game->diags, DIAG_SEARCH_PATH, node->value_span,
                        "\"%.*s\" is left out: app %.*s is not in this game's Steam library",
                        STR_ARG(node->value), STR_ARG(id));
        return;
    }
    take_prefix(&location, STR("|all_source_engine_paths|"));
    if (str_starts_with(location, STR("|")) || str_is(str_slice(location, 1, 2), ":"))
        diag_report(game->diags, DIAG_SEARCH_PATH, node->value_span,
                    "\"%.*s\" is left out: it has a drive, or an unknown prefix",
                    STR_ARG(node->value));
    else
        mount_location(game, str_starts_with(location, STR("/")) ? STR("/") : game->base, location);
}

static bool is_for_game(Str ids)
{
    while (ids.len)
        if (str_is_nocase(str_trim(str_next(&ids, '+')), "game"))
            return true;
    return false;
}

// A path with a space and no quotes, or a missing quote, swaps keys and values from there on.
static void check_step(const Game *game, const KvNode *paths)
{
    for (const KvNode *node = paths->children; node; node = node->next) {
        Span key = node->key_span, value = node->value_span;
        Str pair = str_slice(key.source->text, key.offset, value.offset + value.length);
        if (node->is_block || (value.offset != key.offset && str_find_char(pair, '\n') == STR_NONE))
            continue;
        diag_report(
            game->diags, DIAG_SEARCH_PATH, key,
            "this is read as a key with no path on its line, so paths from here on may be lost");
        diag_hint(game->diags, "a path with a space in it needs a quote at each end");
        return;
    }
}

static const KvNode *read_search_paths(const Game *game, Str path)
{
    Str bytes;
    if (!exists(game, path)) {
        diag_file(game->diags, DIAG_BAD_GAMEINFO, path, "there is no such file");
        return NULL;
    }
    const VfsFile *file = vfs_add_file(game->vfs, NULL, path, STR(""));
    if (!vfs_read(game->worker, game->arena, game->diags, file, MAX_BYTES, &bytes))
        return NULL;
    // The file is the game's and not the user's, so its slips are shown only if they matter.
    Diags slips = {.arena = game->diags ? game->diags->arena : game->arena};
    KvFile parsed = kv_parse(game->arena, &slips, file->path, bytes, DIALECT_COMMON);
    const KvNode *paths = kv_find(kv_find(parsed.root, "FileSystem"), "SearchPaths");
    if (!paths) {
        diags_append(game->diags, &slips);
        diag_file(game->diags, DIAG_BAD_GAMEINFO, path, "it has no FileSystem { SearchPaths }");
    }
    return paths;
}

void gameinfo_mount(Worker *worker, Diags *diags, Vfs *vfs, Str path)
{
    Game game = {worker, worker->scratch, diags, vfs, .folder = path};
    FileInfo info;
    if (vfs_probe(vfs, path, &info) == OS_OK && info.kind == FILE_REGULAR)
        game.folder = path_folder(path);
    else
        path = resolve(&game, path, STR("gameinfo.txt"));
    game.base = path_parent(game.arena, game.folder);
    const KvNode *paths = read_search_paths(&game, path);
    if (!paths)
        return;
    check_step(&game, paths);
    mount_updates(&game);
    size_t count = 0;
    for (const KvNode *node = paths->children; node; node = node->next) {
        if (++count > MAX_SEARCH_PATHS) {
            diag_report(diags, DIAG_OVER_LIMIT, node->key_span,
                        "there are more than %d search paths", MAX_SEARCH_PATHS);
            return;
        }
        if (node->value.len && is_for_game(node->key))
            mount_search_path(&game, node);
    }
    if (game.mounted == 0)
        diag_report(diags, DIAG_SEARCH_PATH, paths->key_span, "none of the game's paths exists");
}
