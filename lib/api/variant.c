// Describes a pack's programs and materials in the types of vmtc.h.
#include "api/variant.h"

ASSERT_SAME(VMTC_ROLE_FRAME, ROLE_FRAME);
ASSERT_SAME(VMTC_ROLE_OBJECT, ROLE_OBJECT);
ASSERT_SAME(VMTC_ROLE_SKIN, ROLE_SKIN);
ASSERT_SAME(VMTC_ROLE_MATERIAL, ROLE_MATERIAL);
ASSERT_SAME(VMTC_FROM_PACK, ORIGIN_PICTURES);
ASSERT_SAME(VMTC_FROM_ENGINE, ORIGIN_ENGINE);
ASSERT_SAME(VMTC_MISSING, ORIGIN_MISSING);
ASSERT_SAME(VMTC_BLEND_ZERO, BLEND_ZERO);
ASSERT_SAME(VMTC_BLEND_ONE, BLEND_ONE);
ASSERT_SAME(VMTC_BLEND_SRC_ALPHA, BLEND_SRC_ALPHA);
ASSERT_SAME(VMTC_BLEND_ONE_MINUS_SRC_ALPHA, BLEND_ONE_MINUS_SRC_ALPHA);
ASSERT_SAME(VMTC_BLEND_SRC_COLOR, BLEND_SRC_COLOR);
ASSERT_SAME(VMTC_BLEND_DST_COLOR, BLEND_DST_COLOR);
ASSERT_SAME(VMTC_DEPTH_LESS_EQUAL, DEPTH_LESS_EQUAL);
ASSERT_SAME(VMTC_DEPTH_LESS, DEPTH_LESS);
ASSERT_SAME(VMTC_DEPTH_ALWAYS, DEPTH_ALWAYS);

// A copy in the arena: `kept(arena, Type, .field = value, ...)`.
#define kept(arena, Type, ...) ((Type *)arena_copy(arena, &(Type){__VA_ARGS__}, sizeof(Type)))

vmtc_state describe_state(RenderState state)
{
    return (vmtc_state){
        .source = (vmtc_blend)state.source,
        .destination = (vmtc_blend)state.destination,
        .depth_test = (vmtc_depth)state.depth_test,
        .depth_write = state.depth_write,
        .depth_bias = state.depth_bias,
        .cull_back = state.cull_back,
        .stored_output = state.stored_output,
        .hidden = state.hidden,
    };
}

static const vmtc_attribute **describe_attributes(Arena *arena, const PackProgram *program)
{
    const vmtc_attribute **views =
        arena_array(arena, const vmtc_attribute *, program->attributes.count);
    for (size_t i = 0; i < program->attributes.count; i++) {
        const PackAttribute *a = &program->attributes.items[i];
        views[i] =
            kept(arena, vmtc_attribute, a->name.ptr, a->type.ptr, a->semantic.ptr, a->location);
    }
    return views;
}

static vmtc_block *describe_block(Arena *arena, const PackBlock *block)
{
    const vmtc_member **members = arena_array(arena, const vmtc_member *, block->members.count);
    for (size_t i = 0; i < block->members.count; i++) {
        const PackMember *m = &block->members.items[i];
        members[i] =
            kept(arena, vmtc_member, m->name.ptr, m->type.ptr, m->offset, m->count, m->stride);
    }
    return kept(arena, vmtc_block, block->name.ptr, (vmtc_role)block->role, block->set,
                block->binding, block->size, members, block->members.count);
}

// Thousands of variants have the same few blocks, so each is described once.
static const vmtc_block **describe_blocks(vmtc_pack *handle, const PackProgram *program)
{
    Arena *arena = handle->worker->keep;
    const vmtc_block **views = arena_array(arena, const vmtc_block *, program->blocks.count);
    for (size_t i = 0; i < program->blocks.count; i++) {
        const PackBlock *block = program->blocks.items[i];
        if (!map_get(&handle->blocks, block->name))
            map_put(arena, &handle->blocks, block->name, describe_block(arena, block));
        views[i] = map_get(&handle->blocks, block->name);
    }
    return views;
}

static void describe_image(Arena *arena, const PackImage *image, vmtc_texture *view)
{
    const char **files = arena_array(arena, const char *, image->files.count);
    for (size_t i = 0; i < image->files.count; i++)
        files[i] = image->files.items[i]->path.ptr;
    view->format = image->files.count ? image->format.ptr : "";
    view->width = image->width;
    view->height = image->height;
    view->mips = image->mips;
    view->files = files;
    view->file_count = image->files.count;
}

static const vmtc_texture *describe_texture(vmtc_pack *handle, VariantId id, Str sampler)
{
    const PackBinding *binding = id.material ? pack_binding(id.material, sampler) : NULL;
    if (!binding)
        return NULL;
    Arena *arena = handle->worker->keep;
    SamplerState state = binding->state;
    vmtc_texture *view =
        kept(arena, vmtc_texture, (vmtc_origin)binding->origin, binding->name.ptr, binding->is_srgb,
             state.clamp_u, state.clamp_v, state.nearest, .format = "");
    if (binding->texture)
        describe_image(arena, pack_image(handle->pack, binding->texture, id.target), view);
    return view;
}

static const vmtc_sampler **describe_samplers(vmtc_pack *handle, VariantId id)
{
    Arena *arena = handle->worker->keep;
    const vmtc_sampler **views =
        arena_array(arena, const vmtc_sampler *, id.program->samplers.count);
    for (size_t i = 0; i < id.program->samplers.count; i++) {
        const PackSampler *s = &id.program->samplers.items[i];
        views[i] = kept(arena, vmtc_sampler, s->name.ptr, s->set, s->binding, s->is_cube,
                        describe_texture(handle, id, s->name));
    }
    return views;
}

static void describe_material(Arena *arena, const PackMaterial *material, vmtc_variant *view)
{
    const PackAnimation *animation = &material->animation;
    const char **inputs = arena_array(arena, const char *, animation->inputs.count);
    for (size_t i = 0; i < animation->inputs.count; i++)
        inputs[i] = animation->inputs.items[i].name.ptr;
    vmtc_state state = describe_state(material->state);
    view->material = material->name.ptr;
    view->shader = material->shader.ptr;
    view->state = arena_copy(arena, &state, sizeof state);
    view->inputs = inputs;
    view->input_count = animation->inputs.count;
}

Variant *variant_new(vmtc_pack *handle, VariantId id)
{
    Arena *arena = handle->worker->keep;
    const PackProgram *program = id.program;
    Variant *variant = kept(arena, Variant, .id = id, .owner = handle);
    variant->view = (vmtc_variant){
        .program = program->name.ptr,
        .key = program->key.ptr,
        .target = &handle->targets[id.target - handle->pack->targets.items],
        .attributes = describe_attributes(arena, program),
        .attribute_count = program->attributes.count,
        .blocks = describe_blocks(handle, program),
        .block_count = program->blocks.count,
        .samplers = describe_samplers(handle, id),
        .sampler_count = program->samplers.count,
    };
    if (id.material) {
        describe_material(arena, id.material, &variant->view);
        variant->evaluation = evaluation_new(arena, program);
    }
    return variant;
}
