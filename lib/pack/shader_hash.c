#include "pack/shader_hash.h"

#include "base/hash.h"

static uint64_t hash_variant(const Pack *pack, const PackVariant *variant, size_t target)
{
    const PackProgram *program = map_get(&pack->programs_by_name, variant->program->name);
    const PackStages *stages = &program->stages[target];
    if (!stages->vertex)
        return 0;
    Hash hash = hash_str(pack->targets.items[target].name);
    // Stored packs hold this hash, so it must not change when PackAxes grows.
    const int32_t axes[] = {variant->axes.lights, variant->axes.fog, variant->axes.skinning};
    hash = hash_more(hash, axes, sizeof axes);
    return hash_more_str(hash_more_str(hash, stages->vertex->hash), stages->fragment->hash).low;
}

Str pack_shader_hash(Arena *arena, const Pack *pack, const PackMaterial *material)
{
    uint64_t sum = 0;
    for (size_t t = 0; t < pack->targets.count; t++) {
        const PackMaterial *body = pack_body(material, t);
        for (size_t v = 0; v < body->variants.count; v++)
            sum += hash_variant(pack, &body->variants.items[v], t);
    }
    return hash_hex(arena, (Hash){.high = sum}, PACK_NAME_DIGITS);
}
