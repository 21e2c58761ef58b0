// Makes one template ready for the specialiser.
#include "shader/template.h"

#include "material/family.h"
#include "shader/front/compile.h"
#include "shader/interface.h"

TemplateStage template_stage(Arena *arena, Str spirv)
{
    Module *module = module_parse(arena, spirv);
    TemplateStage stage = {module};
    for (Id id = 1; module && id < module->insts.count; id++) {
        Inst *inst = &module->insts.items[id];
        if (inst->op >= SpvOpSpecConstantTrue && inst->op <= SpvOpSpecConstant)
            map_put(arena, &stage.features, str_lower(arena, str_from(inst_name(inst, WHOLE))),
                    inst);
    }
    return stage;
}

static bool is_constant(const Template *template, Str name)
{
    return map_get(&template->stages[STAGE_VERTEX].features, name) ||
           map_get(&template->stages[STAGE_FRAGMENT].features, name);
}

static bool is_feature(const Template *template, Str name)
{
    for (const Family *const *family = families; *family; family++)
        if (str_is(template->name, family_template(*family)) && feature_find(*family, name) >= 0)
            return true;
    return false;
}

static Str next_word(Str *text)
{
    size_t length = 0;
    for (; length < text->len; length++) {
        char c = ascii_lower(text->ptr[length]);
        if (c != '_' && !ascii_is_digit(c) && (c < 'a' || c > 'z'))
            break;
    }
    Str word = str_slice(*text, 0, length);
    *text = str_skip(*text, length + 1);
    return word;
}

// To the preprocessor a feature is undefined, whatever value the specialiser gives it later. The
// only sound test is the #ifndef round its own declaration.
static bool tests_a_feature(Arena *arena, const Template *template, Str line)
{
    Str rest, directive = line_directive(line, &rest);
    if (!str_starts_with(directive, STR("if")) && !str_is(directive, "elif"))
        return false;
    for (rest = str_slice(rest, 0, str_find(rest, STR("//"))); rest.len;) {
        Str name = str_lower(arena, next_word(&rest));
        if (is_constant(template, name) ? !str_is(directive, "ifndef") : is_feature(template, name))
            return true;
    }
    return false;
}

static void check_preprocessor(Arena *scratch, Diags *diags, Template *template)
{
    for (size_t i = 0; i < template->source.lines.count && !template->needs_source; i++) {
        Span line = template->source.lines.items[i];
        Str text = str_slice(line.source->text, line.offset, line.offset + line.length);
        template->needs_source = tests_a_feature(scratch, template, text);
        if (template->needs_source)
            diag_report(diags, DIAG_TEMPLATE_SLOW, line,
                        "the preprocessor tests a feature, so every variant needs a full compile");
    }
}

// glslang 12 writes invalid SPIR-V for some expressions of specialisation constants, which are
// sound once the features are macros. Such a template has no modules to speak of.
static void do_without_modules(Arena *arena, Diags *diags, Template *template)
{
    template->needs_source = true;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        template->stages[stage] = (TemplateStage){arena_new(arena, Module)};
    diag_file(
        diags, DIAG_TEMPLATE_SLOW, template->source.path,
        "glslang cannot keep the features as constants, so every variant needs a full compile");
    diag_hint(
        diags,
        "between features, && and || are the usual cause: use has() as the built-in templates do");
}

void template_compile(Worker *worker, Diags *diags, Template *template)
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        Diags faults = {.arena = worker->keep};
        Str spirv;
        if (!compile_glsl(worker->keep, &faults, &template->source, stage, "", OPTIMISE_TEMPLATE,
                          &spirv)) {
            if (diags_have(&faults, DIAG_BAD_SHADER))
                do_without_modules(worker->keep, diags, template);
            else
                diags_append(diags, &faults);
            return;
        }
        template->stages[stage] = template_stage(worker->keep, spirv);
        if (!check_declarations(diags, template->source.path, template->stages[stage].module))
            return;
    }
    check_preprocessor(worker->scratch, diags, template);
}
