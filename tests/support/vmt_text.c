#include "support/vmt_text.h"

const char *load_files(const MemoryFile *files, size_t count, Dialect dialect, Machine machine,
                       Vmt *vmt)
{
    *fixture.diags = (Diags){.arena = fixture.arena};
    Vfs *vfs = vfs_create(fixture.worker);
    ck_assert(vfs_mount_memory(vfs, fixture.diags, files, count));
    const VfsFile *file = vfs_find(fixture.worker, vfs, NULL, files[0].name);
    VmtOptions options = {vfs, dialect, machine};
    if (!vmt_load(fixture.worker, fixture.arena, fixture.diags, &options, file, vmt)) {
        ck_assert_uint_gt(fixture.diags->error_count, 0);
        return "failed";
    }
    ck_assert_uint_eq(fixture.diags->error_count, 0);
    Buf summary = {.arena = fixture.arena};
    buf_format(&summary, "%.*s:", STR_ARG(vmt->shader));
    for (size_t i = 0; i < vmt->params.count; i++)
        buf_format(&summary, " %.*s=%.*s", STR_ARG(vmt->params.items[i].key),
                   STR_ARG(vmt->params.items[i].value));
    return buf_str(&summary).ptr;
}

const char *diag_ids(void)
{
    Buf ids = {.arena = fixture.arena};
    for (size_t i = 0; i < fixture.diags->list.count; i++)
        buf_format(&ids, "%s%s", i ? " " : "", diag_specs[fixture.diags->list.items[i].id].id);
    return buf_str(&ids).ptr;
}
