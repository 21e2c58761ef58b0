// Opening and closing a pack, and listing what it holds.
#include "api/handle.h"

#include <stdlib.h>
#include <string.h>

ASSERT_SAME(VMTC_LINT, SEVERITY_LINT);
ASSERT_SAME(VMTC_WARNING, SEVERITY_WARNING);
ASSERT_SAME(VMTC_ERROR, SEVERITY_ERROR);
ASSERT_SAME(VMTC_GLSL, PACK_GLSL);
ASSERT_SAME(VMTC_GLSL_ES, PACK_GLSL_ES);
ASSERT_SAME(VMTC_SPIRV, PACK_SPIRV);
ASSERT_SAME(VMTC_HLSL, PACK_HLSL);

const char *vmtc_version(void)
{
    return VMTC_VERSION_TEXT;
}

const char *vmtc_status_text(vmtc_status status)
{
    static const char *const texts[] = {
        [VMTC_OK] = "done",
        [VMTC_PARTIAL] = "some inputs failed",
        [VMTC_FAILED] = "failed",
        [VMTC_NOT_FOUND] = "not in the pack",
        [VMTC_BAD_CALL] = "wrong call",
        [VMTC_OUT_OF_MEMORY] = "out of memory",
    };
    return (size_t)status < COUNT_OF(texts) ? texts[status] : "unknown status";
}

bool copy_sized(void *copy, size_t size, const void *given, size_t first_size)
{
    enum { MAX_SIZE = 4096 }; // more than this is a field that was never set
    if (!given)
        return false;
    size_t given_size = *(const size_t *)given;
    if (given_size < first_size || given_size > MAX_SIZE)
        return false;
    for (size_t i = size; i < given_size; i++)
        if (((const uint8_t *)given)[i])
            return false;
    memset(copy, 0, size);
    memcpy(copy, given, MIN(size, given_size));
    return true;
}

void handle_publish(vmtc_pack *handle, const Diags *diags)
{
    Arena *keep = handle->worker->keep;
    for (size_t i = 0; i < diags->list.count; i++) {
        const Diag *diag = &diags->list.items[i];
        const DiagSpec *spec = &diag_specs[diag->id];
        vmtc_diagnostic *view = arena_new(keep, vmtc_diagnostic);
        *view = (vmtc_diagnostic){
            .id = spec->id,
            .severity = (vmtc_severity)spec->severity,
            .path = str_copy(keep, diag->path).ptr,
            .line = diag->line,
            .column = diag->column,
            .message = str_copy(keep, diag->message).ptr,
            .hint = str_copy(keep, diag->hint).ptr,
            .excerpt = str_copy(keep, diag->excerpt).ptr,
        };
        *list_push(keep, &handle->diagnostics) = view;
    }
}

typedef struct {
    vmtc_pack *handle;
    Call *call;
    void *context;
    vmtc_status status;
} Running;

static void run_call(Worker *worker, void *context, size_t index)
{
    (void)index;
    Running *running = context;
    Diags diags = {.arena = worker->scratch};
    running->status = running->call(running->handle, &diags, running->context);
    handle_publish(running->handle, &diags);
}

vmtc_status handle_call(vmtc_pack *handle, Call *call, void *context)
{
    Running running = {handle, call, context};
    return worker_run(handle->worker, run_call, &running, 0) ? running.status : VMTC_OUT_OF_MEMORY;
}

vmtc_status handle_create(vmtc_pack **handle, Call *call, void *context)
{
    static const Pack empty;
    if (!handle)
        return VMTC_BAD_CALL;
    Worker *worker = pool_create(1);
    *handle = worker ? malloc(sizeof **handle) : NULL;
    if (!*handle) {
        pool_destroy(worker);
        return VMTC_OUT_OF_MEMORY;
    }
    **handle = (vmtc_pack){.worker = worker, .pack = &empty};
    return handle_call(*handle, call, context);
}

bool handle_adopt(vmtc_pack *handle, const Pack *pack)
{
    if (!pack)
        return false;
    Arena *keep = handle->worker->keep;
    handle->targets = arena_array(keep, vmtc_target, pack->targets.count);
    for (size_t i = 0; i < pack->targets.count; i++) {
        const PackTarget *target = &pack->targets.items[i];
        handle->targets[i] =
            (vmtc_target){target->name.ptr, (vmtc_language)target->language, target->version,
                          target->clip_zero_to_one, target->clip_y_down};
    }
    for (size_t i = 0; i < pack->files.count; i++)
        map_put(keep, &handle->files, pack->files.items[i].path, &pack->files.items[i]);
    handle->pack = pack;
    return true;
}

static vmtc_status open_folder(vmtc_pack *handle, Diags *diags, void *context)
{
    const char *folder = *(const char **)context;
    if (!folder)
        return VMTC_BAD_CALL;
    const Pack *pack = pack_open(handle->worker->keep, diags, str_from(folder));
    return handle_adopt(handle, pack) ? VMTC_OK : VMTC_FAILED;
}

vmtc_status vmtc_open(const char *folder, vmtc_pack **pack)
{
    return handle_create(pack, open_folder, &folder);
}

void vmtc_close(vmtc_pack *pack)
{
    if (!pack)
        return;
    arena_free(&pack->last_read);
    pool_destroy(pack->builder);
    pool_destroy(pack->worker);
    free(pack);
}

const vmtc_diagnostic *vmtc_diagnostic_at(const vmtc_pack *pack, size_t index)
{
    return pack && index < pack->diagnostics.count ? pack->diagnostics.items[index] : NULL;
}

const vmtc_target *vmtc_target_at(const vmtc_pack *pack, size_t index)
{
    return pack && index < pack->pack->targets.count ? &pack->targets[index] : NULL;
}

const char *vmtc_material_at(const vmtc_pack *pack, size_t index)
{
    bool has_it = pack && index < pack->pack->materials.count;
    return has_it ? pack->pack->materials.items[index].name.ptr : NULL;
}

bool handle_read(vmtc_pack *handle, Arena *arena, Diags *diags, const PackFile *file, Str *content)
{
    bool was_reported = map_get(&handle->damaged, file->path);
    if (pack_read(handle->pack, arena, was_reported ? NULL : diags, file, content))
        return true;
    if (!was_reported)
        map_put(handle->worker->keep, &handle->damaged, file->path, handle);
    return false;
}

typedef struct {
    const PackFile *file;
    vmtc_bytes *bytes;
} Reading;

static vmtc_status read_file(vmtc_pack *handle, Diags *diags, void *context)
{
    const Reading *reading = context;
    Arena *arena = &handle->last_read;
    arena_rewind(arena, (ArenaMark){0});
    arena->escape = handle->worker->scratch->escape;
    Str content;
    if (!handle_read(handle, arena, diags, reading->file, &content))
        return VMTC_FAILED;
    *reading->bytes = (vmtc_bytes){content.ptr, content.len};
    return VMTC_OK;
}

vmtc_status vmtc_read(vmtc_pack *pack, const char *path, vmtc_bytes *bytes)
{
    if (bytes)
        *bytes = (vmtc_bytes){0};
    if (!bytes || !path)
        return VMTC_BAD_CALL;
    Reading reading = {pack ? map_get(&pack->files, str_from(path)) : NULL, bytes};
    return reading.file ? handle_call(pack, read_file, &reading) : VMTC_NOT_FOUND;
}
