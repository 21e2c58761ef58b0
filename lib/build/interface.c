#include "build/interface.h"

static void add_name(Buf *names, const char *name)
{
    buf_append(names, str_from(name));
    buf_char(names, ' ');
}

Hash interface_hash(Arena *scratch, const Reflection *reflection)
{
    Buf names = {.arena = scratch};
    for (size_t i = 0; i < reflection->attributes.count; i++)
        add_name(&names, reflection->attributes.items[i].name);
    for (size_t i = 0; i < reflection->blocks.count; i++)
        add_name(&names, reflection->blocks.items[i].name);
    for (size_t i = 0; i < reflection->samplers.count; i++)
        add_name(&names, reflection->samplers.items[i].name);
    return hash_str(buf_str(&names));
}

static Str copy(Arena *arena, const char *text)
{
    return str_copy(arena, str_from(text));
}

static void check_slot(Arena *arena, Interface *interface, const char *name, uint32_t slot)
{
    if (slot >= PACK_MAX_BINDING)
        interface->misfit =
            str_format(arena, "%s has a set, binding or location of %u, and a pack allows %d", name,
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
        interface->misfit = str_format(
            arena, "the uniform block %s has binding %u, and a pack has only those from 0 to 3",
            from->name, from->binding);
    check_slot(arena, interface, from->name, from->set);

    for (size_t i = 0; i < from->members.count; i++) {
        const ReflectedMember *reflected = &from->members.items[i];
        PackMember *member = list_push(arena, &block->members);
        *member = (PackMember){copy(arena, reflected->name), .offset = reflected->offset,
                               .count = MAX(reflected->count, 1), .stride = reflected->stride};
        if (!pack_set_member_type(member, str_from(reflected->type)))
            interface->misfit = str_format(
                arena,
                "the uniform %s is a %s, and a pack has only int, float, vec2 to vec4 and mat4",
                reflected->name, reflected->type);
    }
    return block;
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
        check_slot(arena, interface, from->name, from->location);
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
                str_format(arena, "the sampler %s is %s, and a pack has only 2d and cube textures",
                           from->name, from->type);
    }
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
