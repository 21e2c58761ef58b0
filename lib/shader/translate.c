#include "shader/translate.h"

#include "base/number.h"
#include "shader/cross.h"
#include "shader/value_names.h"

#include <string.h>

enum { LONG_FRACTION = 10 }; // digits; a float needs no more than nine in all

static size_t count_digits(Str text, size_t at)
{
    size_t end = at;
    while (end < text.len && ascii_is_digit(text.ptr[end]))
        end++;
    return end - at;
}

// SPIRV-Cross spells 0.1 as 0.100000001490116119384765625. The shorter form is the same float.
static Str shorten_numbers(Arena *arena, Str text)
{
    Buf out = {.arena = arena};
    size_t copied = 0, dot;
    for (size_t at = 0; (dot = str_find_char(str_skip(text, at), '.')) != STR_NONE;) {
        size_t start = at + dot;
        at = start + 1;
        if (count_digits(text, at) < LONG_FRACTION)
            continue;
        while (start > copied && ascii_is_digit(text.ptr[start - 1]))
            start--;
        double value;
        at = start + number_scan(str_skip(text, start), &value);
        if (at < text.len && ascii_lower(text.ptr[at]) == 'l') // a double
            continue;
        buf_append(&out, str_slice(text, copied, start));
        buf_float(&out, (float)value); // it has a fraction, so this has a point or an exponent
        copied = at;
    }
    if (!copied)
        return text;
    buf_append(&out, str_skip(text, copied));
    return buf_str(&out);
}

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

// For GLSL 330 and ES 300, SPIRV-Cross may ask for an extension, or call a function that they lack.
static bool fits_old_glsl(Cross *cross, const char *glsl)
{
    static const char *const newer[] = {
        "bitCount",    "bitfieldExtract", "bitfieldInsert", "bitfieldReverse", "findLSB",
        "findMSB",     "frexp",           "ldexp",          "packSnorm4x8",    "packUnorm4x8",
        "mulExtended", "uaddCarry",       "usubBorrow",     "textureGather"};
    const char *found = strstr(glsl, "#extension");
    if (found)
        return cross_fail(cross, "it would need %.*s", (int)strcspn(found, "\n"), found);
    for (size_t i = 0; i < COUNT_OF(newer); i++)
        if ((found = strstr(glsl, newer[i])) != NULL && found[strlen(newer[i])] == '(')
            return cross_fail(cross, "there is no %s in it", newer[i]);
    return true;
}

bool shader_translate(Arena *arena, Diags *diags, Str name, Stage stage, Str spirv,
                      unsigned languages, Str code[SHADER_LANGUAGE_COUNT])
{
    if (languages & 1u << SHADER_SPIRV)
        code[SHADER_SPIRV] = without_value_names(arena, spirv);
    unsigned left = languages & ~(1u << SHADER_SPIRV);
    if (!left)
        return true;

    Cross cross;
    ShaderLanguage language = SHADER_SPIRV;
    bool ok = cross_open(&cross, with_values_pinned(arena, spirv));
    while (ok && left) {
        language = (ShaderLanguage)__builtin_ctz(left);
        left &= left - 1;
        ok =
            cross_prepare(&cross, language, !left) && cross_compile(&cross, arena, &code[language]);
        if (language == SHADER_GLSL_330 || language == SHADER_GLSL_ES_300)
            ok = ok && fits_old_glsl(&cross, code[language].ptr);
    }
    cross_close(&cross);
    if (!ok)
        return diag_file(diags, DIAG_CANNOT_TRANSLATE, name, "cannot write this shader as %s: %s",
                         language_name(language), cross.error);
    for (language = 0; language < SHADER_SPIRV; language++)
        if (languages & 1u << language)
            code[language] = shorten_numbers(arena, code[language]);
    if (stage == STAGE_FRAGMENT && languages & 1u << SHADER_HLSL_50)
        code[SHADER_HLSL_50] = declare_position(arena, code[SHADER_HLSL_50]);
    return true;
}
