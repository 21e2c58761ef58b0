#include "vfs/vpk.h"

#include "base/bytes.h"
#include "base/os.h"
#include "base/path.h"

enum {
    SIGNATURE = 0x55AA1234,
    HEADER_SIZE_1 = 12,
    HEADER_SIZE_2 = 28,
    RECORD_SIZE = 18,
    RECORD_END = 0xFFFF,
    MAX_TREE_MB = 256,
    MAX_ENTRIES = 1000000,
};

typedef struct {
    Arena *arena;
    Diags *diags;
    Vpk *vpk;
    Str rest;
    bool failed;
} TreeReader;

static bool damaged(TreeReader *reader, const char *cause)
{
    reader->failed = true;
    return diag_file(reader->diags, DIAG_BAD_VPK, reader->vpk->path,
                     "its directory is damaged after %zu entries: %s", reader->vpk->entries.count,
                     cause);
}

// False at the end of a list, or after a fault.
static bool next_name(TreeReader *reader, Str *name)
{
    if (reader->failed)
        return false;
    size_t end = str_find_char(reader->rest, '\0');
    if (end == STR_NONE)
        return damaged(reader, "it ends early");
    *name = str_slice(reader->rest, 0, end);
    *name = str_is(*name, " ") ? STR("") : *name;
    reader->rest = str_skip(reader->rest, end + 1);
    return end > 0;
}

static bool read_record(TreeReader *reader, VpkEntry entry)
{
    const char *record = reader->rest.ptr;
    if (reader->rest.len < RECORD_SIZE || reader->rest.len - RECORD_SIZE < load_u16(record + 4))
        return damaged(reader, "it ends early");
    if (load_u16(record + 16) != RECORD_END)
        return damaged(reader, "an entry lacks its end mark");
    if (reader->vpk->entries.count == MAX_ENTRIES ||
        entry.folder.len + entry.stem.len + entry.extension.len > VPK_MAX_PATH) {
        reader->failed = true;
        return diag_file(reader->diags, DIAG_OVER_LIMIT, reader->vpk->path,
                         "it has more than %d entries, or a name longer than %d bytes", MAX_ENTRIES,
                         VPK_MAX_PATH);
    }
    entry.crc = load_u32(record);
    entry.preload = (Str){record + RECORD_SIZE, load_u16(record + 4)};
    entry.part = load_u16(record + 6);
    entry.offset = load_u32(record + 8);
    entry.length = load_u32(record + 12);
    *list_push(reader->arena, &reader->vpk->entries) = entry;
    reader->rest = str_skip(reader->rest, RECORD_SIZE + entry.preload.len);
    return true;
}

static bool read_tree(TreeReader *reader)
{
    VpkEntry entry = {0};
    while (next_name(reader, &entry.extension))
        while (next_name(reader, &entry.folder))
            while (next_name(reader, &entry.stem))
                read_record(reader, entry);
    return !reader->failed;
}

bool is_vpk_path(Str path)
{
    return str_ends_with_nocase(path, STR(".vpk"));
}

Str vpk_directory_path(Arena *arena, Str path)
{
    return str_format(arena, "%.*s_dir.vpk", STR_ARG(path_without_extension(path)));
}

Str vpk_archive_of_part(Arena *arena, Str path)
{
    Str stem = path_without_extension(path);
    size_t digits = 0;
    while (digits < stem.len && ascii_is_digit(stem.ptr[stem.len - 1 - digits]))
        digits++;
    bool is_part = digits >= 3 && digits < stem.len && stem.ptr[stem.len - 1 - digits] == '_';
    return is_part ? str_format(arena, "%.*sdir.vpk", (int)(stem.len - digits), stem.ptr) : STR("");
}

static bool not_an_archive(Arena *arena, Diags *diags, Str path)
{
    Str name = vpk_archive_of_part(arena, path);
    if (name.len) {
        diag_file(diags, DIAG_VPK_PART, path, "this is a numbered part; the archive is %.*s",
                  STR_ARG(name));
        diag_hint(diags, "give that file instead");
    } else {
        diag_file(diags, DIAG_BAD_VPK, path, "it does not start as a VPK does");
        diag_hint(diags, "archives from before mid-2009, and those of Vampire: Bloodlines, are "
                         "other formats; unpack them first");
    }
    return false;
}

static bool load_tree(Arena *arena, Diags *diags, const OsFile *file, Vpk *vpk, Str *bytes)
{
    char header[HEADER_SIZE_1];
    if (os_read_at(file, 0, header, sizeof header) || load_u32(header) != SIGNATURE)
        return not_an_archive(arena, diags, vpk->path);
    vpk->version = load_u32(header + 4);
    if (vpk->version != 1 && vpk->version != 2) {
        diag_file(diags, DIAG_BAD_VPK, vpk->path, "its version is %u, not 1 or 2", vpk->version);
        diag_hint(diags, "other versions are variants, such as Respawn's; unpack it first");
        return false;
    }
    size_t start = vpk->version == 1 ? HEADER_SIZE_1 : HEADER_SIZE_2, size = load_u32(header + 8);
    vpk->data_start = (uint64_t)start + size;
    if (vpk->data_start > file->info.size)
        return diag_file(diags, DIAG_BAD_VPK, vpk->path, "it ends inside its directory");
    char *tree = size <= (size_t)MAX_TREE_MB << 20 ? arena_try_alloc(arena, size) : NULL;
    if (!tree)
        return diag_file(diags, DIAG_OVER_LIMIT, vpk->path,
                         "its directory is larger than %d MiB, or than memory", MAX_TREE_MB);
    OsError error = os_read_at(file, start, tree, size);
    *bytes = (Str){tree, size};
    return !error || diag_cannot_read(diags, vpk->path, error);
}

bool vpk_open(Arena *arena, Diags *diags, Str path, Vpk *vpk)
{
    *vpk = (Vpk){.path = path};
    OsFile file;
    OsError error = os_open(path, &file);
    if (error)
        return diag_cannot_read(diags, path, error);
    Str tree = {0};
    bool is_loaded = load_tree(arena, diags, &file, vpk, &tree);
    os_close(&file); // before the entries are listed, which may run out of memory and not return
    return is_loaded && read_tree(&(TreeReader){arena, diags, vpk, tree});
}

Str vpk_entry_path(Arena *arena, const VpkEntry *entry)
{
    return str_format(arena, "%.*s%s%.*s%s%.*s", STR_ARG(entry->folder),
                      entry->folder.len ? "/" : "", STR_ARG(entry->stem),
                      entry->extension.len ? "." : "", STR_ARG(entry->extension));
}

Str vpk_part_path(Arena *arena, const Vpk *vpk, uint16_t part)
{
    if (part == VPK_EMBEDDED)
        return vpk->path;
    Str name = str_without_suffix_nocase(path_without_extension(vpk->path), STR("_dir"));
    return str_format(arena, "%.*s_%03u%.*s", STR_ARG(name), (unsigned)part,
                      STR_ARG(path_extension(vpk->path)));
}
