// Mounts an archive, then finds and reads everything in it.
#define _POSIX_C_SOURCE 200809L // NOLINT(bugprone-reserved-identifier)
#include "vfs/vfs.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_archive(Worker *worker, void *context, size_t descriptor)
{
    (void)context;
    Arena *arena = worker->scratch;
    Diags diags = {.arena = arena};
    Vfs *vfs = vfs_create(worker);
    Str path = str_format(arena, "/dev/fd/%zu", descriptor);
    const VfsRoot *root = vfs_mount_vpk(vfs, &diags, path, LAYOUT_DETECT);
    if (!root != (diags.error_count > 0))
        abort();
    VfsFiles files = root ? vfs_packed_files(vfs, root) : (VfsFiles){0};
    for (size_t i = 0; i < files.count; i++) {
        const VfsFile *file = files.items[i];
        if (!vfs_find(worker, vfs, file, file->name) ||
            str_find(file->name, STR("/../")) != STR_NONE)
            abort();
        Str bytes;
        uint64_t size;
        vfs_read_prefix(worker, arena, &diags, file, 16, &bytes, &size);
        vfs_read(worker, arena, &diags, file, 1 << 20, &bytes);
        vfs_explain_missing(worker, arena, vfs, file, str_slice(file->name, 0, file->name.len - 1));
    }
    vfs_uses(arena, vfs);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Worker *worker;
    static FILE *file;
    worker = worker ? worker : pool_create(1);
    file = file ? file : tmpfile();
    int descriptor = fileno(file);
    if (pwrite(descriptor, data, size, 0) != (ssize_t)size || ftruncate(descriptor, (off_t)size))
        abort();
    ArenaMark mark = arena_mark(worker->keep);
    worker_run(worker, read_archive, NULL, (size_t)descriptor);
    arena_rewind(worker->keep, mark);
    return 0;
}
