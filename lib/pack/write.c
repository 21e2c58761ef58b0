#include "pack/write.h"

#include "pack/names.h"
#include "pack/shader_hash.h"

enum { ENTRIES_PER_PIECE = 64, SECTION_DEPTH = 2 };

static void write_target(Json *json, const Pack *pack, size_t index)
{
    const PackTarget *target = &pack->targets.items[index];
    json_key(json, target->name);
    json_begin_object(json, NULL, JSON_LINE);
    json_text(json, "language", pack_language_names[target->language]);
    json_int(json, "version", target->version);
    json_text(json, "clip_depth", pack_clip_depth_names[target->clip_zero_to_one]);
    json_text(json, "clip_y", pack_clip_y_names[target->clip_y_down]);
    json_end_object(json);
}

static void write_axis(Json *json, const char *name, int value)
{
    if (value != PACK_ANY)
        json_int(json, name, value);
}

static void write_variant(Json *json, const PackVariant *variant)
{
    json_begin_object(json, NULL, JSON_LINE);
    json_begin_object(json, "axes", JSON_LINE);
    write_axis(json, "lights", variant->axes.lights);
    write_axis(json, "fog", variant->axes.fog);
    write_axis(json, "skinning", variant->axes.skinning);
    json_end_object(json);
    json_str(json, "program", variant->program->name);
    json_end_object(json);
}

static void write_pair(Json *json, const char *key, const char *first, const char *second)
{
    json_begin_array(json, key, JSON_LINE);
    json_text(json, NULL, first);
    json_text(json, NULL, second);
    json_end_array(json);
}

static void write_binding(Json *json, const PackBinding *binding)
{
    json_key(json, binding->sampler);
    json_begin_object(json, NULL, JSON_LINE);
    json_str(json, pack_origin_names[binding->origin], binding->name);
    if (binding->origin == ORIGIN_PICTURES || binding->frame)
        json_int(json, "frame", binding->frame);
    json_text(json, "color_space", pack_color_space_names[binding->is_srgb]);
    write_pair(json, "wrap", pack_wrap_names[binding->state.clamp_u],
               pack_wrap_names[binding->state.clamp_v]);
    json_text(json, "filter", pack_filter_names[binding->state.nearest]);
    json_end_object(json);
}

static void write_state(Json *json, const RenderState *state)
{
    json_begin_object(json, "state", JSON_LINE);
    write_pair(json, "blend", pack_blend_names[state->source],
               pack_blend_names[state->destination]);
    json_text(json, "depth_test", pack_depth_test_names[state->depth_test]);
    json_bool(json, "depth_write", state->depth_write);
    json_bool(json, "depth_bias", state->depth_bias);
    json_text(json, "cull", pack_cull_names[state->cull_back]);
    json_text(json, "output", pack_output_names[state->stored_output]);
    json_bool(json, "visible", !state->hidden);
    json_end_object(json);
}

static void write_op(Json *json, const PackAnimation *animation, const Op *op)
{
    json_begin_array(json, NULL, JSON_LINE);
    json_text(json, NULL, op_specs[op->kind].name);
    if (op->kind == OP_CONST)
        json_float(json, NULL, op->value);
    if (op->kind == OP_INPUT) {
        json_str(json, NULL, animation->inputs.items[op->args[0]].name);
        json_int(json, NULL, op->args[1]);
    }
    for (int i = 0; i < op_specs[op->kind].arity; i++)
        json_int(json, NULL, op->args[i]);
    json_end_array(json);
}

void pack_write_uniforms(Json *json, const PackMaterial *material, JsonLayout layout)
{
    json_begin_object(json, "uniforms", layout);
    for (size_t i = 0; i < material->uniforms.count; i++) {
        const PackUniform *uniform = &material->uniforms.items[i];
        json_key(json, uniform->name);
        json_floats(json, NULL, uniform->values, uniform->count);
    }
    json_end_object(json);
}

void pack_write_inputs(Json *json, const PackMaterial *material, JsonLayout layout)
{
    json_begin_object(json, "inputs", layout);
    for (size_t i = 0; i < material->animation.inputs.count; i++) {
        const OpInput *input = &material->animation.inputs.items[i];
        json_key(json, input->name);
        json_floats(json, NULL, input->neutral, input->count);
    }
    json_end_object(json);
}

static void write_driven(Json *json, const PackMaterial *material)
{
    const PackAnimation *animation = &material->animation;
    json_begin_array(json, "uniforms", JSON_BLOCK);
    for (size_t i = 0; i < animation->uniforms.count; i++) {
        PackDriven driven = animation->uniforms.items[i];
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "uniform", material->uniforms.items[driven.index].name);
        json_int(json, "component", driven.component);
        json_int(json, "op", driven.op);
        json_end_object(json);
    }
    json_end_array(json);
    json_begin_array(json, "frames", JSON_BLOCK);
    for (size_t i = 0; i < animation->frames.count; i++) {
        PackDriven driven = animation->frames.items[i];
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "sampler", material->bindings.items[driven.index].sampler);
        json_int(json, "op", driven.op);
        json_end_object(json);
    }
    json_end_array(json);
}

static void write_animation(Json *json, const PackMaterial *material)
{
    const PackAnimation *animation = &material->animation;
    json_begin_object(json, "animation", JSON_BLOCK);
    pack_write_inputs(json, material, JSON_LINE);
    json_begin_array(json, "ops", JSON_LINE);
    for (size_t i = 0; i < animation->ops.count; i++)
        write_op(json, animation, &animation->ops.items[i]);
    json_end_array(json);
    write_driven(json, material);
    if (animation->has_state) {
        json_begin_object(json, "state", JSON_LINE);
        json_int(json, "op", animation->state_op);
        write_state(json, &animation->state);
        json_end_object(json);
    }
    json_end_object(json);
}

static void write_body(Json *json, const PackMaterial *material)
{
    json_str(json, "shader", material->shader);
    json_begin_array(json, "programs", material->variants.count > 1 ? JSON_BLOCK : JSON_LINE);
    for (size_t i = 0; i < material->variants.count; i++)
        write_variant(json, &material->variants.items[i]);
    json_end_array(json);
    pack_write_uniforms(json, material, JSON_LINE);
    json_begin_object(json, "textures", JSON_BLOCK);
    for (size_t i = 0; i < material->bindings.count; i++)
        write_binding(json, &material->bindings.items[i]);
    json_end_object(json);
    write_state(json, &material->state);
    if (material->animation.ops.count)
        write_animation(json, material);
}

static Str body_text(Arena *arena, const PackMaterial *material)
{
    Json json = {.buf = {.arena = arena}};
    write_body(&json, material);
    return buf_str(&json.buf);
}

static void write_overrides(Json *json, const Pack *pack, const PackMaterial *material)
{
    Str usual = body_text(json->buf.arena, material);
    bool has_begun = false;
    for (size_t i = 0; i < pack->targets.count; i++) {
        const PackMaterial *body = material->overrides[i];
        if (!body || str_equal(body_text(json->buf.arena, body), usual))
            continue;
        if (!has_begun)
            json_begin_object(json, "overrides", JSON_BLOCK);
        has_begun = true;
        json_key(json, pack->targets.items[i].name);
        json_begin_object(json, NULL, JSON_BLOCK);
        write_body(json, body);
        json_end_object(json);
    }
    if (has_begun)
        json_end_object(json);
}

static void write_material(Json *json, const Pack *pack, size_t index)
{
    const PackMaterial *material = &pack->materials.items[index];
    json_key(json, material->name);
    json_begin_object(json, NULL, JSON_BLOCK);
    write_body(json, material);
    json_str(json, "shader_hash", pack_shader_hash(json->buf.arena, pack, material));
    if (material->overrides)
        write_overrides(json, pack, material);
    json_end_object(json);
}

static void write_interface(Json *json, const PackProgram *program)
{
    json_begin_array(json, "attributes", JSON_BLOCK);
    for (size_t i = 0; i < program->attributes.count; i++) {
        const PackAttribute *attribute = &program->attributes.items[i];
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "name", attribute->name);
        json_int(json, "location", attribute->location);
        json_str(json, "type", attribute->type);
        json_str(json, "semantic", attribute->semantic);
        json_end_object(json);
    }
    json_end_array(json);
    json_begin_array(json, "blocks", JSON_LINE);
    for (size_t i = 0; i < program->blocks.count; i++)
        json_str(json, NULL, program->blocks.items[i]->name);
    json_end_array(json);
    json_begin_array(json, "samplers", JSON_BLOCK);
    for (size_t i = 0; i < program->samplers.count; i++) {
        const PackSampler *sampler = &program->samplers.items[i];
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "name", sampler->name);
        json_int(json, "set", sampler->set);
        json_int(json, "binding", sampler->binding);
        json_text(json, "type", pack_texture_type_names[sampler->is_cube]);
        json_end_object(json);
    }
    json_end_array(json);
}

static void write_program(Json *json, const Pack *pack, size_t index)
{
    const PackProgram *program = &pack->programs.items[index];
    json_key(json, program->name);
    json_begin_object(json, NULL, JSON_BLOCK);
    json_str(json, "key", program->key);
    if (program->aliases.count) {
        json_begin_array(json, "aliases", JSON_BLOCK);
        for (size_t i = 0; i < program->aliases.count; i++)
            json_str(json, NULL, program->aliases.items[i]);
        json_end_array(json);
    }
    write_interface(json, program);
    json_begin_object(json, "targets", JSON_BLOCK);
    for (size_t i = 0; i < pack->targets.count; i++) {
        if (!program->stages[i].vertex)
            continue;
        json_key(json, pack->targets.items[i].name);
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "vertex", program->stages[i].vertex->path);
        json_str(json, "fragment", program->stages[i].fragment->path);
        json_end_object(json);
    }
    json_end_object(json);
    json_end_object(json);
}

static void write_block(Json *json, const Pack *pack, size_t index)
{
    const PackBlock *block = &pack->blocks.items[index];
    json_key(json, block->name);
    json_begin_object(json, NULL, JSON_BLOCK);
    json_text(json, "role", pack_role_names[block->role]);
    json_int(json, "set", block->set);
    json_int(json, "binding", block->binding);
    json_int(json, "size", block->size);
    json_begin_array(json, "members", JSON_BLOCK);
    for (size_t i = 0; i < block->members.count; i++) {
        const PackMember *member = &block->members.items[i];
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "name", member->name);
        json_str(json, "type", member->type);
        json_int(json, "offset", member->offset);
        if (member->stride) {
            json_int(json, "count", member->count);
            json_int(json, "stride", member->stride);
        }
        json_end_object(json);
    }
    json_end_array(json);
    json_end_object(json);
}

static void write_image(Json *json, const PackImage *image)
{
    json_begin_object(json, NULL, JSON_LINE);
    json_str(json, "format", image->format);
    json_int(json, "width", image->width);
    json_int(json, "height", image->height);
    json_int(json, "mips", image->mips);
    json_begin_array(json, "files", JSON_LINE);
    for (size_t i = 0; i < image->files.count; i++)
        json_str(json, NULL, image->files.items[i]->path);
    json_end_array(json);
    json_end_object(json);
}

static void write_texture(Json *json, const Pack *pack, size_t index)
{
    const PackTexture *texture = &pack->textures.items[index];
    json_key(json, texture->name);
    json_begin_object(json, NULL, JSON_BLOCK);
    json_text(json, "type", pack_texture_type_names[texture->is_cube]);
    json_text(json, "color_space", pack_color_space_names[texture->is_srgb]);
    json_int(json, "frames", texture->frames);
    json_begin_object(json, "targets", JSON_BLOCK);
    for (size_t i = 0; i < pack->targets.count; i++) {
        if (texture->images[i].files.count) {
            json_key(json, pack->targets.items[i].name);
            write_image(json, &texture->images[i]);
        }
    }
    json_end_object(json);
    json_end_object(json);
}

static void write_cube_map(Json *json, const Pack *pack, size_t index)
{
    json_key(json, pack->cube_maps.items[index].name);
    json_str(json, NULL, pack->cube_maps.items[index].texture->name);
}

static void write_file(Json *json, const Pack *pack, size_t index)
{
    const PackFile *file = &pack->files.items[index];
    json_key(json, file->path);
    json_begin_object(json, NULL, JSON_LINE);
    json_int(json, "size", (int64_t)file->size);
    json_str(json, "xxh128", file->hash);
    json_end_object(json);
}

// One of the manifest's top-level objects, which jobs write a piece at a time.
typedef struct {
    const char *key;
    size_t count;
    void (*write_entry)(Json *json, const Pack *pack, size_t index);
    bool is_optional;
    const Pack *pack;
    Str *pieces;
} Section;

static void write_piece(Worker *worker, void *context, size_t piece)
{
    const Section *section = context;
    Json json = {.buf = {.arena = worker->scratch}, .depth = SECTION_DEPTH};
    size_t end = MIN((piece + 1) * ENTRIES_PER_PIECE, section->count);
    for (size_t i = piece * ENTRIES_PER_PIECE; i < end; i++)
        section->write_entry(&json, section->pack, i);
    section->pieces[piece] = str_copy(worker->keep, buf_str(&json.buf));
}

// The manifest without its pieces, which are spliced in by reference.
typedef struct {
    Json json;
    size_t taken; // of its text, into `parts`
    StrList parts;
} Outline;

static void take_text(Arena *arena, Outline *outline, Str text)
{
    *list_push(arena, &outline->parts) = str_copy(arena, str_skip(text, outline->taken));
    outline->taken = text.len;
}

static void write_section(Worker *worker, Outline *outline, Section *section)
{
    Json *json = &outline->json;
    size_t count = (section->count + ENTRIES_PER_PIECE - 1) / ENTRIES_PER_PIECE;
    section->pieces = arena_array(worker->scratch, Str, count);
    parallel_for(worker, count, write_piece, section);
    json_begin_object(json, section->key, JSON_BLOCK);
    for (size_t i = 0; i < count; i++) {
        json_raw(json, NULL, STR(""));
        take_text(worker->keep, outline, buf_str(&json->buf));
        *list_push(worker->keep, &outline->parts) = section->pieces[i];
    }
    json_end_object(json);
}

static void write_heading(Json *json, const Pack *pack)
{
    json_int(json, "format", PACK_FORMAT);
    json_str(json, "generator", pack->generator);
    json_begin_object(json, "options", JSON_LINE);
    json_str(json, "dialect", pack->dialect);
    json_str(json, "ambient", pack->ambient);
    json_str(json, "textures", pack->texture_mode);
    json_end_object(json);
}

StrList pack_write_manifest(Worker *worker, const Pack *pack)
{
    Section sections[] = {
        {"targets", pack->targets.count, write_target},
        {"materials", pack->materials.count, write_material},
        {"programs", pack->programs.count, write_program},
        {"blocks", pack->blocks.count, write_block},
        {"textures", pack->textures.count, write_texture},
        {"cube_maps", pack->cube_maps.count, write_cube_map, .is_optional = true},
        {"files", pack->files.count, write_file},
    };
    Pack indexed = *pack;
    indexed.programs_by_name = (Map){0};
    for (size_t i = 0; pack->materials.count && i < pack->programs.count; i++)
        map_put(worker->scratch, &indexed.programs_by_name, pack->programs.items[i].name,
                &pack->programs.items[i]);

    Outline outline = {.json = {.buf = {.arena = worker->scratch}}};
    json_begin_object(&outline.json, NULL, JSON_BLOCK);
    write_heading(&outline.json, pack);
    for (Section *section = sections; section < sections + COUNT_OF(sections); section++) {
        section->pack = &indexed;
        if (section->count || !section->is_optional)
            write_section(worker, &outline, section);
    }
    json_end_object(&outline.json);
    take_text(worker->keep, &outline, json_finish(&outline.json));
    return outline.parts;
}
