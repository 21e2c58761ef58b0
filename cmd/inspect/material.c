// A material: what each value is and where it came from, and what it compiles to.
#include "inspect/describe.h"

#include "build/load.h"
#include "compile_options.h"
#include "material/rules.h"
#include "pack/names.h"
#include "pack/write.h"

static Str origin_of(Arena *arena, const Material *m, const VmtParam *written)
{
    uint32_t line, column;
    span_position(written->key_span, &line, &column);
    const Source *source = written->key_span.source;
    Buf origin = {.arena = arena};
    if (source && !str_equal(source->path, m->file->path))
        buf_format(&origin, "%.*s:%u", STR_ARG(source->path), line);
    else
        buf_format(&origin, "line %u", line);
    if (written->origin.len)
        buf_format(&origin, " (%.*s)", STR_ARG(written->origin));
    return buf_str(&origin);
}

static void describe_value(Json *json, const Param *param)
{
    const Variable *variable = &param->variable;
    float numbers[COUNT_OF(variable->value.v)] = {0};
    for (int i = 0; i < variable->count; i++)
        numbers[i] = variable->value.v[i].value;
    if (variable->kind == VALUE_STRING)
        json_str(json, "value", param->written ? param->written->value : STR("(composed)"));
    else if (variable->kind == VALUE_INT || variable->kind == VALUE_FLOAT)
        json_float(json, "value", numbers[0]);
    else
        json_floats(json, "value", numbers, (size_t)variable->count);
}

static bool is_given(const Param *param)
{
    return param->written || param->is_set || param->is_proxied;
}

static void describe_parameters(Arena *arena, Json *json, const Material *m)
{
    json_begin_array(json, "parameters", JSON_BLOCK);
    for (int id = 1; id < param_count(m->family); id++) {
        const Param *param = &m->params[id];
        if (!is_given(param))
            continue;
        json_begin_object(json, NULL, JSON_LINE);
        json_text(json, "name", param_name(m->family, id));
        describe_value(json, param);
        json_str(json, "origin",
                 param->written       ? origin_of(arena, m, param->written)
                 : param->is_composed ? STR("authoring keys")
                 : param->implied.len ? STR("implied")
                                      : STR("default"));
        if (param->ignored.len)
            json_str(json, "note",
                     str_format(arena, "ignored because %.*s", STR_ARG(param->ignored)));
        else if (param->is_proxied)
            json_text(json, "note", "written by a proxy; shown at time 0");
        json_end_object(json);
    }
    for (size_t i = 0; i < m->vmt.params.count; i++) {
        const VmtParam *other = &m->vmt.params.items[i];
        if (param_find(m->family, other->key))
            continue;
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "name", other->key);
        json_str(json, "value", other->value);
        json_str(json, "origin", origin_of(arena, m, other));
        json_text(json, "note", "not a parameter of the shader");
        json_end_object(json);
    }
    json_end_array(json);
}

// Most defaults are 0, or belong to something that is off. The rest are worth seeing.
static void describe_defaults(Json *json, const Material *m)
{
    json_begin_object(json, "defaults", JSON_BLOCK);
    for (int id = 1; id < param_count(m->family); id++) {
        ParamSpec spec = param_spec(m->family, id);
        bool is_amount = spec.type >= TYPE_FLOAT && spec.type <= TYPE_COLOR;
        bool applies = (!spec.paths || spec.paths & m->path) && (!spec.needs || on(m, spec.needs));
        if (spec.name && is_amount && applies && !is_given(&m->params[id]))
            json_floats(json, spec.name, spec.fallback, (size_t)param_types[spec.type].components);
    }
    json_end_object(json);
}

static void describe_features(Json *json, const Features *features)
{
    json_begin_array(json, "features", JSON_BLOCK);
    for (size_t i = 0; i < features_count(features->family); i++) {
        const FeatureSpec *spec = feature_spec(features->family, i);
        if (features->values[i] == spec->fallback)
            continue;
        json_begin_object(json, NULL, JSON_LINE);
        json_text(json, "name", spec->name);
        json_int(json, "value", features->values[i]);
        json_text(json, "meaning", spec->doc);
        json_end_object(json);
    }
    json_end_array(json);
}

static void describe_textures(Arena *arena, Json *json, const Plan *plan)
{
    json_begin_array(json, "textures", JSON_BLOCK);
    for (size_t i = 0; i < plan->textures.count; i++) {
        const TextureUse *use = &plan->textures.items[i];
        json_begin_object(json, NULL, JSON_LINE);
        json_text(json, "sampler", use->sampler);
        json_text(json, "parameter", use->parameter);
        json_str(json, "name", use->name);
        json_text(json, "color_space", pack_color_space_names[use->is_srgb]);
        json_begin_array(json, "from", JSON_LINE);
        if (use->origin != ORIGIN_PICTURES)
            json_text(json, NULL, pack_origin_names[use->origin]);
        for (int channel = 0; use->origin == ORIGIN_PICTURES && channel < 4; channel++) {
            const Picture *from = use->channels[channel].picture;
            if (from && (channel == 0 || from != use->channels[channel - 1].picture))
                json_str(json, NULL,
                         str_format(arena, "%.*s (%ux%u %s)",
                                    STR_ARG(from->file ? from->file->path : STR("a ramp")),
                                    from->info.width, from->info.height,
                                    pixel_formats[from->info.format].name));
        }
        json_end_array(json);
        json_end_object(json);
    }
    json_end_array(json);
}

static void describe_packing(Json *json, const Pack *pack, const BuildSummary *summary)
{
    const PackMaterial *material = &pack->materials.items[0];
    json_begin_array(json, "packed_textures", JSON_BLOCK);
    for (size_t i = 0; i < material->bindings.count; i++) {
        const PackBinding *binding = &material->bindings.items[i];
        const PackImage *image = binding->texture ? &binding->texture->images[0] : NULL;
        if (!image || !image->files.count)
            continue;
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "sampler", binding->sampler);
        json_str(json, "format", image->format);
        json_int(json, "width", image->width);
        json_int(json, "height", image->height);
        json_int(json, "mips", image->mips);
        json_int(json, "frames", binding->texture->frames);
        json_end_object(json);
    }
    json_end_array(json);

    json_begin_object(json, "packing", JSON_BLOCK);
    json_int(json, "samplers_before", (int64_t)summary->samplers_before);
    json_int(json, "samplers_after", (int64_t)summary->samplers_after);
    json_int(json, "bytes_before", (int64_t)summary->texture_bytes_before);
    json_int(json, "bytes_after", (int64_t)summary->texture_bytes_after);
    json_end_object(json);
}

static void describe_drawing(Json *json, const PackMaterial *material)
{
    pack_write_uniforms(json, material, JSON_BLOCK);
    pack_write_inputs(json, material, JSON_BLOCK);
    const RenderState *state = &material->state;
    json_begin_object(json, "state", JSON_BLOCK);
    json_str(json, "blend",
             str_format(json->buf.arena, "%s, %s", pack_blend_names[state->source],
                        pack_blend_names[state->destination]));
    json_text(json, "depth_test", pack_depth_test_names[state->depth_test]);
    json_bool(json, "depth_write", state->depth_write);
    json_text(json, "cull", pack_cull_names[state->cull_back]);
    json_end_object(json);
}

static bool load(Cli *cli, const BuildOptions *options, ContentMaterial *source, Material *material)
{
    Profiles profiles;
    Content content = content_open(cli->worker, &cli->diags, &options->content);
    if (!content.materials.count ||
        !profiles_open(cli->arena, &cli->diags, options->targets, &profiles))
        return false;
    MaterialOptions *reading =
        &views_of_targets(cli->arena, options, profiles.list.items, 1).items[0].options;
    reading->keep_details = true;
    *source = content.materials.items[0];
    return material_load(cli->worker, cli->arena, &cli->diags,
                         pictures_new(cli->arena, content.vfs), source->file, reading, material);
}

bool describe_material(Cli *cli, Json *json)
{
    BuildOptions options = read_build_options(cli, "vulkan");
    ContentMaterial source;
    Material material;
    BuildResult result;
    if (!load(cli, &options, &source, &material))
        return false;
    const Pack *pack = build_in_memory(cli->worker, &cli->diags, &options, &result);

    json_text(json, "kind", "material");
    json_str(json, "name", source.name);
    json_str(json, "file", source.file->path);
    json_text(json, "shader", material.family->name);
    if (material.path) {
        json_str(json, "path", material.path_name);
        json_str(json, "path_reason", material.path_reason);
    }
    json_str(json, "key", features_key(cli->arena, &material.plan.features));
    describe_parameters(cli->arena, json, &material);
    describe_defaults(json, &material);
    describe_features(json, &material.plan.features);
    describe_textures(cli->arena, json, &material.plan);
    if (!pack || !pack->materials.count)
        return true;
    describe_packing(json, pack, &result.summary);
    describe_drawing(json, &pack->materials.items[0]);
    return !cli_has(cli, "gpu") || describe_gpu_cost(cli, json, pack);
}
