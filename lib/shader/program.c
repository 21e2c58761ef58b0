#include "shader/program.h"

#include "shader/template.h"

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
