// Scene files and OBJ meshes. Whatever is accepted must be safe to hand to a GL driver.
#include "render/engine_values.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void use_scene(Arena *arena, const Scene *scene)
{
    const Mesh *mesh = &scene->mesh;
    for (size_t i = 0; i < mesh->index_count; i++)
        if (mesh->indices[i] >= mesh->vertex_count)
            abort();
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const Vertex *vertex = &mesh->vertices[i];
        if (!isfinite(vec_length(scene_posed_position(scene, vertex)) + vec_length(vertex->normal) +
                      vec_length(vertex->tangent) + vertex->uv[0] + vertex->uv[1]))
            abort();
    }
    if (mesh->index_count % 3 || scene->width - 1 >= SCENE_MAX_SIZE ||
        scene->height - 1 >= SCENE_MAX_SIZE)
        abort();
    attribute_values(arena, STR("in_lightmap_uv"), scene);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    Diags diags = {.arena = &arena};
    Str bytes = {(const char *)data, size};
    Scene scene = {.width = 1, .height = 1};
    // The scene's folder does not exist, so the mesh files that it names are not found.
    bool ok = str_find_char(str_slice(bytes, 0, 8), '{') == STR_NONE
                  ? mesh_from_obj(&arena, &diags, STR("mesh.obj"), bytes, &scene.mesh)
                  : scene_parse(&arena, &diags, STR("nowhere/scene.json"), bytes, &scene);
    if (ok == (diags.error_count > 0))
        abort();
    if (ok)
        use_scene(&arena, &scene);
    arena_free(&arena);
    return 0;
}
