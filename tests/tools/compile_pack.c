// compile_pack DIR [N]: opens a pack, checks every file against the manifest, validates the SPIR-V
// and compiles the GLSL and HLSL. With N, only every Nth shader. Prints how many it compiled.
#include "base/number.h"
#include "base/worker.h"
#include "pack/pack.h"
#include "shader/front/compile.h"
#include "shader/validate.h"

#include <stdatomic.h>
#include <stdio.h>

typedef struct {
    const Pack *pack;
    int64_t stride;
    atomic_size_t compiled, failed;
} Check;

static bool compile(Arena *arena, Diags *diags, Str path, Str code)
{
    Stage stage = str_find(path, STR(".vert.")) != STR_NONE ? STAGE_VERTEX : STAGE_FRAGMENT;
    if (str_ends_with_nocase(path, STR(".spv")))
        return shader_validate_spirv(arena, diags, path, code, NULL);
    bool is_hlsl = str_ends_with_nocase(path, STR(".hlsl"));
    Str fault = is_hlsl ? hlsl_fault(arena, code, stage) : glsl_fault(arena, code, stage);
    return !fault.len || diag_file(diags, DIAG_BAD_SHADER, path, "%s", fault.ptr);
}

static void print_diags(const Diags *diags)
{
    for (size_t i = 0; i < diags->list.count; i++)
        fprintf(stderr, "%.*s: %.*s\n", STR_ARG(diags->list.items[i].path),
                STR_ARG(diags->list.items[i].message));
}

static void check_file(Worker *worker, void *context, size_t index)
{
    Check *check = context;
    const PackFile *file = &check->pack->files.items[index];
    Diags diags = {.arena = worker->keep};
    Str content;
    bool is_sound = pack_read(check->pack, worker->scratch, &diags, file, &content);
    if (is_sound && str_starts_with(file->path, STR("shaders/")) && index % check->stride == 0) {
        is_sound = compile(worker->scratch, &diags, file->path, content);
        check->compiled++;
    }
    check->failed += !is_sound;
    print_diags(&diags);
}

int main(int argc, char **argv)
{
    Check check = {.stride = 1};
    if (argc < 2 ||
        (argc > 2 && (!number_parse_int(str_from(argv[2]), &check.stride) || check.stride < 1)))
        return 2;
    Worker *worker = pool_create(0);
    Diags diags = {.arena = worker->keep};
    check.pack = pack_open(worker->keep, &diags, str_from(argv[1]));
    print_diags(&diags);
    if (check.pack)
        parallel_for(worker, check.pack->files.count, check_file, &check);
    printf("%zu\n", (size_t)check.compiled);
    pool_destroy(worker);
    return !check.pack || check.failed;
}
