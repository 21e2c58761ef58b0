// vmtc_compile: checks a caller's options, and hands them to the driver.
#include "api/handle.h"
#include "build/build.h"

ASSERT_SAME(VMTC_DIALECT_COMMON, DIALECT_COMMON);
ASSERT_SAME(VMTC_DIALECT_SDK2013, DIALECT_SDK2013);
ASSERT_SAME(VMTC_TEXTURES_AUTO, TEXTURES_AUTO);
ASSERT_SAME(VMTC_TEXTURES_RAW, TEXTURES_RAW);
ASSERT_SAME(VMTC_TEXTURES_NONE, TEXTURES_NONE);
ASSERT_SAME(VMTC_QUALITY_DEFAULT, QUALITY_DEFAULT);
ASSERT_SAME(VMTC_QUALITY_FAST, QUALITY_FAST);
ASSERT_SAME(VMTC_QUALITY_BEST, QUALITY_BEST);
_Static_assert(sizeof(vmtc_options) == SIZE_UP_TO(vmtc_options, cache), "it ends in padding");

static bool refuse(Diags *diags, const char *option, Str why)
{
    return diag_file(diags, DIAG_BAD_OPTION, STR(""), "vmtc_options.%s: %.*s", option,
                     STR_ARG(why));
}

static bool check_numbers(Arena *arena, Diags *diags, const vmtc_options *given)
{
    const struct {
        const char *name;
        uint32_t value, most;
    } numbers[] = {
        {"dialect", given->dialect, VMTC_DIALECT_SDK2013},
        {"textures", given->textures, VMTC_TEXTURES_NONE},
        {"quality", given->quality, VMTC_QUALITY_BEST},
        {"ambient", given->ambient, VMTC_AMBIENT_SH9},
        {"flags", given->flags, VMTC_BAKE | VMTC_NO_PACKING | VMTC_REENCODE},
        {"threads", given->threads, INT32_MAX},
    };
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (numbers[i].value > numbers[i].most)
            return refuse(diags, numbers[i].name,
                          str_format(arena, "%u is not one of its values", numbers[i].value));
    return true;
}

static StrList read_list(Arena *arena, const char *const *items)
{
    StrList list = {0};
    for (; items && *items; items++)
        *list_push(arena, &list) = str_from(*items);
    return list;
}

static bool read_content(Arena *arena, Diags *diags, const vmtc_options *given,
                         ContentOptions *content)
{
    if (given->file_count && !given->files)
        return refuse(diags, "files", STR("it is NULL, but file_count is not 0"));
    MemoryFile *memory = arena_array(arena, MemoryFile, given->file_count);
    for (size_t i = 0; i < given->file_count; i++) {
        const vmtc_file *file = &given->files[i];
        if (!file->name || (file->size && !file->data))
            return refuse(diags, "files", str_format(arena, "item %zu lacks its name or data", i));
        memory[i] = (MemoryFile){str_from(file->name), {file->data ? file->data : "", file->size}};
    }
    *content = (ContentOptions){
        .inputs = read_list(arena, given->inputs),
        .includes = read_list(arena, given->includes),
        .games = read_list(arena, given->games),
        .memory = memory,
        .memory_count = given->file_count,
    };
    return content->inputs.count || content->memory_count ||
           refuse(diags, "inputs", STR("there is nothing to compile; set it, or files"));
}

static bool read_targets(Arena *arena, Diags *diags, Str list, StrList *targets)
{
    while (list.len) {
        Str target = str_trim(str_next(&list, ',')), complaint;
        if (!profile_is_plausible(arena, target, &complaint))
            return refuse(diags, "targets", complaint);
        *list_push(arena, targets) = target;
    }
    return true;
}

static bool read_axes(Arena *arena, Diags *diags, Str list, Axes *axes)
{
    Str complaint;
    return !list.len || axes_parse(arena, NULL, list, axes, &complaint) ||
           refuse(diags, "vary", complaint);
}

static bool read_options(Arena *arena, Diags *diags, const vmtc_options *given,
                         BuildOptions *options)
{
    *options = (BuildOptions){
        .dialect = (Dialect)given->dialect,
        .textures = {(TextureMode)given->textures, (Quality)given->quality,
                     .reencode = given->flags & VMTC_REENCODE},
        .unpacked = given->flags & VMTC_NO_PACKING,
        .bake = given->flags & VMTC_BAKE,
        .ambient_sh = given->ambient == VMTC_AMBIENT_SH9,
        .templates = str_from(given->templates),
        .output = str_from(given->output),
        .cache = str_from(given->cache),
    };
    return check_numbers(arena, diags, given) &&
           read_content(arena, diags, given, &options->content) &&
           read_targets(arena, diags, str_from(given->targets), &options->targets) &&
           read_axes(arena, diags, str_from(given->vary), &options->vary);
}

typedef struct {
    BuildOptions options;
    Diags diags;
    BuildResult result;
    const Pack *in_memory;
    bool is_built;
} Compilation;

static void build_job(Worker *worker, void *context, size_t index)
{
    (void)index;
    Compilation *c = context;
    c->diags = (Diags){.arena = worker->keep};
    if (c->options.output.len) {
        c->is_built = build_run(worker, &c->diags, &c->options, &c->result);
    } else {
        c->in_memory = build_in_memory(worker, &c->diags, &c->options, &c->result);
        c->is_built = c->in_memory != NULL;
    }
}

static vmtc_status status_of(const Compilation *c)
{
    if (diags_have(&c->diags, DIAG_OUT_OF_MEMORY))
        return VMTC_OUT_OF_MEMORY;
    if (!c->diags.error_count)
        return VMTC_OK;
    return c->is_built && c->result.summary.materials ? VMTC_PARTIAL : VMTC_FAILED;
}

static vmtc_status compile(vmtc_pack *handle, Diags *diags, void *context)
{
    vmtc_options given;
    Compilation c = {0};
    if (!copy_sized(&given, sizeof given, *(const vmtc_options **)context,
                    SIZE_UP_TO(vmtc_options, cache))) {
        refuse(diags, "size",
               STR("it is not sizeof(vmtc_options), or a later release's field is set"));
        return VMTC_BAD_CALL;
    }
    if (!read_options(handle->worker->scratch, diags, &given, &c.options))
        return VMTC_BAD_CALL;

    handle->builder = pool_create((int)given.threads);
    if (!handle->builder || !worker_run(handle->builder, build_job, &c, 0))
        return VMTC_OUT_OF_MEMORY;
    handle_publish(handle, &c.diags);
    vmtc_status status = status_of(&c);
    if (handle_adopt(handle, c.in_memory))
        return status;

    pool_destroy(handle->builder);
    handle->builder = NULL;
    if (!c.is_built || !c.result.has_manifest)
        return status;
    const Pack *pack = pack_open(handle->worker->keep, diags, c.options.output);
    return handle_adopt(handle, pack) ? status : VMTC_FAILED;
}

vmtc_status vmtc_compile(const vmtc_options *options, vmtc_pack **pack)
{
    return handle_create(pack, compile, &options);
}
