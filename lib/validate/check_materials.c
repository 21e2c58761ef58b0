// Materials against their programs, and against their sources.
#include "pack/shader_hash.h"
#include "shader/program.h"
#include "validate/checker.h"

static const PackMember *material_member(const PackMaterial *body, Str name)
{
    for (size_t v = 0; v < body->variants.count; v++) {
        const PackProgram *program = body->variants.items[v].program;
        for (size_t i = 0; i < program->blocks.count; i++)
            if (program->blocks.items[i]->role == ROLE_MATERIAL)
                return pack_member(program->blocks.items[i], name);
    }
    return NULL;
}

static void check_bindings(const Checker *checker, Diags *diags, const PackMaterial *body,
                           const PackProgram *program)
{
    for (size_t i = 0; i < program->samplers.count; i++) {
        const PackSampler *sampler = &program->samplers.items[i];
        const PackBinding *binding = pack_binding(body, sampler->name);
        const PackTexture *texture = binding ? binding->texture : NULL;
        if (!binding)
            diag_file(diags, DIAG_MATERIAL_MISMATCH, checker->manifest_path,
                      "nothing is bound to the sampler %s", sampler->name.ptr);
        else if (texture &&
                 (texture->is_cube != sampler->is_cube || texture->is_srgb != binding->is_srgb))
            diag_file(diags, DIAG_MATERIAL_MISMATCH, checker->manifest_path,
                      "the texture %s is not of the type and colour space that %s wants",
                      texture->name.ptr, sampler->name.ptr);
    }
}

static bool contradicts(const PackUniform *uniform, const PackMaterial *other)
{
    for (size_t i = 0; i < other->uniforms.count; i++) {
        const PackUniform *twin = &other->uniforms.items[i];
        if (str_equal(twin->name, uniform->name))
            for (size_t j = 0; j < MIN(twin->count, uniform->count); j++)
                if (twin->values[j] != uniform->values[j])
                    return true;
    }
    return false;
}

// In a picture, a small change of a value passes for the noise of compression.
static void check_values(const Checker *checker, Diags *diags, const PackMaterial *body,
                         const PackTarget *target)
{
    const Pack *reference = checker->options->reference;
    const PackTarget *same = reference ? pack_target(reference, target->name) : NULL;
    const PackMaterial *source = same ? pack_material(reference, body->name, same) : NULL;
    for (size_t i = 0; source && i < body->uniforms.count; i++) {
        const PackUniform *uniform = &body->uniforms.items[i];
        // The constant texels depend on how the textures are stored.
        if (!str_is(uniform->name, CONSTANT_TEXELS) && contradicts(uniform, source))
            diag_file(diags, DIAG_SOURCES_DIFFER, checker->manifest_path,
                      "its uniform %s is not what the sources give", uniform->name.ptr);
    }
}

void check_material(const Checker *checker, Diags *diags, const PackMaterial *body,
                    const PackTarget *target)
{
    for (size_t i = 0; i < body->variants.count; i++)
        check_bindings(checker, diags, body, body->variants.items[i].program);
    for (size_t i = 0; i < body->uniforms.count; i++) {
        const PackUniform *uniform = &body->uniforms.items[i];
        const PackMember *member = material_member(body, uniform->name);
        if (!member || uniform->count != (size_t)member->floats * member->count)
            diag_file(diags, DIAG_MATERIAL_MISMATCH, checker->manifest_path,
                      "its block has no member %s of %zu numbers", uniform->name.ptr,
                      uniform->count);
    }
    check_values(checker, diags, body, target);
}

void check_shader_hash(const Checker *checker, Diags *diags, const PackMaterial *material)
{
    if (material->shader_hash.len &&
        !str_equal(material->shader_hash, pack_shader_hash(checker->keep, checker->pack, material)))
        diag_file(diags, DIAG_SWAPPED_SHADER, checker->manifest_path,
                  "its shaders are not the ones that it was built with");
}
