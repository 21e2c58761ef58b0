#include "shader/translate.h"

#include "base/number.h"
#include "shader/cross.h"
#include "shader/front/compile.h"
#include "shader/template.h"
#include "shader/value_names.h"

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
    return str_join(arena, str_slice(text, 0, at), insertion, str_skip(text, at));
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

// SPIRV-Cross does not refuse all that a language lacks, and gets some control flow wrong.
static Str find_fault(Arena *arena, ShaderLanguage language, Stage stage, Str text)
{
    if (language == SHADER_HLSL_50)
        return hlsl_fault(arena, text, stage);
    Str rest = str_skip(text, str_find(text, STR("#extension"))), extension = str_next(&rest, '\n');
    if (extension.len && language != SHADER_GLSL_450)
        return str_format(arena, "it would need %.*s", STR_ARG(extension));
    return glsl_fault(arena, text, stage);
}

// `text` is empty if SPIRV-Cross gave `error` instead.
static Translation finish_text(Arena *arena, const Template *template, Stage stage,
                               ShaderLanguage language, Str text, const char *error)
{
    Str fault = str_from(error);
    if (text.len) {
        text = shorten_numbers(arena, text);
        if (language == SHADER_HLSL_50 && stage == STAGE_FRAGMENT)
            text = declare_position(arena, text);
        fault = template->is_changed ? find_fault(arena, language, stage, text) : STR("");
        if (!fault.len)
            return (Translation){text};
    }
    fault =
        str_format(arena, "the %s stage of %.*s cannot be written as %s: %.*s", stage_name(stage),
                   STR_ARG(template->source.path), language_name(language), STR_ARG(fault));
    return (Translation){.fault = fault};
}

void shader_translate(Arena *arena, const Program *program, Stage stage, unsigned languages,
                      Translation results[SHADER_LANGUAGE_COUNT])
{
    if (languages & 1u << SHADER_SPIRV)
        results[SHADER_SPIRV] = (Translation){without_value_names(arena, program->spirv[stage])};
    languages &= ~(1u << SHADER_SPIRV);
    if (!languages)
        return;

    // Nothing may allocate from the arena until the session is closed; see cross.h.
    Cross cross;
    Str texts[SHADER_LANGUAGE_COUNT] = {0};
    CrossError errors[SHADER_LANGUAGE_COUNT];
    bool is_open = cross_open(&cross, with_values_pinned(arena, program->spirv[stage]));
    for (ShaderLanguage language = 0; languages >> language; language++) {
        if (!(languages >> language & 1))
            continue;
        if (is_open && cross_prepare(&cross, language, languages >> language == 1))
            cross_compile(&cross, arena, &texts[language]);
        errors[language] = cross.error;
    }
    cross_close(&cross);
    for (ShaderLanguage language = 0; languages >> language; language++)
        if (languages >> language & 1)
            results[language] = finish_text(arena, program->origin, stage, language,
                                            texts[language], errors[language].text);
}
