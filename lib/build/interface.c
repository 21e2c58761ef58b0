#include "build/interface.h"

#include <string.h>

Refusal refusal(Arena *arena, DiagId id, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    Str text = str_vformat(arena, format, args);
    va_end(args);
    return (Refusal){id, text.ptr};
}

static void describe(Buf *out, const char *name, const char *type, uint32_t first, uint32_t second)
{
    buf_bytes(out, name, strlen(name) + 1);
    buf_bytes(out, type, strlen(type) + 1);
    buf_bytes(out, (uint32_t[]){first, second}, 2 * sizeof(uint32_t));
}

// Names are not enough: with #if, the variants of a user's template may declare them differently.
Hash interface_hash(Arena *scratch, const Reflection *reflection)
{
    Buf all = {.arena = scratch};
    for (size_t i = 0; i < reflection->attributes.count; i++) {
        const ReflectedAttribute *attribute = &reflection->attributes.items[i];
        describe(&all, attribute->name, attribute->type, attribute->location, 0);
    }
    for (size_t i = 0; i < reflection->blocks.count; i++) {
        const ReflectedBlock *block = &reflection->blocks.items[i];
        describe(&all, block->name, "block", block->set, block->binding);
        for (size_t m = 0; m < block->members.count; m++) {
            const ReflectedMember *member = &block->members.items[m];
            describe(&all, member->name, member->type, member->offset, member->count);
        }
    }
    for (size_t i = 0; i < reflection->samplers.count; i++) {
        const ReflectedSampler *sampler = &reflection->samplers.items[i];
        describe(&all, sampler->name, sampler->type, sampler->set, sampler->binding);
    }
    return hash_str(buf_str(&all));
}

static Str copy(Arena *arena, const char *text)
{
    return str_copy(arena, str_from(text));
}

static void check_slot(Arena *arena, Interface *interface, const char *name, uint32_t slot)
{
    if (slot >= PACK_MAX_BINDING)
        interface->misfit = refusal(arena, DIAG_TEMPLATE_INTERFACE,
                                    "%s has a set or binding of %u, and a pack allows %d", name,
                                    slot, PACK_MAX_BINDING - 1);
}

static const PackBlock *new_block(Arena *arena, Interface *interface, const ReflectedBlock *from)
{
    static const PackRole role_by_binding[] = {ROLE_FRAME, ROLE_OBJECT, ROLE_MATERIAL, ROLE_SKIN};
    PackBlock *block = arena_new(arena, PackBlock);
    *block = (PackBlock){copy(arena, from->name), .set = from->set, .binding = from->binding,
                         .size = from->size};
    if (from->binding < COUNT_OF(role_by_binding))
        block->role = role_by_binding[from->binding];
    else
        interface->misfit =
            refusal(arena, DIAG_TEMPLATE_INTERFACE,
                    "the uniform block %s has binding %u, and a pack has only those from 0 to 3",
                    from->name, from->binding);
    check_slot(arena, interface, from->name, from->set);

    for (size_t i = 0; i < from->members.count; i++) {
        const ReflectedMember *reflected = &from->members.items[i];
        PackMember *member = list_push(arena, &block->members);
        *member = (PackMember){copy(arena, reflected->name), .offset = reflected->offset,
                               .count = MAX(reflected->count, 1), .stride = reflected->stride};
        if (!pack_set_member_type(member, str_from(reflected->type)))
            interface->misfit = refusal(
                arena, DIAG_TEMPLATE_INTERFACE,
                "the uniform %s is a %s, and a pack has only int, float, vec2 to vec4 and mat4",
                reflected->name, reflected->type);
    }
    return block;
}

static void check_unshared(Arena *arena, Interface *interface, const char *owner, const char *name)
{
    if (owner)
        interface->misfit =
            refusal(arena, DIAG_TEMPLATE_INTERFACE, "%s and %s have the same binding", owner, name);
}

// OpenGL and Direct3D have no sets: they number blocks, and apart from them samplers, by binding.
static void check_bindings(Arena *arena, Interface *interface, const Reflection *reflection)
{
    const char *blocks[PACK_MAX_BINDING] = {0}, *samplers[PACK_MAX_BINDING] = {0};
    uint32_t block_sets[PACK_MAX_BINDING];
    for (size_t i = 0; i < reflection->blocks.count && !interface->misfit.text; i++) {
        const ReflectedBlock *block = &reflection->blocks.items[i];
        check_unshared(arena, interface, blocks[block->binding], block->name);
        blocks[block->binding] = block->name;
        block_sets[block->binding] = block->set;
    }
    for (size_t i = 0; i < reflection->samplers.count && !interface->misfit.text; i++) {
        const ReflectedSampler *sampler = &reflection->samplers.items[i];
        check_unshared(arena, interface, samplers[sampler->binding], sampler->name);
        samplers[sampler->binding] = sampler->name;
        if (blocks[sampler->binding] && block_sets[sampler->binding] == sampler->set)
            check_unshared(arena, interface, blocks[sampler->binding], sampler->name);
    }
}

Interface *interface_new(Arena *arena, const Reflection *reflection)
{
    Interface *interface = arena_new(arena, Interface);
    PackProgram *lists = &interface->lists;
    for (size_t i = 0; i < reflection->attributes.count; i++) {
        const ReflectedAttribute *from = &reflection->attributes.items[i];
        *list_push(arena, &lists->attributes) =
            (PackAttribute){copy(arena, from->name), copy(arena, from->type),
                            copy(arena, from->semantic), from->location};
    }
    for (size_t i = 0; i < reflection->blocks.count; i++)
        *list_push(arena, &lists->blocks) =
            new_block(arena, interface, &reflection->blocks.items[i]);
    for (size_t i = 0; i < reflection->samplers.count; i++) {
        const ReflectedSampler *from = &reflection->samplers.items[i];
        bool is_cube = str_is(str_from(from->type), "cube");
        *list_push(arena, &lists->samplers) =
            (PackSampler){copy(arena, from->name), from->set, from->binding, is_cube};
        check_slot(arena, interface, from->name, MAX(from->set, from->binding));
        if (!is_cube && !str_is(str_from(from->type), "2d"))
            interface->misfit =
                refusal(arena, DIAG_TEMPLATE_INTERFACE,
                        "the sampler %s is %s, and a pack has only 2d and cube textures",
                        from->name, from->type);
    }
    check_bindings(arena, interface, reflection);
    return interface;
}

bool blocks_are_equal(const PackBlock *a, const PackBlock *b)
{
    bool equal = a->set == b->set && a->binding == b->binding && a->size == b->size &&
                 a->members.count == b->members.count;
    for (size_t i = 0; equal && i < a->members.count; i++) {
        const PackMember *x = &a->members.items[i], *y = &b->members.items[i];
        equal = str_equal(x->name, y->name) && str_equal(x->type, y->type) &&
                x->offset == y->offset && x->count == y->count;
    }
    return equal;
}
