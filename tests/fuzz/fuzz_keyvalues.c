// Loads a material and reads each value as every type. A form feed starts a second and a third
// file, b.vmt and c.vmt, for patches and #base to name.
#include "vmt/value.h"

#include <math.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require_finite(const float *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(numbers[i]))
            abort();
}

static void read_as_every_type(Worker *worker, const ValueReader *reader, const Vfs *vfs,
                               const VmtParam *param)
{
    Value value = value_as_spelt(param->value, reader->dialect);
    require_finite(value.v, 6);
    bool is_on;
    value_bool(reader, param, &is_on);
    value_vector(reader, param, 3, &value);
    value_float(reader, param, &value.v[3]);
    require_finite(value.v, 6);
    value_matrix(reader, param, value.v);
    require_finite(value.v, 6);
    TextureName texture;
    if (value_texture(reader, param, true, &texture) &&
        !vfs_find_any(worker, vfs, NULL, texture.vtfs, texture.pictures))
        vfs_explain_missing(worker, reader->arena, vfs, NULL, texture.usual);
}

static void load(Worker *worker, void *context, size_t size)
{
    Arena *arena = worker->scratch;
    Str rest = {*(const char **)context, size};
    MemoryFile files[] = {
        {STR("materials/a.vmt")}, {STR("materials/b.vmt")}, {STR("materials/c.vmt")}};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        files[i].content = str_next(&rest, '\f');
    Vfs *vfs = vfs_create(worker);
    vfs_mount_memory(vfs, NULL, files, COUNT_OF(files));
    const VfsFile *file = vfs_find(worker, vfs, NULL, files[0].name);

    const VmtOptions both[] = {{vfs, DIALECT_COMMON, MACHINE_DEFAULT},
                               {vfs, DIALECT_SDK2013, {81, 0, true}}};
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        Diags diags = {.arena = arena};
        Vmt vmt;
        bool ok = vmt_load(worker, arena, &diags, &both[i], file, &vmt);
        if (ok != (diags.error_count == 0))
            abort();
        for (size_t j = 0; ok && j < vmt.params.count; j++)
            read_as_every_type(worker, &(ValueReader){arena, &diags, both[i].dialect}, vfs,
                               &vmt.params.items[j]);
        if (ok)
            kv_write(&(Buf){.arena = arena}, vmt.tree);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Worker *worker;
    worker = worker ? worker : pool_create(1);
    ArenaMark mark = arena_mark(worker->keep);
    worker_run(worker, load, &data, size);
    arena_rewind(worker->keep, mark);
    return 0;
}
