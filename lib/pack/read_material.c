// Reads the manifest's materials, and checks what they refer to.
#include "pack/names.h"
#include "pack/reader.h"

// One body of one material, while it is being read.
typedef struct {
    Reader *reader;
    PackMaterial *material;
    Index uniforms, samplers, inputs;
} Body;

static int read_axis(Fields *f, const cJSON *axes, const char *name, int most)
{
    const cJSON *item = field_optional(axes, name);
    return item ? (int)as_int(f, item, 0, most) : PACK_ANY;
}

static void read_variants(Body *body, const cJSON *programs)
{
    Fields *f = &body->reader->fields;
    for (const cJSON *item = first_element(f, programs); item; item = item->next) {
        const cJSON *axes = field(f, item, "axes"), *name = field(f, item, "program");
        *list_push(f->arena, &body->material->variants) = (PackVariant){
            .axes = {read_axis(f, axes, "lights", 4), read_axis(f, axes, "fog", 1),
                     read_axis(f, axes, "skinning", 1)},
            .program = index_find(body->reader, &body->reader->programs, name, as_str(f, name)),
        };
    }
    if (!body->material->variants.count)
        fields_fail(f, programs, "a material needs at least one program");
}

static void read_uniforms(Body *body, const cJSON *uniforms)
{
    Fields *f = &body->reader->fields;
    const cJSON *item = first_member(f, uniforms);
    list_reserve(f->arena, &body->material->uniforms, count_from(item));
    for (; item; item = item->next) {
        PackUniform *uniform = list_push(f->arena, &body->material->uniforms);
        const cJSON *value = first_element(f, item);
        uniform->name = index_add(body->reader, &body->uniforms, item, uniform);
        uniform->values = arena_array(f->arena, float, count_from(value));
        for (; value; value = value->next)
            uniform->values[uniform->count++] = as_float(f, value);
    }
}

static void read_origin(Reader *reader, const cJSON *item, PackBinding *binding)
{
    Fields *f = &reader->fields;
    const cJSON *name = NULL;
    int found = 0;
    for (TextureOrigin origin = 0; pack_origin_names[origin]; origin++) {
        if (field_optional(item, pack_origin_names[origin])) {
            name = field(f, item, pack_origin_names[origin]);
            binding->origin = origin;
            found++;
        }
    }
    if (found != 1)
        fields_fail(f, item, "a sampler needs one of \"texture\", \"engine\" and \"missing\"");
    binding->name = as_str(f, name);
    if (binding->origin == ORIGIN_PICTURES)
        binding->texture = index_find(reader, &reader->textures, name, binding->name);
    binding->frame = (uint32_t)as_int(f, field_optional(item, "frame"), 0,
                                      binding->texture ? binding->texture->frames - 1 : INT32_MAX);
}

static void read_bindings(Body *body, const cJSON *textures)
{
    Fields *f = &body->reader->fields;
    const cJSON *item = first_member(f, textures), *wrap[2];
    list_reserve(f->arena, &body->material->bindings, count_from(item));
    for (; item; item = item->next) {
        PackBinding *binding = list_push(f->arena, &body->material->bindings);
        binding->sampler = index_add(body->reader, &body->samplers, item, binding);
        read_origin(body->reader, item, binding);
        binding->is_srgb = as_choice(f, field(f, item, "color_space"), pack_color_space_names);
        as_tuple(f, field(f, item, "wrap"), wrap, 2);
        binding->state = (SamplerState){
            .clamp_u = as_choice(f, wrap[0], pack_wrap_names),
            .clamp_v = as_choice(f, wrap[1], pack_wrap_names),
            .nearest = as_choice(f, field(f, item, "filter"), pack_filter_names),
        };
    }
}

static RenderState read_state(Fields *f, const cJSON *item)
{
    const cJSON *blend[2];
    as_tuple(f, field(f, item, "blend"), blend, 2);
    RenderState state = {0};
    state.source = as_choice(f, blend[0], pack_blend_names);
    state.destination = as_choice(f, blend[1], pack_blend_names);
    state.depth_test = as_choice(f, field(f, item, "depth_test"), pack_depth_test_names);
    state.depth_write = as_bool(f, field(f, item, "depth_write"));
    state.depth_bias = as_bool(f, field(f, item, "depth_bias"));
    state.cull_back = as_choice(f, field(f, item, "cull"), pack_cull_names);
    state.stored_output = as_choice(f, field(f, item, "output"), pack_output_names);
    state.hidden = !as_bool(f, field(f, item, "visible"));
    return state;
}

static void read_inputs(Body *body, const cJSON *inputs)
{
    Fields *f = &body->reader->fields;
    const cJSON *item = first_member(f, inputs);
    list_reserve(f->arena, &body->material->animation.inputs, count_from(item));
    for (; item; item = item->next) {
        OpInput *input = list_push(f->arena, &body->material->animation.inputs);
        input->name = index_add(body->reader, &body->inputs, item, input);
        const cJSON *value = first_element(f, item);
        for (; value && input->count < COUNT_OF(input->neutral); value = value->next)
            input->neutral[input->count++] = as_float(f, value);
        if (value || !input->count)
            fields_fail(f, item, "an input has from 1 to 4 components");
    }
}

static uint32_t read_index(Fields *f, const cJSON *item, size_t count)
{
    return (uint32_t)as_int(f, item, 0, (int64_t)count - 1);
}

static Op read_op(Body *body, const cJSON *item, size_t earlier)
{
    Fields *f = &body->reader->fields;
    const char *names[OP_COUNT + 1] = {0};
    for (size_t i = 0; i < OP_COUNT; i++)
        names[i] = op_specs[i].name;
    Op op = {.kind = as_choice(f, first_element(f, item), names)};
    size_t arity = op.kind == OP_CONST ? 1 : op.kind == OP_INPUT ? 2 : op_specs[op.kind].arity;
    const cJSON *parts[4] = {0};
    as_tuple(f, item, parts, 1 + arity);

    if (op.kind == OP_CONST) {
        op.value = as_float(f, parts[1]);
    } else if (op.kind == OP_INPUT) {
        const OpInput *input = index_find(body->reader, &body->inputs, item, as_str(f, parts[1]));
        op.args[0] = input ? (uint32_t)(input - body->material->animation.inputs.items) : 0;
        op.args[1] = input ? read_index(f, parts[2], input->count) : 0;
    } else {
        if (earlier == 0)
            fields_fail(f, item, "the first operation has no earlier ones to read");
        for (size_t i = 0; i < arity; i++)
            op.args[i] = read_index(f, parts[1 + i], earlier);
    }
    return op;
}

static void read_driven(Body *body, const cJSON *item)
{
    Fields *f = &body->reader->fields;
    PackMaterial *material = body->material;
    PackAnimation *animation = &material->animation;
    size_t ops = animation->ops.count;
    for (const cJSON *u = first_element(f, field_optional(item, "uniforms")); u; u = u->next) {
        const PackUniform *uniform =
            index_find(body->reader, &body->uniforms, u, as_str(f, field(f, u, "uniform")));
        if (uniform)
            *list_push(f->arena, &animation->uniforms) = (PackDriven){
                .index = (uint32_t)(uniform - material->uniforms.items),
                .component = read_index(f, field(f, u, "component"), uniform->count),
                .op = read_index(f, field(f, u, "op"), ops),
            };
    }
    for (const cJSON *s = first_element(f, field_optional(item, "frames")); s; s = s->next) {
        const PackBinding *binding =
            index_find(body->reader, &body->samplers, s, as_str(f, field(f, s, "sampler")));
        if (binding)
            *list_push(f->arena, &animation->frames) = (PackDriven){
                .index = (uint32_t)(binding - material->bindings.items),
                .op = read_index(f, field(f, s, "op"), ops),
            };
    }
}

static void read_animation(Body *body, const cJSON *item)
{
    Fields *f = &body->reader->fields;
    PackAnimation *animation = &body->material->animation;
    read_inputs(body, field(f, item, "inputs"));
    for (const cJSON *o = first_element(f, field(f, item, "ops")); o && !f->failed; o = o->next) {
        Op op = read_op(body, o, animation->ops.count);
        *list_push(f->arena, &animation->ops) = op;
    }
    read_driven(body, item);
    const cJSON *state = field_optional(item, "state");
    if (state) {
        animation->has_state = true;
        animation->state_op = read_index(f, field(f, state, "op"), animation->ops.count);
        animation->state = read_state(f, field(f, state, "state"));
    }
}

static void read_body(Reader *reader, const cJSON *item, PackMaterial *material)
{
    Fields *f = &reader->fields;
    Body body = {reader, material, {"uniform"}, {"sampler"}, {"input"}};
    material->shader = as_str(f, field(f, item, "shader"));
    read_variants(&body, field(f, item, "programs"));
    read_uniforms(&body, field(f, item, "uniforms"));
    read_bindings(&body, field(f, item, "textures"));
    material->state = read_state(f, field(f, item, "state"));
    read_animation(&body, field_optional(item, "animation"));
}

static void read_overrides(Reader *reader, const cJSON *overrides, PackMaterial *material)
{
    Fields *f = &reader->fields;
    const cJSON *item = first_member(f, overrides);
    if (item)
        material->overrides =
            arena_array(f->arena, const PackMaterial *, reader->pack->targets.count);
    for (size_t place; item && read_target_key(reader, item, &place); item = item->next) {
        PackMaterial *body = arena_new(f->arena, PackMaterial);
        body->name = material->name;
        read_body(reader, item, body);
        material->overrides[place] = body;
    }
}

void read_materials(Reader *reader, const cJSON *materials)
{
    Fields *f = &reader->fields;
    Index index = {"material"};
    const cJSON *item = first_member(f, materials);
    list_reserve(f->arena, &reader->pack->materials, count_from(item));
    for (; item && !f->failed; item = item->next) {
        PackMaterial *material = list_push(f->arena, &reader->pack->materials);
        material->name = index_add(reader, &index, item, material);
        read_body(reader, item, material);
        material->shader_hash = as_str(f, field_optional(item, "shader_hash"));
        read_overrides(reader, field_optional(item, "overrides"), material);
    }
    reader->pack->materials_by_name = index.by_name;
}
