// The two routes from a template to a program.
#include "shader/front/compile.h"
#include "shader/interface.h"
#include "shader/link.h"
#include "shader/passes/specialise.h"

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
            buf_char(&lines, ascii_upper(*c));
        buf_format(&lines, " %d\n", variant->values[i].value);
    }
    return buf_str(&lines).ptr;
}

// SPIRV-Tools sees one stage at a time, so our passes still have varyings to remove.
static bool compile_stage(Arena *scratch, Diags *diags, void *context, Stage stage, uint64_t unread,
                          Builder *builder)
{
    const Variant *variant = context;
    const Expansion *source = &variant->template->source;
    Str spirv;
    if (!compile_glsl(scratch, diags, source, stage, feature_macros(scratch, variant),
                      OPTIMISE_VARIANT, &spirv))
        return false;
    const Module *compiled = module_parse(scratch, spirv);
    if (!check_declarations(diags, source->path, compiled))
        return false;
    *builder = builder_start(scratch, compiled);
    return specialise(builder, compiled, &(Specialisation){.unread = unread, .copy_only = true}) ||
           diag_file(diags, DIAG_TEMPLATE_INTERFACE, source->path,
                     "a specialisation constant that is not a feature cannot be computed");
}

static bool specialise_stage(Arena *scratch, Diags *diags, void *context, Stage stage,
                             uint64_t unread, Builder *builder)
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
    *builder = builder_start(scratch, source->module);
    return specialise(builder, source->module, &how) ||
           compile_stage(scratch, diags, context, stage, unread, builder);
}

bool template_build(Arena *arena, Arena *scratch, Diags *diags, const Template *template,
                    const FeatureValue *values, size_t count, Pipeline pipeline, Program *program)
{
    Variant variant = {template, values, count};
    bool is_fast = pipeline == PIPELINE_FAST && !template->needs_source;
    return link_program(arena, scratch, diags, template, is_fast ? specialise_stage : compile_stage,
                        &variant, program);
}

bool program_build(Arena *arena, Arena *scratch, Diags *diags, const Templates *templates,
                   const Features *features, Pipeline pipeline, Program *program)
{
    Str name = str_from(family_template(features->family));
    const Template *template = templates_find(templates, name);
    if (!template)
        return diag_file(diags, DIAG_CANNOT_READ, name, "there is no such template");
    FeatureValue values[FEATURE_MAX];
    size_t count = features_count(features->family);
    for (size_t i = 0; i < count; i++)
        values[i] = (FeatureValue){feature_spec(features->family, i)->name, features->values[i]};
    return template_build(arena, scratch, diags, template, values, count, pipeline, program);
}
