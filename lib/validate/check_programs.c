// Programs against the driver.
#include "validate/checker.h"
#include "validate/spirv.h"

// One program on one target.
typedef struct {
    const Checker *checker;
    Diags *diags;
    const PackProgram *stated;
    PackProgram active;
    bool keeps_names; // carried code is bound by number, and has other names
    Str vertex_path, fragment_path, vertex_code, fragment_code;
} Match;

static const PackMember *find_member(const Match *match, const PackBlock *block, Str active_name)
{
    const PackMember *member = pack_member(block, active_name);
    // A cbuffer's members have no scope, so HLSL puts the block's instance name before each.
    if (!member && !match->keeps_names) {
        str_next(&active_name, '_');
        member = pack_member(block, active_name);
    }
    return member;
}

static Str describe_member(Arena *arena, const PackMember *member)
{
    if (member->count == 1)
        return str_format(arena, "%.*s at offset %u", STR_ARG(member->type), member->offset);
    return str_format(arena, "%.*s[%u] at offset %u with stride %u", STR_ARG(member->type),
                      member->count, member->offset, member->stride);
}

static bool match_members(const Match *match, const PackBlock *stated, const PackBlock *active)
{
    Arena *scratch = match->checker->scratch;
    Str path = match->checker->manifest_path;
    for (size_t i = 0; i < active->members.count; i++) {
        const PackMember *found = &active->members.items[i];
        const PackMember *member = find_member(match, stated, found->name);
        if (!member)
            return diag_file(match->diags, DIAG_REFLECTION_MISMATCH, path,
                             "the shader has the uniform %s, and the manifest's %s does not",
                             found->name.ptr, stated->name.ptr);
        Str said = describe_member(scratch, member), seen = describe_member(scratch, found);
        if (!str_equal(said, seen))
            return diag_file(match->diags, DIAG_REFLECTION_MISMATCH, path,
                             "the uniform %s.%s is %s in the manifest, but %s in the shader",
                             stated->name.ptr, member->name.ptr, said.ptr, seen.ptr);
    }
    return active->size <= stated->size ||
           diag_file(match->diags, DIAG_REFLECTION_MISMATCH, path,
                     "the block %s has %u bytes in the manifest, but %u in the shader",
                     stated->name.ptr, stated->size, active->size);
}

static bool unlisted(const Match *match, Str path, const char *kind, Str name)
{
    return diag_file(match->diags, DIAG_REFLECTION_MISMATCH, path,
                     "the shader's %s %s is not as the manifest lists it for the program %s", kind,
                     name.ptr, match->stated->name.ptr);
}

static bool is_same(const Match *match, uint32_t slot, Str name, uint32_t active_slot,
                    Str active_name)
{
    return slot == active_slot && (!match->keeps_names || str_equal(name, active_name));
}

static bool match_block(const Match *match, const PackBlock *active)
{
    for (size_t i = 0; i < match->stated->blocks.count; i++) {
        const PackBlock *block = match->stated->blocks.items[i];
        if (is_same(match, block->binding, block->name, active->binding, active->name))
            return match_members(match, block, active);
    }
    return unlisted(match, match->fragment_path, "block", active->name);
}

static bool match_sampler(const Match *match, const PackSampler *active)
{
    for (size_t i = 0; i < match->stated->samplers.count; i++) {
        const PackSampler *sampler = &match->stated->samplers.items[i];
        if (is_same(match, sampler->binding, sampler->name, active->binding, active->name) &&
            sampler->is_cube == active->is_cube)
            return true;
    }
    return unlisted(match, match->fragment_path, "sampler", active->name);
}

static bool match_attribute(const Match *match, const PackAttribute *active)
{
    for (size_t i = 0; i < match->stated->attributes.count; i++) {
        const PackAttribute *attribute = &match->stated->attributes.items[i];
        if (is_same(match, attribute->location, attribute->name, active->location, active->name) &&
            str_equal(attribute->type, active->type))
            return true;
    }
    return unlisted(match, match->vertex_path, "attribute", active->name);
}

// A driver may optimise away what the manifest lists, but the shaders must at least declare it.
static bool is_declared(const Match *match, Str path, const char *kind, Str name)
{
    return str_find(match->vertex_code, name) != STR_NONE ||
           str_find(match->fragment_code, name) != STR_NONE ||
           diag_file(match->diags, DIAG_REFLECTION_MISMATCH, path,
                     "the manifest lists the %s %s for the program %s, but the shader lacks it",
                     kind, name.ptr, match->stated->name.ptr);
}

// Stops at the first mismatch, since the wrong shader would give dozens.
static bool match_reflection(const Match *match)
{
    const PackProgram *active = &match->active, *stated = match->stated;
    bool ok = true;
    for (size_t i = 0; ok && i < active->attributes.count; i++)
        ok = match_attribute(match, &active->attributes.items[i]);
    for (size_t i = 0; ok && i < active->samplers.count; i++)
        ok = match_sampler(match, &active->samplers.items[i]);
    for (size_t i = 0; ok && i < active->blocks.count; i++)
        ok = match_block(match, active->blocks.items[i]);
    for (size_t i = 0; ok && i < stated->attributes.count; i++)
        ok = is_declared(match, match->vertex_path, "attribute", stated->attributes.items[i].name);
    for (size_t i = 0; ok && i < stated->samplers.count; i++)
        ok = is_declared(match, match->fragment_path, "sampler", stated->samplers.items[i].name);
    return ok;
}

static bool check_stage(Checker *checker, Match *match, const PackTarget *target,
                        const PackFile *file, Str *path, Str *code)
{
    *path = pack_file_path(checker->scratch, checker->pack, file);
    return check_file(checker, match->diags, file, code) &&
           (target->language != PACK_SPIRV ||
            spirv_check(checker->scratch, match->diags, *path, *code, match->stated));
}

void check_program(Checker *checker, Diags *diags, const PackProgram *program,
                   const PackTarget *target)
{
    const PackStages *stages = pack_stages(checker->pack, program, target);
    if (!stages->vertex)
        return; // it is for another target; a material that needs it here fails when it is drawn
    Match match = {checker, diags, program,
                   .keeps_names =
                       target->language == PACK_GLSL || target->language == PACK_GLSL_ES};
    bool ok = check_stage(checker, &match, target, stages->vertex, &match.vertex_path,
                          &match.vertex_code);
    ok &= check_stage(checker, &match, target, stages->fragment, &match.fragment_path,
                      &match.fragment_code);
    if (ok && renderer_reflect(checker->renderer, checker->scratch, diags,
                               (PackView){checker->pack, target}, program, &match.active))
        match_reflection(&match);
}
