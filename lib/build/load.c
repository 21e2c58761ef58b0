#include "build/load.h"

static bool machines_are_equal(Machine a, Machine b)
{
    return a.dx_level == b.dx_level && a.gpu_level == b.gpu_level && a.hdr == b.hdr;
}

Views views_of_targets(Arena *arena, const BuildOptions *options, const Profile *profiles,
                       size_t count)
{
    Views views = {0};
    for (size_t i = 0; i < count; i++) {
        size_t v = 0;
        while (v < views.count &&
               !machines_are_equal(views.items[v].options.machine, profiles[i].machine))
            v++;
        if (v == views.count)
            list_push(arena, &views)->options = (MaterialOptions){
                .dialect = options->dialect,
                .machine = profiles[i].machine,
                .ambient_sh = options->ambient_sh,
                .term = options->term,
            };
        views.items[v].targets |= 1u << i;
    }
    return views;
}

typedef struct {
    const Loading *loading;
    Diags *diags; // one list for each material
} Load;

static void load_material(Worker *worker, void *context, size_t index)
{
    const Load *load = context;
    const Loading *loading = load->loading;
    Arena *arena = loading->keep_plans ? worker->keep : worker->scratch;
    Diags *diags = &load->diags[index];
    diags->arena = worker->keep;
    for (size_t v = 0; v < loading->views.count && !diags->error_count; v++) {
        Material material;
        if (material_load(worker, arena, diags, loading->pictures,
                          loading->content->materials.items[index].file,
                          &loading->views.items[v].options, &material) &&
            loading->visit)
            loading->visit(worker, diags, loading->context, index, v, &material);
    }
}

const bool *load_materials(Worker *worker, Diags *diags, const Loading *loading)
{
    size_t count = loading->content->materials.count;
    Load load = {loading, arena_array(worker->scratch, Diags, count)};
    parallel_step(worker, loading->progress, "materials", count, load_material, &load);
    bool *has_failed = arena_array(worker->keep, bool, count);
    for (size_t i = 0; i < count; i++) {
        diags_append(diags, &load.diags[i]);
        has_failed[i] = load.diags[i].error_count > 0;
    }
    return has_failed;
}
