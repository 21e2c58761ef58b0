// Prints what an engine would hand to its graphics API, for each material of a pack.
#include "props_pack.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vmtc.h>

static void print_diagnostics(const vmtc_pack *pack)
{
    const vmtc_diagnostic *d;
    for (size_t i = 0; (d = vmtc_diagnostic_at(pack, i)); i++)
        fprintf(stderr, "%s: %s [%s]\n", d->path, d->message, d->id);
}

static vmtc_status print_material(vmtc_pack *pack, const char *name)
{
    vmtc_query query = {.size = sizeof query, .material = name, .target = "vulkan", .lights = 2};
    const vmtc_variant *variant;
    vmtc_status status = vmtc_find(pack, &query, &variant);
    if (status != VMTC_OK)
        return status;

    printf("%s (%s): %zu and %zu bytes of SPIR-V\n", variant->material, variant->shader,
           variant->vertex.size, variant->fragment.size);
    for (size_t i = 0; i < variant->sampler_count; i++) {
        const vmtc_sampler *sampler = variant->samplers[i];
        const vmtc_texture *texture = sampler->texture;
        if (texture && texture->file_count)
            printf("  binding %u: %s, %ux%u %s\n", sampler->binding, texture->files[0],
                   texture->width, texture->height, texture->format);
    }
    return VMTC_OK;
}

// The generated header gives the material's name, and the layout of its block.
static vmtc_status print_scrolling(vmtc_pack *pack, float time)
{
    vmtc_query query = {.size = sizeof query,
                        .material = pack_material_names[PACK_MATERIAL_PROPS_BELT]};
    const vmtc_variant *variant;
    const vmtc_values *values;
    vmtc_status status = vmtc_find(pack, &query, &variant);
    if (status == VMTC_OK)
        status = vmtc_evaluate(pack, variant, time, NULL, 0, &values);
    if (status != VMTC_OK)
        return status;

    pack_block_unlit_material block;
    if (values->block.size != sizeof block)
        return VMTC_FAILED;
    memcpy(&block, values->block.data, sizeof block);
    printf("after %g s the belt has moved by %g\n", time, block.base_transform[0][2]);
    return VMTC_OK;
}

int main(void)
{
    vmtc_pack *pack;
    vmtc_status status = vmtc_open(PACK_FOLDER, &pack);
    const char *name;
    for (size_t i = 0; status == VMTC_OK && (name = vmtc_material_at(pack, i)); i++)
        status = print_material(pack, name);
    if (status == VMTC_OK)
        status = print_scrolling(pack, 0.5f);

    print_diagnostics(pack);
    if (status != VMTC_OK)
        fprintf(stderr, "props: %s\n", vmtc_status_text(status));
    vmtc_close(pack);
    return status == VMTC_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
