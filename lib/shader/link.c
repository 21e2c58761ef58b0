#include "shader/link.h"

#include "shader/interface.h"
#include "shader/passes/liveness.h"

bool link_program(Arena *arena, Arena *scratch, Diags *diags, const Template *template,
                  MakeStage *make, void *context, Program *program)
{
    // After an error `scratch` is not rewound, in case the diagnostics are in it.
    ArenaMark mark = arena_mark(scratch);
    Builder fragment, vertex;
    FinishedStage stages[STAGE_COUNT];
    if (!make(scratch, diags, context, STAGE_FRAGMENT, 0, &fragment))
        return false;
    stages[STAGE_FRAGMENT] = (FinishedStage){fragment.module, remove_dead(&fragment)};
    if (!make(scratch, diags, context, STAGE_VERTEX, ~input_locations(fragment.module), &vertex))
        return false;
    stages[STAGE_VERTEX] = (FinishedStage){vertex.module, remove_dead(&vertex)};
    if (!check_varyings(scratch, diags, template->source.path, vertex.module, fragment.module))
        return false;

    program->origin = template;
    program->reflection = reflect_stages(scratch, template, stages);
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        program->spirv[stage] = module_write(arena, scratch, stages[stage].module);
        program->hashes[stage] = hash_str(program->spirv[stage]);
    }
    if (scratch != arena) {
        program->reflection = reflection_copy(arena, &program->reflection);
        arena_rewind(scratch, mark);
    }
    return true;
}
