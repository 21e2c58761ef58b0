// vmtc_find: from a query to a variant, which is described and read only the first time.
#include "api/variant.h"
#include "vfs/vfs.h"

ASSERT_SAME(VMTC_ANY, PACK_ANY);
_Static_assert(sizeof(vmtc_query) == SIZE_UP_TO(vmtc_query, reserved), "it ends in padding");

typedef struct {
    vmtc_query query;
    const vmtc_variant **found;
} Search;

static bool look_up(Arena *scratch, const Pack *pack, const vmtc_query *query, VariantId *id)
{
    id->target = query->target ? pack_target(pack, str_from(query->target)) : pack->targets.items;
    if (!id->target || !pack->targets.count)
        return false;
    if (query->key) {
        id->program = pack_program_by_key(pack, str_from(query->key));
    } else {
        Str name = vfs_clean_name(scratch, str_from(query->material));
        PackAxes axes = {query->lights, query->fog, query->skinning};
        id->material = pack_material(pack, name, id->target);
        id->program = id->material ? pack_program(id->material, axes) : NULL;
    }
    return id->program && pack_stages(pack, id->program, id->target)->vertex;
}

static bool read_shader(vmtc_pack *handle, Diags *diags, const PackFile *file, vmtc_bytes *bytes)
{
    Arena *keep = handle->worker->keep;
    Str *held = map_get(&handle->shaders, file->path), content;
    if (!held) {
        if (!handle_read(handle, handle->worker->scratch, diags, file, &content))
            return false;
        held = arena_new(keep, Str);
        *held = str_copy(keep, content);
        map_put(keep, &handle->shaders, file->path, held);
    }
    *bytes = (vmtc_bytes){held->ptr, held->len};
    return true;
}

static Str id_bytes(const VariantId *id)
{
    return (Str){(const char *)id, sizeof *id};
}

static Variant *load_variant(vmtc_pack *handle, Diags *diags, VariantId id)
{
    const PackStages *stages = pack_stages(handle->pack, id.program, id.target);
    vmtc_bytes vertex, fragment;
    if (!read_shader(handle, diags, stages->vertex, &vertex) ||
        !read_shader(handle, diags, stages->fragment, &fragment))
        return NULL;
    Variant *variant = variant_new(handle, id);
    variant->view.vertex = vertex;
    variant->view.fragment = fragment;
    map_put(handle->worker->keep, &handle->variants, id_bytes(&variant->id), variant);
    return variant;
}

static vmtc_status find(vmtc_pack *handle, Diags *diags, void *context)
{
    const Search *search = context;
    VariantId id = {0};
    if (!look_up(handle->worker->scratch, handle->pack, &search->query, &id))
        return VMTC_NOT_FOUND;
    const Variant *variant = map_get(&handle->variants, id_bytes(&id));
    if (!variant && !(variant = load_variant(handle, diags, id)))
        return VMTC_FAILED;
    *search->found = &variant->view;
    return VMTC_OK;
}

static bool is_within(int value, int most)
{
    return value >= VMTC_ANY && value <= most;
}

static bool is_sound(const vmtc_query *query)
{
    return !query->material != !query->key && is_within(query->lights, 4) &&
           is_within(query->fog, 1) && is_within(query->skinning, 1) && !query->reserved;
}

vmtc_status vmtc_find(vmtc_pack *pack, const vmtc_query *query, const vmtc_variant **variant)
{
    if (!variant)
        return VMTC_BAD_CALL;
    *variant = NULL;
    Search search = {.found = variant};
    if (!copy_sized(&search.query, sizeof search.query, query, SIZE_UP_TO(vmtc_query, reserved)) ||
        !is_sound(&search.query))
        return VMTC_BAD_CALL;
    return pack ? handle_call(pack, find, &search) : VMTC_NOT_FOUND;
}
