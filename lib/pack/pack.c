// Finding things in an open pack.
#include "pack/pack.h"

#include "base/hash.h"
#include "base/number.h"
#include "base/os.h"
#include "base/path.h"

#include <string.h>

static OsError read_bytes(const Pack *pack, Arena *arena, const PackFile *file, Str *content)
{
    if (!pack->memory)
        return os_read_file(arena, path_join(arena, pack->folder, file->path), file->size, content);
    const Str *held = map_get(pack->memory, file->path);
    if (!held)
        return OS_NOT_FOUND;
    *content = str_copy(arena, *held);
    return OS_OK;
}

bool pack_read(const Pack *pack, Arena *arena, Diags *diags, const PackFile *file, Str *content)
{
    Str path = path_join(arena, pack->folder, file->path);
    *content = STR("");
    OsError error = read_bytes(pack, arena, file, content);
    if (error && error != OS_TOO_LARGE)
        return diag_file(diags, DIAG_DAMAGED_PACK, path, "cannot read this file of the pack: %s",
                         os_error_text(arena, error).ptr);
    if (!error && content->len < file->size)
        return diag_file(diags, DIAG_DAMAGED_PACK, path,
                         "the file is truncated or replaced: its size is %zu bytes, not %zu",
                         content->len, (size_t)file->size);
    if (error || content->len != file->size)
        return diag_file(diags, DIAG_DAMAGED_PACK, path,
                         "the file does not have the size that the manifest gives");
    if (!str_equal_nocase(hash_hex(arena, hash_str(*content), 32), file->hash))
        return diag_file(diags, DIAG_DAMAGED_PACK, path,
                         "the file does not have the hash that the manifest gives");
    return true;
}

const PackTarget *pack_target(const Pack *pack, Str name)
{
    for (size_t i = 0; i < pack->targets.count; i++)
        if (str_equal(pack->targets.items[i].name, name))
            return &pack->targets.items[i];
    return NULL;
}

const PackTexture *pack_cube_map(const Pack *pack, Str name)
{
    for (size_t i = 0; i < pack->cube_maps.count; i++)
        if (str_equal(pack->cube_maps.items[i].name, name))
            return pack->cube_maps.items[i].texture;
    return NULL;
}

const PackProgram *pack_program_by_key(const Pack *pack, Str key)
{
    return map_get(&pack->programs_by_key, key);
}

const PackMember *pack_member(const PackBlock *block, Str name)
{
    for (size_t i = 0; i < block->members.count; i++)
        if (str_equal(block->members.items[i].name, name))
            return &block->members.items[i];
    return NULL;
}

const PackBinding *pack_binding(const PackMaterial *material, Str sampler)
{
    for (size_t i = 0; i < material->bindings.count; i++)
        if (str_equal(material->bindings.items[i].sampler, sampler))
            return &material->bindings.items[i];
    return NULL;
}

const PackMaterial *pack_material(const Pack *pack, Str name, const PackTarget *target)
{
    const PackMaterial *material = map_get(&pack->materials_by_name, name);
    return material && target ? pack_body(material, (size_t)(target - pack->targets.items))
                              : material;
}

static bool suits(int fixed, int wanted)
{
    return fixed == PACK_ANY || wanted == PACK_ANY || fixed == wanted;
}

const PackProgram *pack_program(const PackMaterial *material, PackAxes wanted)
{
    for (size_t i = 0; i < material->variants.count; i++) {
        PackAxes axes = material->variants.items[i].axes;
        if (suits(axes.lights, wanted.lights) && suits(axes.fog, wanted.fog) &&
            suits(MAX(axes.skinning, 0), wanted.skinning))
            return material->variants.items[i].program;
    }
    return NULL;
}

bool pack_set_member_type(PackMember *member, Str type)
{
    static const PackMember types[] = {
        {.type = {"float", 5}, .floats = 1}, {.type = {"int", 3}, .floats = 1, .is_int = true},
        {.type = {"vec2", 4}, .floats = 2},  {.type = {"vec3", 4}, .floats = 3},
        {.type = {"vec4", 4}, .floats = 4},  {.type = {"mat4", 4}, .floats = 16},
    };
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (str_equal(type, types[i].type)) {
            member->type = types[i].type;
            member->floats = types[i].floats;
            member->is_int = types[i].is_int;
            return true;
        }
    }
    return false;
}

void pack_store(const PackMember *member, const float *values, size_t count, uint8_t *block_bytes)
{
    count = MIN(count, (size_t)member->count * member->floats);
    for (size_t i = 0; i < count; i++) {
        uint8_t *at = block_bytes + member->offset + i / member->floats * member->stride +
                      i % member->floats * sizeof(float);
        int32_t whole = number_to_int(values[i]);
        memcpy(at, member->is_int ? (const void *)&whole : &values[i], sizeof(float));
    }
}
