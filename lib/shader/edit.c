// Routes and baking. Both rewrite instructions as the specialiser copies a finished stage, and the
// specialiser then folds whatever follows from them.
#include "base/number.h"
#include "shader/interface.h"
#include "shader/link.h"
#include "shader/passes/simplify.h"
#include "shader/passes/specialise.h"

#include <string.h>

typedef struct {
    const Program *program;
    const ProgramEdits *edits;
    Builder *builder;
    Importer *from_program;
    Importer from_template; // for declarations that the program had no use for until now
    const char *missing;    // the name of one that the template lacks too
} Editor;

// Baking.

typedef struct {
    const BakedValue *value;
    size_t next;
} Reading;

static Id read_constant(Builder *builder, Id type_id, Reading *reading)
{
    const Module *module = builder->module;
    const Inst *type = inst_at(module, type_id);
    if (type->op == SpvOpTypeFloat || type->op == SpvOpTypeInt) {
        size_t at = reading->next++;
        float value = at < reading->value->count ? reading->value->values[at] : 0;
        Number lanes[MAX_LANES] = {{.f = value}};
        if (type->op == SpvOpTypeInt)
            lanes[0].i = number_to_int(value);
        return builder_constant(builder, type_id, lanes);
    }
    Inst whole = {.op = SpvOpConstantComposite, .type = type_id, .has_result = true};
    whole.count =
        (uint16_t)(type->op == SpvOpTypeArray ? array_length(module, type) : type->args[1]);
    whole.args = arena_array(builder->arena, uint32_t, whole.count);
    for (uint32_t i = 0; i < whole.count; i++)
        whole.args[i] = read_constant(builder, type->args[0], reading);
    return builder_number(builder, &whole);
}

// Made of 32-bit scalars, with no struct in it.
static bool is_bakeable(const Module *module, Id type)
{
    const Inst *inst = inst_at(module, type);
    bool is_list = inst->op == SpvOpTypeArray || inst->op == SpvOpTypeMatrix;
    return is_list ? is_bakeable(module, inst->args[0]) : type_is_computable(module, type);
}

static const BakedValue *find_baked(const ProgramEdits *edits, const char *name)
{
    for (size_t i = 0; i < edits->baked_count; i++)
        if (strcmp(edits->baked[i].name, name) == 0)
            return &edits->baked[i];
    return NULL;
}

// A member that is indexed at run time stays a uniform, and reflection shows it as read.
static Id bake_load(const Editor *editor, const Inst *load)
{
    const Module *module = editor->builder->module;
    const Inst *chain = inst_at(module, load->args[0]);
    if (chain->op != SpvOpAccessChain || chain->count < 2)
        return 0;
    const Inst *block = inst_at(module, chain->args[0]);
    if (!inst_is_variable(block, SpvStorageClassUniform) ||
        inst_decoration(block, WHOLE, SpvDecorationBinding) != MATERIAL_BINDING)
        return 0;
    const Inst *structure = inst_at(module, variable_type(module, chain->args[0]));
    uint32_t member = inst_at(module, chain->args[1])->args[0];
    Reading reading = {find_baked(editor->edits, inst_name(structure, (int)member))};
    Id type = structure->args[member];
    if (!reading.value || !is_bakeable(module, type))
        return 0;
    for (uint32_t i = 2; i < chain->count; i++) {
        Constant index;
        if (!constant_read(module, chain->args[i], &index))
            return 0;
        type = inst_at(module, type)->args[0];
        reading.next += (size_t)index.lanes[0].u * type_components(module, type);
    }
    return read_constant(editor->builder, type, &reading);
}

// Routes.

static Id load(const Editor *editor, Id pointer)
{
    Builder *builder = editor->builder;
    const Inst *inst =
        INST(builder->block, SpvOpLoad, variable_type(builder->module, pointer), pointer);
    Id baked = bake_load(editor, inst);
    return baked ? baked : builder_number(builder, inst);
}

static Id import_sampler(Editor *editor, const char *name)
{
    Importer *importers[] = {editor->from_program, &editor->from_template};
    for (size_t i = 0; i < COUNT_OF(importers); i++) {
        Id id = find_variable(importers[i]->source, SpvStorageClassUniformConstant, name);
        if (id)
            return import_value(importers[i], id);
    }
    return 0;
}

static Id import_material_block(Editor *editor)
{
    Id id = find_material_block(editor->from_program->source);
    if (id)
        return import_value(editor->from_program, id);
    id = find_material_block(editor->from_template.source);
    return id ? import_value(&editor->from_template, id) : 0;
}

static Id constant_texel(Editor *editor, Id scalar, int index)
{
    Builder *builder = editor->builder;
    Id block = import_material_block(editor);
    const Module *module = builder->module;
    int member =
        block ? find_member(inst_at(module, variable_type(module, block)), CONSTANT_TEXELS) : -1;
    if (member < 0) {
        editor->missing = CONSTANT_TEXELS;
        return builder_zero(builder, scalar);
    }
    Id pointer =
        builder_number(builder, INST(0, SpvOpTypePointer, 0, SpvStorageClassUniform, scalar));
    Id path[] = {builder_int(builder, member), 0, 0};
    path[1] = builder_int(builder, index / MAX_LANES);
    path[2] = builder_int(builder, index % MAX_LANES);
    return load(editor, EMIT(builder, SpvOpAccessChain, pointer, block, path[0], path[1], path[2]));
}

// The same sample, but from another sampler; one channel of it.
static Id sample_channel(Editor *editor, const Inst *sample, Id scalar, const char *sampler,
                         int channel)
{
    Builder *builder = editor->builder;
    Id variable = import_sampler(editor, sampler);
    const Module *module = builder->module;
    if (!variable || variable_type(module, variable) != inst_at(module, sample->args[0])->type) {
        editor->missing = sampler;
        return builder_zero(builder, scalar);
    }
    Inst copy = *sample;
    copy.args = arena_copy(builder->arena, sample->args, sample->count * sizeof *sample->args);
    copy.args[0] = load(editor, variable);
    copy.notes = NULL;
    return EMIT(builder, SpvOpCompositeExtract, scalar, emit(builder, &copy), (uint32_t)channel);
}

// With s = n / 2 + 1/2 for each of x, y and z, the unit length of n gives
// sz = 1/2 + sqrt(1/4 - (sx - 1/2)^2 - (sy - 1/2)^2).
static Id stored_normal_z(Builder *builder, Id scalar, const Id stored[2])
{
    Id half = builder_float(builder, 0.5f), zero = builder_float(builder, 0);
    Id rest = builder_float(builder, 0.25f);
    for (int i = 0; i < 2; i++) {
        Id centred = EMIT(builder, SpvOpFSub, scalar, stored[i], half);
        rest = EMIT(builder, SpvOpFSub, scalar, rest,
                    EMIT(builder, SpvOpFMul, scalar, centred, centred));
    }
    Id root =
        EMIT(builder, GLSL_OP(Sqrt), scalar, EMIT(builder, GLSL_OP(FMax), scalar, rest, zero));
    return EMIT(builder, SpvOpFAdd, scalar, root, half);
}

static Id apply_route(Editor *editor, const Inst *sample, const SamplerRoute *route)
{
    Builder *builder = editor->builder;
    Id scalar = inst_at(builder->module, sample->type)->args[0], lanes[MAX_LANES];
    for (int c = 0; c < MAX_LANES; c++) {
        const ChannelRoute *from = &route->channels[c];
        if (from->kind == ROUTE_KEEP)
            lanes[c] = sample_channel(editor, sample, scalar, route->sampler, c);
        else if (from->kind == ROUTE_SAMPLER)
            lanes[c] = sample_channel(editor, sample, scalar, from->sampler, from->index);
        else if (from->kind == ROUTE_CONSTANT)
            lanes[c] = constant_texel(editor, scalar, from->index);
        else if (from->kind == ROUTE_NORMAL_Z && c >= 2)
            lanes[c] = stored_normal_z(builder, scalar, lanes);
        else
            lanes[c] = builder_float(builder, from->kind == ROUTE_ONE);
    }
    return EMIT(builder, SpvOpCompositeConstruct, sample->type, lanes[0], lanes[1], lanes[2],
                lanes[3]);
}

static Id route_sample(Editor *editor, const Inst *sample)
{
    const Module *module = editor->builder->module;
    const char *name = inst_name(inst_at(module, sampled_variable(module, sample)), WHOLE);
    for (size_t i = 0; i < editor->edits->route_count; i++)
        if (strcmp(editor->edits->routes[i].sampler, name) == 0)
            return apply_route(editor, sample, &editor->edits->routes[i]);
    return 0;
}

static Id rewrite(void *context, Importer *importer, const Inst *inst)
{
    Editor *editor = context;
    editor->from_program = importer;
    if (inst->op == SpvOpLoad)
        return editor->edits->baked_count ? bake_load(editor, inst) : 0;
    return op_is(inst->op, OP_SAMPLE) ? route_sample(editor, inst) : 0;
}

static bool edit_stage(Arena *scratch, Diags *diags, void *context, Stage stage, uint64_t unread,
                       Builder *builder)
{
    Editor *editor = context;
    const Template *template = editor->program->origin;
    const Module *source = module_parse(scratch, editor->program->spirv[stage]);
    *builder = builder_start(scratch, source);
    editor->builder = builder;
    editor->from_template = importer_start(builder, template->stages[stage].module);
    specialise(builder, source,
               &(Specialisation){.unread = unread, .rewrite = rewrite, .context = editor});
    return !editor->missing ||
           diag_file(diags, DIAG_TEMPLATE_INTERFACE, template->source.path,
                     "textures cannot be packed, since %s is missing or has another type",
                     editor->missing);
}

bool program_edit(Arena *arena, Arena *scratch, Diags *diags, const Program *program,
                  const ProgramEdits *edits, Program *edited)
{
    Editor editor = {program, edits};
    return link_program(arena, scratch, diags, program->origin, edit_stage, &editor, edited);
}
