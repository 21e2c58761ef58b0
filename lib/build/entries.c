// The materials' entries in the pack: only what their programs really read.
#include "build/animation.h"
#include "build/state.h"

#include <string.h>

const Uniform *find_uniform(const Plan *plan, const char *name)
{
    for (size_t i = 0; i < plan->uniforms.count; i++)
        if (strcmp(plan->uniforms.items[i].name, name) == 0)
            return &plan->uniforms.items[i];
    return NULL;
}

bool body_samples(const Build *build, const Body *body, const TextureBinding *binding)
{
    for (size_t i = 0; i < build->combination_count; i++)
        if (reflection_sampler(&body->editions[i]->reflection, binding->use->sampler))
            return true;
    return false;
}

static void describe_variants(Arena *arena, const Build *build, Body *body)
{
    body->entry.variants.items = arena_array(arena, PackVariant, build->combination_count);
    for (size_t i = 0; i < build->combination_count; i++) {
        Features fixed = {.values = {[FEATURE_LIGHTS] = PACK_ANY,
                                     [FEATURE_FOG] = PACK_ANY,
                                     [FEATURE_SKINNING] = PACK_ANY}};
        axes_apply(&build->session->options->vary, i, &fixed);
        body->entry.variants.items[body->entry.variants.count++] = (PackVariant){
            {fixed.values[FEATURE_LIGHTS], fixed.values[FEATURE_FOG],
             fixed.values[FEATURE_SKINNING]},
            &body->editions[i]->emitted.entry,
        };
    }
}

static void describe_uniform(Animator *animator, Body *body, const ReflectedMember *member)
{
    Arena *arena = animator->arena;
    PackUniform entry = {str_from(member->name)};
    const Uniform *uniform = find_uniform(body->plan, member->name);
    if (uniform) {
        entry.count = MIN(uniform->count, member->components);
        entry.values = arena_array(arena, float, entry.count);
    } else if (str_is(entry.name, CONSTANT_TEXELS)) {
        entry.count = CONSTANT_TEXEL_COUNT;
        entry.values =
            arena_copy(arena, body->textures->constant_texels, entry.count * sizeof(float));
    } else {
        return;
    }
    for (uint32_t i = 0; uniform && i < entry.count; i++) {
        entry.values[i] = uniform->values[i].value;
        if (uniform->values[i].op)
            *list_push(arena, &animator->animation->uniforms) =
                (PackDriven){(uint32_t)body->entry.uniforms.count, i,
                             animator_copy(animator, uniform->values[i])};
    }
    *list_push(arena, &body->entry.uniforms) = entry;
}

// A template's variants have the same material block, if they have one at all.
static void describe_uniforms(Animator *animator, const Build *build, Body *body)
{
    const ReflectedBlock *layout = NULL;
    bool *is_read = NULL;
    for (size_t i = 0; i < build->combination_count; i++) {
        const ReflectedBlock *block = reflection_material_block(&body->editions[i]->reflection);
        if (block && !layout) {
            layout = block;
            is_read = arena_array(animator->scratch, bool, block->members.count);
        }
        for (size_t m = 0; block && m < MIN(block->members.count, layout->members.count); m++)
            is_read[m] |= block->members.items[m].is_read;
    }
    for (size_t m = 0; layout && m < layout->members.count; m++)
        if (is_read[m])
            describe_uniform(animator, body, &layout->members.items[m]);
}

// False if the texture could not be made.
static bool describe_binding(Animator *animator, const Build *build, Body *body,
                             const TextureBinding *binding)
{
    const TextureUse *use = binding->use;
    uint32_t index = (uint32_t)body->entry.bindings.count;
    PackBinding *entry = list_push(animator->arena, &body->entry.bindings);
    *entry = (PackBinding){str_from(use->sampler), use->origin, use->name, .is_srgb = use->is_srgb,
                           .state = use->state};
    const CookedTexture *texture = binding->recipe ? cooked_texture(build, binding->recipe) : NULL;
    if (texture) {
        entry->texture = &texture->entry;
        entry->name = texture->entry.name;
        entry->is_srgb = texture->entry.is_srgb;
    } else if (use->origin != ORIGIN_ENGINE || !use->is_cube) {
        return true; // of the engine's textures, only env_cubemap can have frames
    }
    entry->frame = pack_frame(entry, use->frame.value);
    if (use->frame.op && (!texture || texture->entry.frames > 1))
        *list_push(animator->arena, &animator->animation->frames) =
            (PackDriven){index, .op = animator_copy(animator, use->frame)};
    return !texture || !texture->has_failed;
}

// The material's own state is the one that holds at time 0.
static void describe_state(Animator *animator, Body *body)
{
    const Plan *plan = body->plan;
    PackAnimation *animation = animator->animation;
    bool starts_faded = plan->faded.op && plan->faded.value != 0;
    body->entry.state = starts_faded ? plan->faded_state : plan->state;
    if (!plan->faded.op)
        return;
    uint32_t faded = animator_copy(animator, plan->faded);
    animation->has_state = true;
    animation->state = starts_faded ? plan->state : plan->faded_state;
    animation->state_op = starts_faded ? animator_negate(animator, faded) : faded;
}

static void describe_material(Worker *worker, void *context, size_t index)
{
    const Build *build = context;
    BuildMaterial *material = &build->materials.items[index];
    for (size_t b = 0; b < build->views.count && !material->has_failed; b++) {
        Body *body = &material->bodies[b];
        body->entry = (PackMaterial){material->source.name, str_from(body->shader)};
        Animator animator = {worker->keep, worker->scratch, body->plan, &body->entry.animation};
        describe_variants(worker->keep, build, body);
        describe_uniforms(&animator, build, body);
        for (size_t i = 0; i < body->textures->bindings.count; i++) {
            const TextureBinding *binding = &body->textures->bindings.items[i];
            if (body_samples(build, body, binding))
                material->has_failed |= !describe_binding(&animator, build, body, binding);
        }
        describe_state(&animator, body);
    }
}

void describe_materials(Build *build)
{
    parallel_for(build->session->worker, build->materials.count, describe_material, build);
}

static void keep_parts(Build *build, const Body *body)
{
    for (size_t i = 0; i < build->combination_count; i++)
        shaders_keep(build->session, &body->editions[i]->emitted, body->targets);
    for (size_t i = 0; i < body->textures->bindings.count; i++) {
        const TextureBinding *binding = &body->textures->bindings.items[i];
        if (binding->recipe && body_samples(build, body, binding))
            keep_texture(build, binding->recipe, body->targets);
    }
}

static void keep_material(Build *build, const BuildMaterial *material)
{
    Session *session = build->session;
    PackMaterial *entry = list_push(session->arena, &session->pack.materials);
    *entry = material->bodies[0].entry;
    session->journal.summary.samplers_before += material->bodies[0].textures->cost.samplers_before;
    session->journal.summary.samplers_after += material->bodies[0].textures->cost.samplers_after;
    if (build->views.count > 1)
        entry->overrides =
            arena_array(session->arena, const PackMaterial *, session->targets.count);
    for (size_t b = 0; b < build->views.count; b++) {
        const Body *body = &material->bodies[b];
        keep_parts(build, body);
        for (size_t i = 0; b > 0 && i < session->targets.count; i++)
            if (has_target(body->targets, i))
                entry->overrides[i] = &body->entry;
    }
}

void keep_materials(Build *build)
{
    Session *session = build->session;
    list_reserve(session->arena, &session->pack.materials, build->materials.count);
    for (size_t i = 0; i < build->materials.count; i++)
        if (!build->materials.items[i].has_failed)
            keep_material(build, &build->materials.items[i]);
    for (size_t i = 0; i < build->cube_maps.count; i++) {
        const ExtraCubeMap *cube_map = &build->cube_maps.items[i];
        if (!cube_map->recipe || cooked_texture(build, cube_map->recipe)->has_failed)
            continue;
        keep_texture(build, cube_map->recipe, session_all_targets(session));
        *list_push(session->arena, &session->pack.cube_maps) =
            (PackCubeMap){cube_map->name, &cooked_texture(build, cube_map->recipe)->entry};
    }
    session->journal.summary.texture_bytes_before = build->texture_plan.cost.bytes_before;
    session->journal.summary.texture_bytes_after = build->texture_plan.cost.bytes_after;
}
