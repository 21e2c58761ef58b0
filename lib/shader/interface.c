#include "shader/interface.h"

#include "shader/reflect.h"

#include <string.h>

const char *const attribute_semantics[MAX_ATTRIBUTES] = {
    "POSITION",  "NORMAL",       "TANGENT",     "TEXCOORD0", "COLOR",     "TEXCOORD1",
    "TEXCOORD2", "BLENDINDICES", "BLENDWEIGHT", "TEXCOORD3", "TEXCOORD4", "TEXCOORD5",
    "TEXCOORD6", "TEXCOORD7",    "TEXCOORD8",   "TEXCOORD9",
};

const char *type_name(const Module *module, Id id)
{
    static const char *const vectors[][4] = {{"float", "vec2", "vec3", "vec4"},
                                             {"uint", "uvec2", "uvec3", "uvec4"},
                                             {"int", "ivec2", "ivec3", "ivec4"}};
    static const char *const matrices[][3] = {
        {"mat2", "mat2x3", "mat2x4"}, {"mat3x2", "mat3", "mat3x4"}, {"mat4x2", "mat4x3", "mat4"}};
    const Inst *type = inst_at(module, id);
    if (type->op == SpvOpTypeArray)
        type = inst_at(module, type->args[0]);
    if (type->op == SpvOpTypeArray || type->op == SpvOpTypeStruct)
        return type->op == SpvOpTypeArray ? "nested array" : "struct";
    const Inst *column = type->op == SpvOpTypeMatrix ? inst_at(module, type->args[0]) : type;
    const Inst *scalar = column->op == SpvOpTypeVector ? inst_at(module, column->args[0]) : column;
    if (scalar->args[0] != 32)
        return "type of other than 32 bits";
    if (type->op == SpvOpTypeMatrix)
        return matrices[type->args[1] - 2][type_lanes(column) - 2];
    return vectors[scalar->op == SpvOpTypeInt ? 1 + scalar->args[1] : 0][type_lanes(type) - 1];
}

const char *image_name(const Module *module, Id type)
{
    enum { TEXEL, DIMENSION, DEPTH, ARRAYED, MULTISAMPLED };
    static const char *const names[][2] = {[SpvDim1D] = {"1d", "1d_array"},
                                           [SpvDim2D] = {"2d", "2d_array"},
                                           [SpvDim3D] = {"3d", "3d"},
                                           [SpvDimCube] = {"cube", "cube_array"}};
    const Inst *image = inst_at(module, inst_at(module, type)->args[0]);
    uint32_t dimension = image->args[DIMENSION];
    if (image->args[DEPTH] || image->args[MULTISAMPLED])
        return image->args[DEPTH] ? "shadow" : "multisampled";
    if (inst_at(module, image->args[TEXEL])->op != SpvOpTypeFloat)
        return "integer";
    return dimension < COUNT_OF(names) ? names[dimension][image->args[ARRAYED]] : "other";
}

uint32_t array_length(const Module *module, const Inst *array)
{
    return inst_at(module, array->args[1])->args[0];
}

uint32_t type_components(const Module *module, Id id)
{
    const Inst *type = inst_at(module, id);
    uint32_t sum = 0;
    switch (type->op) {
    case SpvOpTypeArray:
        return array_length(module, type) * type_components(module, type->args[0]);
    case SpvOpTypeMatrix:
        return type->args[1] * type_components(module, type->args[0]);
    case SpvOpTypeStruct:
        for (uint32_t i = 0; i < type->count; i++)
            sum += type_components(module, type->args[i]);
        return sum;
    default:
        return type_lanes(type);
    }
}

Id find_variable(const Module *module, SpvStorageClass storage, const char *name)
{
    for (Id id = 1; id < module->insts.count; id++) {
        const Inst *inst = inst_at(module, id);
        if (inst_is_variable(inst, storage) && strcmp(inst_name(inst, WHOLE), name) == 0)
            return id;
    }
    return 0;
}

Id find_material_block(const Module *module)
{
    for (Id id = 1; id < module->insts.count; id++) {
        const Inst *inst = inst_at(module, id);
        if (inst_is_variable(inst, SpvStorageClassUniform) &&
            inst_decoration(inst, WHOLE, SpvDecorationBinding) == MATERIAL_BINDING)
            return id;
    }
    return 0;
}

int find_member(const Inst *structure, const char *name)
{
    for (const Note *note = structure->notes; note; note = note->next)
        if (note_op(note) == SpvOpMemberName && strcmp((const char *)&note->words[3], name) == 0)
            return (int)note->words[2];
    return -1;
}

static bool has_row_major_member(const Inst *structure)
{
    for (int i = 0; i < structure->count; i++)
        if (inst_decoration(structure, i, SpvDecorationRowMajor) != NO_DECORATION)
            return true;
    return false;
}

// What is wrong with a variable, or NULL.
static const char *declaration_fault(const Module *module, Id id)
{
    const Inst *type = inst_at(module, variable_type(module, id));
    bool is_attribute = false;
    switch (inst_at(module, id)->args[0]) {
    case SpvStorageClassPrivate:
    case SpvStorageClassFunction:
        return NULL;
    case SpvStorageClassInput:
        is_attribute = module->stage == STAGE_VERTEX;
        // fall through
    case SpvStorageClassOutput:
        return variable_location(module, id) < (is_attribute ? MAX_ATTRIBUTES : MAX_VARYINGS)
                   ? NULL
                   : "has too high a location";
    case SpvStorageClassUniformConstant:
        return type->op == SpvOpTypeSampledImage ? NULL : "is not a single combined sampler";
    case SpvStorageClassUniform:
        if (inst_decoration(type, WHOLE, SpvDecorationBlock) != NO_DECORATION)
            return has_row_major_member(type) ? "has a row_major matrix" : NULL;
        // fall through
    default:
        return "is not a single uniform block";
    }
}

bool check_declarations(Diags *diags, Str path, const Module *module)
{
    if (!module)
        return diag_file(
            diags, DIAG_TEMPLATE_INTERFACE, path,
            "a function cannot be inlined; is there a discard in a loop's last clause?");
    for (Id id = 1; id < module->insts.count; id++) {
        const Inst *inst = inst_at(module, id);
        const char *fault = inst->op == SpvOpVariable ? declaration_fault(module, id) : NULL;
        if (!fault)
            continue;
        const char *name = inst_name(inst, WHOLE);
        return diag_file(
            diags, DIAG_TEMPLATE_INTERFACE, path, "%s %s",
            *name ? name : inst_name(inst_at(module, variable_type(module, id)), WHOLE), fault);
    }
    return true;
}

// By location; 0 where there is none.
static void list_locations(const Module *module, SpvStorageClass storage, Id *variables)
{
    for (Id id = 1; id < module->insts.count; id++) {
        if (!inst_is_variable(inst_at(module, id), storage))
            continue;
        int64_t location = variable_location(module, id);
        if (location >= 0 && location < MAX_VARYINGS && !variables[location])
            variables[location] = id;
    }
}

uint64_t input_locations(const Module *module)
{
    Id inputs[MAX_VARYINGS] = {0};
    list_locations(module, SpvStorageClassInput, inputs);
    uint64_t locations = 0;
    for (int i = 0; i < MAX_VARYINGS; i++)
        locations |= (uint64_t)(inputs[i] != 0) << i;
    return locations;
}

// Vulkan goes by the fragment stage's qualifiers alone, but OpenGL and Direct3D want them to agree.
static const char *interpolation(const Inst *varying)
{
    static const struct {
        SpvDecoration decoration;
        const char *name;
    } qualifiers[] = {{SpvDecorationFlat, "flat "},
                      {SpvDecorationNoPerspective, "noperspective "},
                      {SpvDecorationCentroid, "centroid "},
                      {SpvDecorationSample, "sample "}};
    for (size_t i = 0; i < COUNT_OF(qualifiers); i++)
        if (inst_decoration(varying, WHOLE, qualifiers[i].decoration) != NO_DECORATION)
            return qualifiers[i].name;
    return "";
}

// "flat vec2 v_uv[3]"
static Str declaration(Arena *arena, const Module *module, Id varying)
{
    const Inst *variable = inst_at(module, varying);
    Id type = variable_type(module, varying);
    Buf text = {.arena = arena};
    buf_append(&text, str_from(interpolation(variable)));
    buf_append(&text, str_from(type_name(module, type)));
    buf_char(&text, ' ');
    buf_append(&text, str_from(inst_name(variable, WHOLE)));
    if (inst_at(module, type)->op == SpvOpTypeArray)
        buf_format(&text, "[%u]", array_length(module, inst_at(module, type)));
    return buf_str(&text);
}

bool check_varyings(Arena *scratch, Diags *diags, Str path, const Module *vertex,
                    const Module *fragment)
{
    Id outputs[MAX_VARYINGS] = {0}, inputs[MAX_VARYINGS] = {0};
    list_locations(vertex, SpvStorageClassOutput, outputs);
    list_locations(fragment, SpvStorageClassInput, inputs);
    for (int i = 0; i < MAX_VARYINGS; i++) {
        if (!inputs[i])
            continue;
        if (!outputs[i])
            return diag_file(diags, DIAG_TEMPLATE_INTERFACE, path,
                             "the fragment stage reads %s, which the vertex stage does not write",
                             inst_name(inst_at(fragment, inputs[i]), WHOLE));
        Str output = declaration(scratch, vertex, outputs[i]);
        Str input = declaration(scratch, fragment, inputs[i]);
        if (!str_equal(output, input))
            return diag_file(diags, DIAG_TEMPLATE_INTERFACE, path,
                             "location %d is %s in the vertex stage, but %s in the fragment stage",
                             i, output.ptr, input.ptr);
    }
    return true;
}
