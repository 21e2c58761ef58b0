#include "shader/translate.h"

#include "shader/cross.h"

static Str splice(Arena *arena, Str text, size_t at, Str insertion)
{
    return str_format(arena, "%.*s%.*s%.*s", STR_ARG(str_slice(text, 0, at)), STR_ARG(insertion),
                      STR_ARG(str_skip(text, at)));
}

// Direct3D links stages by register, so a pixel shader should declare the position just where the
// vertex shader does, after the varyings. SPIRV-Cross leaves it out unless it is read.
static Str declare_position(Arena *arena, Str hlsl)
{
    const Str position = STR("    float4 gl_FragCoord : SV_Position;\n");
    const Str opening = STR("struct SPIRV_Cross_Input\n{\n"), bare_main = STR(" main(");
    size_t at = str_find(hlsl, opening);
    if (at == STR_NONE) {
        at = str_find(hlsl, bare_main);
        hlsl = splice(arena, hlsl, at + bare_main.len, STR("SPIRV_Cross_Input stage_input"));
        at = str_find_last_char(str_slice(hlsl, 0, at), '\n') + 1;
        return splice(arena, hlsl, at, str_format(arena, "%s%s};\n\n", opening.ptr, position.ptr));
    }
    for (Str rest = str_skip(hlsl, at + opening.len); rest.len;) {
        Str line = str_next(&rest, '\n');
        if (str_find(line, STR(" : SV_Position")) != STR_NONE)
            break;
        if (str_is(line, "};") || str_find(line, STR(" : SV_")) != STR_NONE)
            return splice(arena, hlsl, (size_t)(line.ptr - hlsl.ptr), position);
    }
    return hlsl;
}

bool shader_translate(Arena *arena, Diags *diags, Str name, Stage stage, Str spirv,
                      unsigned languages, Str code[SHADER_LANGUAGE_COUNT])
{
    if (languages & 1u << SHADER_SPIRV)
        code[SHADER_SPIRV] = spirv;
    unsigned left = languages & ~(1u << SHADER_SPIRV);
    if (!left)
        return true;

    Cross cross;
    ShaderLanguage language = SHADER_SPIRV;
    bool ok = cross_open(&cross, spirv);
    while (ok && left) {
        language = (ShaderLanguage)__builtin_ctz(left);
        left &= left - 1;
        ok =
            cross_prepare(&cross, language, !left) && cross_compile(&cross, arena, &code[language]);
    }
    cross_close(&cross);
    if (!ok)
        return diag_file(diags, DIAG_CANNOT_TRANSLATE, name, "cannot write this shader as %s: %s",
                         language_name(language), cross.error);
    if (stage == STAGE_FRAGMENT && languages & 1u << SHADER_HLSL_50)
        code[SHADER_HLSL_50] = declare_position(arena, code[SHADER_HLSL_50]);
    return true;
}
