#include "support/materials.h"

#include "image/write.h"
#include "vmt/content.h"

#include <string.h>

static MemoryFile make_vtf(const char *name, uint32_t flags, uint32_t frames)
{
    ImageInfo info = {
        PIXEL_RGBA8,   4, 4, .mips = 1, .frames = frames, .faces = flags & IMAGE_CUBE ? 6 : 1,
        .flags = flags};
    Image image;
    ck_assert(image_alloc(fixture.arena, &info, &image));
    for (size_t i = 0; i < image_surface_count(&info); i++)
        memset(image.surfaces[i].data, 200, surface_size(&image.surfaces[i]));
    MemoryFile file = {str_format(fixture.arena, "materials/%s.vtf", name)};
    ck_assert(vtf_write(fixture.arena, NULL, file.name, &image, (VtfOptions){0}, &file.content));
    return file;
}

const Material *load_material_text(const char *text, MaterialOptions options)
{
    const MemoryFile files[] = {
        {STR("materials/test.vmt"), str_copy(fixture.arena, str_from(text))},
        {STR("materials/broken.vtf"), STR("VTF\0 and no more")},
        make_vtf("opaque", 0, 1),
        make_vtf("alpha", IMAGE_EIGHT_BIT_ALPHA, 1),
        make_vtf("warp", IMAGE_CLAMP_U | IMAGE_CLAMP_V, 1),
        make_vtf("frames", 0, 4),
        make_vtf("cube", IMAGE_CUBE, 1),
    };
    *fixture.diags = (Diags){.arena = fixture.arena};
    ContentOptions roots = {.memory = files, .memory_count = COUNT_OF(files)};
    Content content = content_open(fixture.worker, fixture.diags, &roots);
    options.machine = MACHINE_DEFAULT;
    options.keep_details = true;
    Material *material = arena_new(fixture.arena, Material);
    bool is_loaded =
        material_load(fixture.worker, fixture.arena, fixture.diags,
                      pictures_new(fixture.arena, content.vfs), content.materials.items[0].file,
                      arena_copy(fixture.arena, &options, sizeof options), material);
    return is_loaded ? material : NULL;
}

const Uniform *find_uniform(const Plan *plan, const char *name)
{
    for (size_t i = 0; i < plan->uniforms.count; i++)
        if (strcmp(plan->uniforms.items[i].name, name) == 0)
            return &plan->uniforms.items[i];
    ck_abort_msg("there is no uniform %s", name);
}
