#include "build/animation.h"

static uint32_t add_op(Animator *animator, Op op)
{
    uint32_t *index = map_get(&animator->by_content, (Str){(const char *)&op, sizeof op});
    if (index)
        return *index;
    index = arena_new(animator->scratch, uint32_t);
    *index = (uint32_t)animator->animation->ops.count;
    map_put(animator->scratch, &animator->by_content,
            (Str){arena_copy(animator->scratch, &op, sizeof op), sizeof op}, index);
    *list_push(animator->arena, &animator->animation->ops) = op;
    return *index;
}

static uint32_t add_input(Animator *animator, const OpInput *input)
{
    PackAnimation *animation = animator->animation;
    uint32_t index = 0;
    while (index < animation->inputs.count &&
           !str_equal(animation->inputs.items[index].name, input->name))
        index++;
    if (index == animation->inputs.count)
        *list_push(animator->arena, &animation->inputs) = *input;
    return index;
}

// Its arguments have been copied.
static uint32_t copy_op(Animator *animator, const Op *op)
{
    Op copy = {.kind = op->kind, .value = op->kind == OP_CONST ? op->value : 0};
    if (op->kind == OP_INPUT) {
        copy.args[0] = add_input(animator, &animator->plan->inputs.items[op->args[0]]);
        copy.args[1] = op->args[1];
    }
    for (int i = 0; i < op_specs[op->kind].arity; i++)
        copy.args[i] = animator->copies[op->args[i]] - 1;
    return add_op(animator, copy);
}

// With a stack of its own, since a chain of proxies can be deeper than a thread's.
uint32_t animator_copy(Animator *animator, Scalar scalar)
{
    if (!animator->copies)
        animator->copies = arena_array(animator->scratch, uint32_t, animator->plan->ops.count);
    LIST(uint32_t) stack = {0};
    *list_push(animator->scratch, &stack) = scalar.op - 1;
    while (stack.count) {
        size_t depth = stack.count;
        uint32_t index = stack.items[depth - 1];
        const Op *op = &animator->plan->ops.items[index];
        for (int i = op_specs[op->kind].arity; i-- > 0;)
            if (!animator->copies[op->args[i]])
                *list_push(animator->scratch, &stack) = op->args[i];
        if (stack.count == depth) {
            animator->copies[index] = 1 + copy_op(animator, op);
            stack.count--;
        }
    }
    return animator->copies[scalar.op - 1] - 1;
}

uint32_t animator_negate(Animator *animator, uint32_t op)
{
    uint32_t zero = add_op(animator, (Op){.kind = OP_CONST, .value = 0});
    uint32_t one = add_op(animator, (Op){.kind = OP_CONST, .value = 1});
    return add_op(animator, (Op){.kind = OP_SELECT, .args = {op, zero, one}});
}
