// Puts the files of the target `source` into the output.
#include "build/state.h"
#include "source/source.h"

typedef struct {
    const OutputFile *file; // NULL if it could not be made
    Diags diags;
} MadeVtf;

typedef struct {
    Session *session;
    SourceOptions options;
    SourceMaterial **materials; // by the content's order; NULL for one that has failed
    const Content *content;
    const OutputFile **vmts;
    SourceTextures textures;
    MadeVtf *vtfs;
} SourceBuild;

static void translate(Worker *worker, Diags *diags, void *context, size_t index, size_t view,
                      const Material *material)
{
    (void)view;
    SourceBuild *build = context;
    build->materials[index] = source_translate(worker, diags, material, &build->options);
}

static Product product_named(Arena *arena, Str name, const char *extension)
{
    return (Product){.stem = str_format(arena, "materials/%.*s%s", STR_ARG(name), extension)};
}

static void make_vtf(Worker *worker, void *context, size_t index)
{
    SourceBuild *build = context;
    Output *output = &build->session->output;
    SourceTexture *texture = build->textures.items[index];
    MadeVtf *made = &build->vtfs[index];
    made->diags.arena = worker->keep;
    Product product = product_named(worker->scratch, texture->name, ".vtf");
    if (output->has_failed ||
        !source_vtf_key(worker, &made->diags, texture, &build->options, &product.key))
        return;
    made->file = output_reuse(worker, output, &product);
    Str bytes;
    if (made->file || !source_make_vtf(worker, &made->diags, texture, &build->options, &bytes))
        return;
    if (made->diags.list.count) // so that the next build says it too
        product.key = (Hash){0};
    made->file = output_store(worker, output, &product, bytes);
}

static void make_vmt(Worker *worker, void *context, size_t index)
{
    SourceBuild *build = context;
    const SourceMaterial *material = build->materials[index];
    if (!material)
        return;
    for (size_t i = 0; build->vtfs && i < material->references.count; i++)
        if (!build->vtfs[material->references.items[i].texture->index].file)
            return;
    Product product =
        product_named(worker->scratch, build->content->materials.items[index].name, ".vmt");
    build->vmts[index] = output_store(worker, &build->session->output, &product,
                                      source_make_vmt(worker->scratch, material));
}

static void keep_file(Session *session, const OutputFile *file)
{
    session->journal.summary.source_files += !map_get(&session->files, file->path);
    session_keep_file(session, file);
}

static void make_vtfs(SourceBuild *build)
{
    Session *session = build->session;
    build->vtfs = arena_array(session->arena, MadeVtf, build->textures.count);
    session_step(session, "VTF files", build->textures.count, make_vtf, build);
    for (size_t i = 0; i < build->textures.count; i++)
        diags_append(session->diags, &build->vtfs[i].diags);
}

void make_source_tree(Build *build)
{
    Session *session = build->session;
    const BuildOptions *options = session->options;
    size_t count = build->materials.count;
    SourceBuild source = {
        .session = session,
        .options = {options->textures, session->source->textures.max_size, options->vtf_version},
        .materials = arena_array(session->arena, SourceMaterial *, count),
        .content = &build->content,
        .vmts = arena_array(session->arena, const OutputFile *, count),
    };
    Loading loading = {&build->content,
                       build->pictures,
                       views_of_targets(session->arena, options, session->source, 1),
                       .keep_plans = true,
                       .visit = translate,
                       .context = &source,
                       .progress = options->progress};
    load_materials(session->worker, session->diags, &loading);
    source.textures = source_merge_textures(session->arena, source.materials, count);
    if (options->textures.mode != TEXTURES_NONE)
        make_vtfs(&source);
    session_step(session, "VMT files", count, make_vmt, &source);

    for (size_t m = 0; m < count; m++) {
        build->materials.items[m].has_failed |= !source.vmts[m];
        if (!source.vmts[m])
            continue;
        // Files are installed in this order, so a VMT never names a texture that is not there yet.
        for (size_t i = 0; source.vtfs && i < source.materials[m]->references.count; i++)
            keep_file(session,
                      source.vtfs[source.materials[m]->references.items[i].texture->index].file);
        keep_file(session, source.vmts[m]);
    }
}
