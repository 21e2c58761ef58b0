// A manifest that opens can be used with no further checks, and written out again.
#include "pack/write.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const Pack *open_text(Arena *arena, Str manifest)
{
    Diags diags = {.arena = arena};
    Map *files = arena_new(arena, Map);
    map_put(arena, files, STR(PACK_MANIFEST), arena_copy(arena, &manifest, sizeof manifest));
    const Pack *pack = pack_open_memory(arena, &diags, files);
    if (!pack != (diags.error_count > 0))
        abort();
    return pack;
}

static void use_material(Arena *arena, const PackMaterial *material)
{
    PackMaterial now = pack_animate(arena, material, 2.5f, &(PackInput){STR("glow"), 1, {-3}}, 1);
    const PackProgram *program = pack_program(&now, (PackAxes){PACK_ANY, PACK_ANY, PACK_ANY});
    for (size_t b = 0; b < program->blocks.count; b++) {
        const PackBlock *block = program->blocks.items[b];
        uint8_t *bytes = arena_array(arena, uint8_t, block->size);
        for (size_t u = 0; u < now.uniforms.count; u++) {
            const PackUniform *uniform = &now.uniforms.items[u];
            const PackMember *member = pack_member(block, uniform->name);
            if (member)
                pack_store(member, uniform->values, uniform->count, bytes);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Worker *worker = pool_create(1);
    const Pack *pack = open_text(worker->keep, (Str){(const char *)data, size});
    for (size_t i = 0; pack && i < pack->materials.count; i++)
        use_material(worker->keep, &pack->materials.items[i]);
    if (pack &&
        !open_text(worker->keep, str_join_all(worker->keep, pack_write_manifest(worker, pack))))
        abort();
    pool_destroy(worker);
    return 0;
}
