// vmtc_evaluate: runs a material's proxies, and lays the results out as its program wants them.
#include "api/variant.h"

#include <string.h>

typedef struct Evaluation {
    vmtc_values view; // points at the three fields that follow
    uint8_t *bytes;
    uint32_t *frames;
    vmtc_state state;
    const PackBlock *block; // NULL if the program reads no material block
} Evaluation;

Evaluation *evaluation_new(Arena *arena, const PackProgram *program)
{
    Evaluation *e = arena_new(arena, Evaluation);
    for (size_t i = 0; i < program->blocks.count; i++)
        if (program->blocks.items[i]->role == ROLE_MATERIAL)
            e->block = program->blocks.items[i];
    size_t size = e->block ? e->block->size : 0;
    e->bytes = arena_array(arena, uint8_t, size);
    e->frames = arena_array(arena, uint32_t, program->samplers.count);
    e->view = (vmtc_values){{e->bytes, size}, e->frames, &e->state};
    return e;
}

static void store(const PackMaterial *now, const PackProgram *program, Evaluation *e)
{
    for (size_t i = 0; e->block && i < now->uniforms.count; i++) {
        const PackUniform *uniform = &now->uniforms.items[i];
        const PackMember *member = pack_member(e->block, uniform->name);
        if (member)
            pack_store(member, uniform->values, uniform->count, e->bytes);
    }
    for (size_t i = 0; i < program->samplers.count; i++) {
        const PackBinding *binding = pack_binding(now, program->samplers.items[i].name);
        e->frames[i] = binding ? binding->frame : 0;
    }
    e->state = describe_state(now->state);
}

typedef struct {
    const Variant *variant;
    float time;
    const vmtc_input *inputs;
    size_t input_count;
} Request;

static vmtc_status evaluate(vmtc_pack *handle, Diags *diags, void *context)
{
    (void)diags;
    const Request *request = context;
    Arena *scratch = handle->worker->scratch;
    PackInput *inputs = arena_array(scratch, PackInput, request->input_count);
    for (size_t i = 0; i < request->input_count; i++) {
        const vmtc_input *given = &request->inputs[i];
        if (!given->name || given->count < 1 || given->count > COUNT_OF(given->values))
            return VMTC_BAD_CALL;
        inputs[i] = (PackInput){str_from(given->name), given->count};
        memcpy(inputs[i].values, given->values, sizeof given->values);
    }
    VariantId id = request->variant->id;
    PackMaterial now =
        pack_animate(scratch, id.material, request->time, inputs, request->input_count);
    store(&now, id.program, request->variant->evaluation);
    return VMTC_OK;
}

vmtc_status vmtc_evaluate(vmtc_pack *pack, const vmtc_variant *variant, float time,
                          const vmtc_input *inputs, size_t input_count, const vmtc_values **values)
{
    if (values)
        *values = NULL;
    const Variant *own = (const Variant *)variant;
    if (!values || !own || own->owner != pack || !own->evaluation || (input_count && !inputs))
        return VMTC_BAD_CALL;
    vmtc_status status = handle_call(pack, evaluate, &(Request){own, time, inputs, input_count});
    if (status == VMTC_OK)
        *values = &own->evaluation->view;
    return status;
}
