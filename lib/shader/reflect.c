#include "shader/reflect.h"

#include "shader/interface.h"
#include "shader/link.h"
#include "shader/passes/liveness.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK_ALIGNMENT = 16 };

typedef struct {
    Arena *arena;
    Reflection reflection;
    LIST(uint64_t) places; // for each sampler, a hash of where it is read
    const Module *module;
    uint32_t *entries; // by variable: its index in the list of blocks or of samplers
} Reflector;

static uint32_t decoration(const Inst *inst, int member, SpvDecoration which)
{
    int64_t value = inst_decoration(inst, member, which);
    return value == NO_DECORATION ? 0 : (uint32_t)value;
}

// Where a struct's last member ends, rounded up as std140 does.
static uint32_t struct_size(const Module *module, const Inst *structure)
{
    int last = structure->count - 1;
    const Inst *type = inst_at(module, structure->args[last]);
    uint32_t size = type_lanes(type) * sizeof(float);
    if (type->op == SpvOpTypeArray)
        size = array_length(module, type) * decoration(type, WHOLE, SpvDecorationArrayStride);
    else if (type->op == SpvOpTypeMatrix)
        size = type->args[1] * decoration(structure, last, SpvDecorationMatrixStride);
    else if (type->op == SpvOpTypeStruct)
        size = struct_size(module, type);
    size += decoration(structure, last, SpvDecorationOffset);
    return (size + BLOCK_ALIGNMENT - 1) / BLOCK_ALIGNMENT * BLOCK_ALIGNMENT;
}

static void add_members(Reflector *reflector, ReflectedBlock *block, const Inst *structure)
{
    const Module *module = reflector->module;
    ReflectedMember *members = arena_array(reflector->arena, ReflectedMember, structure->count);
    block->members.items = members;
    block->members.count = block->members.capacity = structure->count;
    for (uint32_t i = 0; i < structure->count; i++) {
        const Inst *type = inst_at(module, structure->args[i]);
        members[i].type = type_name(module, structure->args[i]);
        members[i].components = type_components(module, structure->args[i]);
        if (type->op == SpvOpTypeArray) {
            members[i].count = array_length(module, type);
            members[i].stride = decoration(type, WHOLE, SpvDecorationArrayStride);
        }
    }
    for (const Note *note = structure->notes; note; note = note->next) {
        const uint32_t *words = note->words;
        if (note_op(note) == SpvOpMemberName)
            members[words[2]].name = (const char *)&words[3];
        else if (note_op(note) == SpvOpMemberDecorate && words[3] == SpvDecorationOffset)
            members[words[2]].offset = words[4];
    }
}

// The next two give the index of the entry, which the other stage may have made already.

static uint32_t add_block(Reflector *reflector, Id id)
{
    const Module *module = reflector->module;
    const Inst *variable = inst_at(module, id), *type = inst_at(module, variable_type(module, id));
    Reflection *reflection = &reflector->reflection;
    for (uint32_t i = 0; i < reflection->blocks.count; i++)
        if (strcmp(reflection->blocks.items[i].name, inst_name(type, WHOLE)) == 0 &&
            reflection->blocks.items[i].members.count == type->count)
            return i;
    ReflectedBlock *block = list_push(reflector->arena, &reflection->blocks);
    block->name = inst_name(type, WHOLE);
    block->set = decoration(variable, WHOLE, SpvDecorationDescriptorSet);
    block->binding = decoration(variable, WHOLE, SpvDecorationBinding);
    block->size = struct_size(module, type);
    add_members(reflector, block, type);
    return (uint32_t)reflection->blocks.count - 1;
}

static uint32_t add_sampler(Reflector *reflector, Id id)
{
    const Module *module = reflector->module;
    const Inst *variable = inst_at(module, id);
    Reflection *reflection = &reflector->reflection;
    const ReflectedSampler *known = reflection_sampler(reflection, inst_name(variable, WHOLE));
    if (known)
        return (uint32_t)(known - reflection->samplers.items);
    *list_push(reflector->arena, &reflection->samplers) = (ReflectedSampler){
        .name = inst_name(variable, WHOLE),
        .type = image_name(module, variable_type(module, id)),
        .set = decoration(variable, WHOLE, SpvDecorationDescriptorSet),
        .binding = decoration(variable, WHOLE, SpvDecorationBinding),
        .is_routable = true,
    };
    (void)list_push(reflector->arena, &reflector->places);
    return (uint32_t)reflection->samplers.count - 1;
}

static void add_attribute(Reflector *reflector, Id id)
{
    const Module *module = reflector->module;
    int64_t location = variable_location(module, id);
    if (location != NO_DECORATION)
        *list_push(reflector->arena, &reflector->reflection.attributes) = (ReflectedAttribute){
            .name = inst_name(inst_at(module, id), WHOLE),
            .type = type_name(module, variable_type(module, id)),
            .semantic = attribute_semantics[location],
            .location = (uint32_t)location,
        };
}

static void add_variable(Reflector *reflector, Id id)
{
    SpvStorageClass storage = inst_at(reflector->module, id)->args[0];
    if (storage == SpvStorageClassUniform)
        reflector->entries[id] = add_block(reflector, id);
    else if (storage == SpvStorageClassUniformConstant)
        reflector->entries[id] = add_sampler(reflector, id);
    else if (storage == SpvStorageClassInput && reflector->module->stage == STAGE_VERTEX)
        add_attribute(reflector, id);
}

static void note_block_use(Reflector *reflector, const Inst *inst)
{
    ReflectedBlock *block = &reflector->reflection.blocks.items[reflector->entries[inst->args[0]]];
    if (inst->op == SpvOpAccessChain && inst->count > 1)
        block->members.items[inst_at(reflector->module, inst->args[1])->args[0]].is_read = true;
    else
        for (size_t i = 0; i < block->members.count; i++)
            block->members.items[i].is_read = true;
}

// Values are numbered, so two samples are at the same place if their other operands are the same.
static void note_sampler_use(Reflector *reflector, const Inst *inst, unsigned lanes)
{
    const Module *module = reflector->module;
    uint32_t index = reflector->entries[sampled_variable(module, inst)];
    ReflectedSampler *sampler = &reflector->reflection.samplers.items[index];
    bool is_sample = op_is(inst->op, OP_SAMPLE);
    sampler->channels |= is_sample ? lanes : ALL_LANES;
    sampler->is_routable &= is_sample;
    Hash place = hash_bytes(inst->args + 1, (inst->count - 1) * sizeof *inst->args);
    reflector->places.items[index] +=
        hash_more_int(place, inst->op * STAGE_COUNT + module->stage).low;
}

static void reflect_stage(Reflector *reflector, const FinishedStage *stage)
{
    const Module *module = reflector->module = stage->module;
    reflector->entries = arena_array(reflector->arena, uint32_t, module->insts.count);
    for (Id id = 1; id < module->insts.count; id++) {
        const Inst *inst = inst_at(module, id);
        if (inst->op == SpvOpVariable)
            add_variable(reflector, id);
        if (!inst->block || inst->op == SpvOpNop || !inst->count)
            continue;
        const Inst *first = inst_at(module, inst->args[0]);
        if (inst_is_variable(first, SpvStorageClassUniform))
            note_block_use(reflector, inst);
        else if (reflector->reflection.samplers.count && first->op == SpvOpLoad &&
                 inst_at(module, first->type)->op == SpvOpTypeSampledImage)
            note_sampler_use(reflector, inst, stage->live_lanes[id]);
    }
}

static bool has_constant_texels(const Module *module)
{
    Id block = find_material_block(module);
    if (!block)
        return false;
    const Inst *structure = inst_at(module, variable_type(module, block));
    int member = find_member(structure, CONSTANT_TEXELS);
    return member >= 0 && strcmp(type_name(module, structure->args[member]), "vec4") == 0 &&
           type_components(module, structure->args[member]) == CONSTANT_TEXEL_COUNT;
}

static void finish_samplers(Reflector *reflector, const Template *template)
{
    bool can_route = has_constant_texels(template->stages[STAGE_FRAGMENT].module);
    for (size_t i = 0; i < reflector->places.count; i++) {
        ReflectedSampler *sampler = &reflector->reflection.samplers.items[i];
        size_t first = 0;
        while (reflector->places.items[first] != reflector->places.items[i])
            first++;
        sampler->coordinates = (uint32_t)first + 1;
        sampler->is_routable &= can_route;
    }
}

static int compare_bindings(uint32_t set_a, uint32_t binding_a, uint32_t set_b, uint32_t binding_b)
{
    uint64_t a = (uint64_t)set_a << 32 | binding_a, b = (uint64_t)set_b << 32 | binding_b;
    return (a > b) - (a < b);
}

static int compare_attributes(const void *left, const void *right)
{
    const ReflectedAttribute *a = left, *b = right;
    return (int)a->location - (int)b->location;
}

static int compare_blocks(const void *left, const void *right)
{
    const ReflectedBlock *a = left, *b = right;
    return compare_bindings(a->set, a->binding, b->set, b->binding);
}

static int compare_samplers(const void *left, const void *right)
{
    const ReflectedSampler *a = left, *b = right;
    return compare_bindings(a->set, a->binding, b->set, b->binding);
}

Reflection reflect_stages(Arena *arena, const Template *template,
                          const FinishedStage stages[STAGE_COUNT])
{
    Reflector reflector = {arena};
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        reflect_stage(&reflector, &stages[stage]);
    finish_samplers(&reflector, template);

    Reflection result = reflector.reflection;
    if (result.attributes.count)
        qsort(result.attributes.items, result.attributes.count, sizeof(ReflectedAttribute),
              compare_attributes);
    if (result.blocks.count)
        qsort(result.blocks.items, result.blocks.count, sizeof(ReflectedBlock), compare_blocks);
    if (result.samplers.count)
        qsort(result.samplers.items, result.samplers.count, sizeof(ReflectedSampler),
              compare_samplers);
    return result;
}

static void copy_name(Arena *arena, const char **name)
{
    *name = arena_copy(arena, *name, strlen(*name) + 1);
}

#define COPY_ITEMS(arena, list)                                                                    \
    ((list)->capacity = (list)->count,                                                             \
     (list)->items = arena_copy(arena, (list)->items, (list)->count * sizeof *(list)->items))

Reflection reflection_copy(Arena *arena, const Reflection *reflection)
{
    Reflection copy = *reflection;
    COPY_ITEMS(arena, &copy.attributes);
    for (size_t i = 0; i < copy.attributes.count; i++)
        copy_name(arena, &copy.attributes.items[i].name);
    COPY_ITEMS(arena, &copy.samplers);
    for (size_t i = 0; i < copy.samplers.count; i++)
        copy_name(arena, &copy.samplers.items[i].name);
    COPY_ITEMS(arena, &copy.blocks);
    for (size_t i = 0; i < copy.blocks.count; i++) {
        ReflectedBlock *block = &copy.blocks.items[i];
        copy_name(arena, &block->name);
        COPY_ITEMS(arena, &block->members);
        for (size_t m = 0; m < block->members.count; m++)
            copy_name(arena, &block->members.items[m].name);
    }
    return copy;
}

const ReflectedSampler *reflection_sampler(const Reflection *reflection, const char *name)
{
    for (size_t i = 0; i < reflection->samplers.count; i++)
        if (strcmp(reflection->samplers.items[i].name, name) == 0)
            return &reflection->samplers.items[i];
    return NULL;
}

const ReflectedBlock *reflection_material_block(const Reflection *reflection)
{
    for (size_t i = 0; i < reflection->blocks.count; i++)
        if (reflection->blocks.items[i].binding == MATERIAL_BINDING)
            return &reflection->blocks.items[i];
    return NULL;
}
