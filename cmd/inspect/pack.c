// Packs, and what their programs cost on a GPU.
#include "inspect/describe.h"

#include "pack/names.h"
#include "shader/gpu.h"

static void describe_materials(Json *json, const Pack *pack)
{
    json_begin_array(json, "materials", JSON_BLOCK);
    for (size_t i = 0; i < pack->materials.count; i++) {
        const PackMaterial *material = &pack->materials.items[i];
        int64_t missing = 0;
        for (size_t j = 0; j < material->bindings.count; j++)
            missing += material->bindings.items[j].origin == ORIGIN_MISSING;
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "name", material->name);
        json_str(json, "shader", material->shader);
        json_str(json, "program", material->variants.items[0].program->name);
        json_int(json, "samplers", (int64_t)material->bindings.count);
        json_int(json, "missing", missing);
        json_bool(json, "animated", material->animation.ops.count > 0);
        json_end_object(json);
    }
    json_end_array(json);
}

static void describe_targets(Json *json, const Pack *pack)
{
    json_begin_array(json, "targets", JSON_BLOCK);
    for (size_t i = 0; i < pack->targets.count; i++) {
        const PackTarget *target = &pack->targets.items[i];
        uint64_t bytes = 0;
        for (size_t j = 0; j < pack->textures.count; j++) {
            const PackImage *image = pack_image(pack, &pack->textures.items[j], target);
            for (size_t frame = 0; frame < image->files.count; frame++)
                bytes += image->files.items[frame]->size;
        }
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "name", target->name);
        json_text(json, "language", pack_language_names[target->language]);
        json_int(json, "version", target->version);
        json_int(json, "texture_bytes", (int64_t)bytes);
        json_end_object(json);
    }
    json_end_array(json);
}

static void describe_programs(Json *json, const Pack *pack)
{
    json_begin_array(json, "programs", JSON_BLOCK);
    for (size_t i = 0; i < pack->programs.count; i++) {
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "name", pack->programs.items[i].name);
        json_str(json, "key", pack->programs.items[i].key);
        json_end_object(json);
    }
    json_end_array(json);
}

bool describe_pack(Cli *cli, Json *json, Str path)
{
    const Pack *pack = pack_open(cli->arena, &cli->diags, path);
    if (!pack)
        return false;
    uint64_t bytes = 0;
    for (size_t i = 0; i < pack->files.count; i++)
        bytes += pack->files.items[i].size;
    json_text(json, "kind", "pack");
    json_str(json, "generator", pack->generator);
    json_str(json, "dialect", pack->dialect);
    json_str(json, "texture_mode", pack->texture_mode);
    json_int(json, "material_count", (int64_t)pack->materials.count);
    json_int(json, "program_count", (int64_t)pack->programs.count);
    json_int(json, "texture_count", (int64_t)pack->textures.count);
    json_int(json, "file_count", (int64_t)pack->files.count);
    json_int(json, "bytes", (int64_t)bytes);
    describe_targets(json, pack);
    describe_materials(json, pack);
    if (cli_has(cli, "gpu"))
        return describe_gpu_cost(cli, json, pack);
    describe_programs(json, pack);
    return true;
}

static bool describe_program_cost(Cli *cli, Json *json, Gpu *gpu, const Pack *pack,
                                  const PackProgram *program, const PackStages *stages)
{
    Arena *scratch = cli->worker->scratch;
    Str spirv[STAGE_COUNT];
    GpuStatistics cost[STAGE_COUNT];
    if (!pack_read(pack, scratch, &cli->diags, stages->vertex, &spirv[STAGE_VERTEX]) ||
        !pack_read(pack, scratch, &cli->diags, stages->fragment, &spirv[STAGE_FRAGMENT]) ||
        !gpu_measure(gpu, scratch, &cli->diags, program->name, spirv, cost))
        return false;
    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "program", program->name);
        json_text(json, "stage", stage == STAGE_VERTEX ? "vertex" : "fragment");
        json_int(json, "instructions", cost[stage].instructions);
        json_int(json, "vgprs", cost[stage].vector_registers);
        json_int(json, "sgprs", cost[stage].scalar_registers);
        json_int(json, "waves", cost[stage].waves);
        json_str(json, "key", program->key);
        json_end_object(json);
    }
    return true;
}

bool describe_gpu_cost(Cli *cli, Json *json, const Pack *pack)
{
    const PackTarget *target = NULL;
    for (size_t i = 0; i < pack->targets.count && !target; i++)
        if (pack->targets.items[i].language == PACK_SPIRV)
            target = &pack->targets.items[i];
    if (!target)
        cli_wrong_call(cli, "--gpu needs SPIR-V: build with -t vulkan");
    Gpu *gpu = gpu_open(cli->arena, &cli->diags, str_lower(cli->arena, cli_value(cli, "gpu")));
    bool is_measured = gpu != NULL;

    json_begin_array(json, "gpu", JSON_BLOCK);
    for (size_t i = 0; is_measured && i < pack->programs.count; i++) {
        const PackProgram *program = &pack->programs.items[i];
        const PackStages *stages = pack_stages(pack, program, target);
        ArenaMark mark = arena_mark(cli->worker->scratch);
        if (stages->vertex)
            is_measured = describe_program_cost(cli, json, gpu, pack, program, stages);
        arena_rewind(cli->worker->scratch, mark);
    }
    json_end_array(json);
    gpu_close(gpu);
    return is_measured;
}
