#include "build/build.h"

#include "build/output/files.h"
#include "build/output/replay.h"
#include "build/state.h"

static void take_plan(Worker *worker, Diags *diags, void *context, size_t index, size_t view,
                      const Material *material)
{
    (void)diags;
    const Build *build = context;
    build->materials.items[index].bodies[view] = (Body){
        .plan = arena_copy(worker->keep, &material->plan, sizeof(Plan)),
        .shader = family_name(material->family),
        .targets = build->views.items[view].targets,
    };
}

static void load_plans(Build *build)
{
    Session *session = build->session;
    for (size_t i = 0; i < build->materials.count; i++)
        build->materials.items[i].bodies = arena_array(session->arena, Body, build->views.count);
    Loading loading = {&build->content,
                       build->pictures,
                       build->views,
                       .keep_plans = true,
                       .visit = take_plan,
                       .context = build,
                       .progress = session->options->progress};
    const bool *has_failed = load_materials(session->worker, session->diags, &loading);
    for (size_t i = 0; i < build->materials.count; i++)
        build->materials.items[i].has_failed |= has_failed[i];
}

static void load_cube_maps(Build *build)
{
    Session *session = build->session;
    const VfsFile *asker = build->materials.count ? build->materials.items[0].source.file : NULL;
    size_t count = session->options->cube_maps.count;
    Str *names = arena_copy(session->arena, session->options->cube_maps.items, count * sizeof(Str));
    str_sort(names, count);
    for (size_t i = 0; i < count; i++) {
        Str name = names[i];
        if (i > 0 && str_equal(name, names[i - 1]))
            continue;
        TextureUse use = picture_use_cube(session->worker, session->arena, session->diags,
                                          build->pictures, asker, name);
        if (use.origin != ORIGIN_PICTURES)
            continue;
        ExtraCubeMap *cube_map = list_push(session->arena, &build->cube_maps);
        cube_map->name = name;
        *list_push(session->arena, &cube_map->plan.textures) = use;
    }
}

static void make_pack(Build *build)
{
    load_plans(build);
    load_cube_maps(build);
    build_variants(build);
    plan_textures(build);
    build_editions(build);
    cook_textures(build);
    describe_materials(build);
    keep_materials(build);
}

static Build collect_inputs(Session *session)
{
    const BuildOptions *options = session->options;
    Build build = {
        .session = session,
        .content = content_open(session->worker, session->diags, &options->content),
        .views = views_of_targets(session->arena, options, session->targets.items,
                                  session->targets.count),
        .combination_count = axes_combinations(&options->vary),
    };
    build.pictures = pictures_new(session->arena, build.content.vfs);
    for (size_t i = 0; i < build.content.materials.count; i++)
        list_push(session->arena, &build.materials)->source = build.content.materials.items[i];
    return build;
}

static bool build_all(Session *session, const void *context)
{
    (void)context;
    Build build = collect_inputs(session);
    // A mistyped path should not cost the user the pack that is there.
    bool has_inputs = build.materials.count || !session->diags->error_count;
    if (has_inputs && session->targets.count)
        make_pack(&build);
    if (has_inputs && session->source)
        make_source_tree(&build);

    BuildSummary *summary = &session->journal.summary;
    for (size_t i = 0; i < build.materials.count; i++)
        ++*(build.materials.items[i].has_failed ? &summary->failed_materials : &summary->materials);
    VfsUses uses = vfs_uses(session->arena, build.content.vfs);
    session_note_inputs(session, &uses);
    return has_inputs;
}

bool build_run(Worker *worker, Diags *diags, const BuildOptions *options, BuildResult *result)
{
    return session_run(worker, diags, options, hash_str(STR("build")), build_all, NULL, result);
}

const Pack *build_in_memory(Worker *worker, Diags *diags, const BuildOptions *options,
                            BuildResult *result)
{
    BuildOptions in_memory = *options;
    in_memory.output = in_memory.depfile = in_memory.c_header = STR("");
    result = result ? result : arena_new(worker->keep, BuildResult);
    if (!build_run(worker, diags, &in_memory, result))
        return NULL;
    if (result->has_manifest)
        return pack_open_memory(worker->keep, diags,
                                arena_copy(worker->keep, &result->files, sizeof result->files));
    diag_file(diags, DIAG_BAD_PROFILE, STR(""), "the target source has no shaders, and so no pack");
    diag_hint(diags, "build it into a folder, and use the materials there as the input");
    return NULL;
}

bool build_inputs_changed(Worker *worker, const BuildResult *result)
{
    return inputs_have_changed(worker, &result->inputs);
}

bool build_check_not_input(Diags *diags, const BuildResult *result, Str path)
{
    return check_not_input(diags, &result->inputs, path);
}
