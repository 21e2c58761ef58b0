// The two routes from a template to a program.
#include "shader/front/compile.h"
#include "shader/interface.h"
#include "shader/passes/liveness.h"
#include "shader/passes/specialise.h"
#include "shader/template.h"

typedef struct {
    const Template *template;
    const FeatureValue *values;
    size_t count;
} Variant;

static const char *feature_macros(Arena *arena, const Variant *variant)
{
    Buf lines = {.arena = arena};
    for (size_t i = 0; i < variant->count; i++) {
        buf_append(&lines, STR("#define "));
        for (const char *c = variant->values[i].name; *c; c++)
            buf_char(&lines, *c >= 'a' && *c <= 'z' ? (char)(*c - 'a' + 'A') : *c);
        buf_format(&lines, " %d\n", variant->values[i].value);
    }
    return buf_str(&lines).ptr;
}

// SPIRV-Tools sees one stage at a time, so our passes still have varyings to remove.
static Module *compile_stage(Arena *scratch, Diags *diags, void *context, Stage stage,
                             uint64_t unread)
{
    const Variant *variant = context;
    const Expansion *source = &variant->template->source;
    Str spirv;
    if (!compile_glsl(scratch, diags, source, stage, feature_macros(scratch, variant),
                      OPTIMISE_VARIANT, &spirv))
        return NULL;
    const Module *compiled = module_parse(scratch, spirv);
    if (!check_declarations(diags, source->path, compiled))
        return NULL;
    Builder builder = builder_start(scratch, compiled);
    if (!specialise(&builder, compiled, &(Specialisation){.unread = unread, .copy_only = true})) {
        diag_file(diags, DIAG_TEMPLATE_INTERFACE, source->path,
                  "a specialisation constant that is not a feature cannot be computed");
        return NULL;
    }
    remove_dead(&builder);
    return builder.module;
}

static Module *specialise_stage(Arena *scratch, Diags *diags, void *context, Stage stage,
                                uint64_t unread)
{
    const Variant *variant = context;
    const TemplateStage *source = &variant->template->stages[stage];
    SpecValue *specs = arena_array(scratch, SpecValue, variant->count);
    Specialisation how = {.specs = specs, .unread = unread};
    for (size_t i = 0; i < variant->count; i++) {
        const Inst *constant = map_get(&source->features, str_from(variant->values[i].name));
        if (constant)
            specs[how.spec_count++] =
                (SpecValue){(Id)(constant - source->module->insts.items), variant->values[i].value};
    }
    Builder builder = builder_start(scratch, source->module);
    if (!specialise(&builder, source->module, &how))
        return compile_stage(scratch, diags, context, stage, unread);
    remove_dead(&builder);
    return builder.module;
}

bool link_program(Arena *arena, Arena *scratch, Diags *diags, const Template *template,
                  MakeStage *make, void *context, Program *program)
{
    ArenaMark mark = arena_mark(scratch);
    Module *stages[STAGE_COUNT] = {0};
    Module *fragment = stages[STAGE_FRAGMENT] = make(scratch, diags, context, STAGE_FRAGMENT, 0);
    if (fragment)
        stages[STAGE_VERTEX] =
            make(scratch, diags, context, STAGE_VERTEX, ~input_locations(fragment));
    if (!stages[STAGE_VERTEX] ||
        !check_varyings(diags, template->source.path, stages[STAGE_VERTEX], fragment))
        return false; // and `scratch` stays, in case the diagnostics are in it

    program->origin = template;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        program->spirv[stage] = module_write(arena, scratch, stages[stage]);
        program->hashes[stage] = hash_str(program->spirv[stage]);
    }
    if (scratch != arena)
        arena_rewind(scratch, mark);
    return true;
}

bool template_build(Arena *arena, Arena *scratch, Diags *diags, const Template *template,
                    const FeatureValue *values, size_t count, Pipeline pipeline, Program *program)
{
    Variant variant = {template, values, count};
    bool is_fast = pipeline == PIPELINE_FAST && !template->needs_source;
    return link_program(arena, scratch, diags, template, is_fast ? specialise_stage : compile_stage,
                        &variant, program);
}
