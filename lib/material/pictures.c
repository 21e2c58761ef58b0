#include "material/pictures.h"

#include "image/read.h"
#include "vmt/content.h"

#include <stdatomic.h>

enum { BUCKET_COUNT = 1 << 14 };

typedef struct Entry {
    Picture picture;
    Diags diags; // what reading the header said, for each material that names it
    struct Entry *next;
} Entry;

struct Pictures {
    const Vfs *vfs;
    _Atomic(Entry *) buckets[BUCKET_COUNT];
};

Pictures *pictures_new(Arena *arena, const Vfs *vfs)
{
    Pictures *pictures = arena_new(arena, Pictures);
    pictures->vfs = vfs;
    return pictures;
}

const Vfs *pictures_vfs(const Pictures *pictures)
{
    return pictures->vfs;
}

static Entry *read_header(Worker *worker, const VfsFile *file)
{
    Entry *entry = arena_new(worker->keep, Entry);
    entry->picture = (Picture){.name = content_name(file), .file = file};
    entry->diags.arena = worker->keep;

    ArenaMark mark = arena_mark(worker->scratch);
    Str head;
    uint64_t size;
    // Each try reads more, in case a vast file only pretends to need it.
    for (size_t count = IMAGE_PROBE_SIZE;
         vfs_read_prefix(worker, worker->scratch, &entry->diags, file, count, &head, &size) &&
         image_probe(&entry->diags, file->path, head, size, &entry->picture.info) ==
             PROBE_NEEDS_MORE &&
         head.len < size;)
        count *= 32;
    arena_rewind(worker->scratch, mark);
    return entry;
}

static const Entry *find_entry(Worker *worker, Pictures *pictures, const VfsFile *file)
{
    _Atomic(Entry *) *bucket = &pictures->buckets[(uintptr_t)file / 16 % BUCKET_COUNT];
    Entry *head = *bucket, *added = NULL;
    do {
        for (const Entry *entry = head; entry; entry = entry->next)
            if (entry->picture.file == file)
                return entry;
        added = added ? added : read_header(worker, file);
        added->next = head;
    } while (!atomic_compare_exchange_weak(bucket, &head, added));
    return added;
}

void picture_use_whole(TextureUse *use, const Picture *picture)
{
    uint32_t flags = picture->info.flags;
    use->origin = ORIGIN_PICTURES;
    use->name = picture->name;
    use->state = (SamplerState){
        .clamp_u = use->is_cube || (flags & IMAGE_CLAMP_U),
        .clamp_v = use->is_cube || (flags & IMAGE_CLAMP_V),
        .nearest = flags & IMAGE_POINT_SAMPLED,
    };
    for (uint8_t i = 0; i < 4; i++)
        use->channels[i] = (ChannelSource){.picture = picture, .channel = i};
}

static bool has_right_kind(Diags *diags, const VmtParam *param, const TextureUse *use, bool is_cube)
{
    if (is_cube != use->is_cube)
        diag_report(diags, DIAG_WRONG_TEXTURE_KIND, param->value_span,
                    "%.*s needs a %s, and \"%.*s\" is %s", STR_ARG(param->key),
                    use->is_cube ? "cube map" : "flat texture", STR_ARG(use->name),
                    is_cube ? "a cube map" : "flat");
    return is_cube == use->is_cube;
}

bool picture_use(Worker *worker, const ValueReader *reader, Pictures *pictures,
                 const VfsFile *asker, const VmtParam *param, bool is_cube, bool prefer_hdr,
                 TextureUse *use)
{
    TextureName name;
    if (!value_texture(reader, param, prefer_hdr, &name))
        return false;
    *use = (TextureUse){.origin = ORIGIN_MISSING, .name = name.name, .is_cube = is_cube};
    use->state.clamp_u = use->state.clamp_v = is_cube || name.is_engine;
    if (name.is_engine) {
        if (has_right_kind(reader->diags, param, use, str_is(name.name, "env_cubemap")))
            use->origin = ORIGIN_ENGINE;
        return true;
    }

    const VfsFile *file = vfs_find_any(worker, pictures->vfs, asker, name.vtfs, name.pictures);
    if (!file) {
        diag_report(reader->diags, DIAG_MISSING_TEXTURE, param->value_span,
                    "texture \"%.*s\" was not found", STR_ARG(name.name));
        if (reader->diags) {
            Str places =
                vfs_explain_missing(worker, reader->arena, pictures->vfs, asker, name.usual);
            diag_hint(reader->diags, "%.*s", STR_ARG(places));
        }
        return true;
    }
    const Entry *entry = find_entry(worker, pictures, file);
    diags_append(reader->diags, &entry->diags);
    if (entry->diags.error_count)
        diag_report(reader->diags, DIAG_UNREADABLE_TEXTURE, param->value_span,
                    "texture \"%.*s\" cannot be read", STR_ARG(name.name));
    else if (has_right_kind(reader->diags, param, use, entry->picture.info.faces == 6))
        picture_use_whole(use, &entry->picture);
    return true;
}

TextureUse picture_use_cube(Worker *worker, Arena *arena, Diags *diags, Pictures *pictures,
                            const VfsFile *asker, Str name)
{
    ValueReader reader = {arena, diags, DIALECT_COMMON};
    VmtParam param = {.key = STR("env_cubemap"), .value = name};
    TextureUse use = {.origin = ORIGIN_MISSING, .name = name, .is_cube = true};
    picture_use(worker, &reader, pictures, asker, &param, true, false, &use);
    use.sampler = "envmap_texture";
    use.is_srgb = true;
    return use;
}
