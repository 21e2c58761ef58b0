// Runs a material's operations, as an engine does once a frame.
#include "base/number.h"
#include "pack/pack.h"

#include <math.h>

typedef struct {
    float time;
    const PackInput *given;
    size_t count;
} Moment;

// "Health" also stands for "Health.3": the same game state, with another neutral value.
static bool answers_to(Str input, Str name)
{
    return str_equal_nocase(input, name) || str_equal_nocase(str_next(&input, '.'), name);
}

static float input_value(const OpInput *input, uint32_t component, const Moment *moment)
{
    if (str_is(input->name, "time"))
        return moment->time;
    for (size_t i = moment->count; i-- > 0;) {
        const PackInput *given = &moment->given[i];
        if (answers_to(input->name, given->name) && (given->count == 1 || component < given->count))
            return given->values[given->count == 1 ? 0 : component];
    }
    return input->neutral[component];
}

static const float *run_ops(Arena *arena, const PackAnimation *animation, const Moment *moment)
{
    float *results = arena_array(arena, float, animation->ops.count);
    for (size_t i = 0; i < animation->ops.count; i++) {
        const Op *op = &animation->ops.items[i];
        const uint32_t *args = op->args;
        float result = op->value;
        if (op->kind == OP_INPUT)
            result = input_value(&animation->inputs.items[args[0]], args[1], moment);
        else if (op->kind != OP_CONST)
            result = op_apply(op->kind, results[args[0]], results[args[1]], results[args[2]]);
        results[i] = isfinite(result) ? result : 0;
    }
    return results;
}

uint32_t pack_frame(const PackBinding *binding, float value)
{
    if (!binding->texture)
        return (uint32_t)MAX(number_to_int(value), 0);
    int64_t frames = binding->texture->frames, frame = number_to_int(value) % frames;
    return (uint32_t)(frame < 0 ? frame + frames : frame);
}

PackMaterial pack_animate(Arena *arena, const PackMaterial *material, float time,
                          const PackInput *inputs, size_t input_count)
{
    const PackAnimation *animation = &material->animation;
    const float *results = run_ops(arena, animation, &(Moment){time, inputs, input_count});
    PackMaterial now = *material;
    now.uniforms.items =
        arena_copy(arena, now.uniforms.items, now.uniforms.count * sizeof(PackUniform));
    now.bindings.items =
        arena_copy(arena, now.bindings.items, now.bindings.count * sizeof(PackBinding));
    for (size_t i = 0; i < now.uniforms.count; i++) {
        PackUniform *uniform = &now.uniforms.items[i];
        uniform->values = arena_copy(arena, uniform->values, uniform->count * sizeof(float));
    }

    for (size_t i = 0; i < animation->uniforms.count; i++) {
        PackDriven driven = animation->uniforms.items[i];
        now.uniforms.items[driven.index].values[driven.component] = results[driven.op];
    }
    for (size_t i = 0; i < animation->frames.count; i++) {
        PackDriven driven = animation->frames.items[i];
        PackBinding *binding = &now.bindings.items[driven.index];
        binding->frame = pack_frame(binding, results[driven.op]);
    }
    if (animation->has_state && results[animation->state_op] != 0)
        now.state = animation->state;
    return now;
}
