// A user's own templates, and shaders that come from outside.
#include "base/os.h"
#include "base/path.h"
#include "material/family.h"
#include "shader/carry.h"
#include "shader/embedded.h"
#include "shader/template.h"
#include "support/painter.h"
#include "support/test.h"

#include <string.h>

#define DECLARE_FOG "#ifndef FOG\nlayout(constant_id = 1) const int FOG = 1;\n#endif\n"

// With the default `vertex`, line 1 of `fragment` is line 8 of the file.
static void write_unlit(const char *vertex, const char *fragment)
{
    fixture_file("unlit.glsl",
                 str_format(fixture.arena,
                            "#version 450\n"
                            "#extension GL_GOOGLE_include_directive : require\n"
                            "#ifdef GL_VERTEX_SHADER\n"
                            "layout(location = 0) in vec4 p;\n%s\n"
                            "#else\n"
                            "layout(location = 0) out vec4 color;\n%s\n"
                            "#endif\n",
                            vertex ? vertex : "void main() { gl_Position = p; }", fragment));
}

static const Templates *open_folder(void)
{
    *fixture.diags = (Diags){.arena = fixture.arena};
    return templates_open(fixture.worker, fixture.diags, fixture.folder);
}

static bool build_unlit(const Templates *templates, int fog, Program *program)
{
    ck_assert_ptr_nonnull(templates);
    Features features = features_default(family_find(STR("UnlitGeneric")));
    features.values[FEATURE_FOG] = (int8_t)fog;
    return program_build(fixture.arena, fixture.worker->scratch, fixture.diags, templates,
                         &features, PIPELINE_FAST, program);
}

static float red_of(const Templates *templates, int fog)
{
    Program program;
    ck_assert(build_unlit(templates, fog, &program));
    return paint(&program, &(Paints){0}).values[0];
}

static void assert_first_diag(DiagId id, const char *file, uint32_t line, uint32_t column)
{
    ck_assert_uint_gt(fixture.diags->list.count, 0);
    const Diag *diag = &fixture.diags->list.items[0];
    ck_assert_msg(diag->id == id, "%s", diag->message.ptr);
    assert_str(path_name(diag->path), file);
    ck_assert_uint_eq(diag->line, line);
    ck_assert_uint_eq(diag->column, column);
}

START_TEST(files_in_the_folder_stand_in_for_built_in_ones)
{
    ck_assert_uint_eq(templates_files(open_folder()).count, 0);

    write_unlit(NULL, "#include \"my/a.glsl\" // a comment\n/*\n#include \"absent.glsl\"\n*/");
    fixture_file("my/a.glsl",
                 STR("#ifndef A\r\n#define A\r\n#include \"../my/./b.glsl\"\r\n#endif"));
    fixture_file("my/b.glsl",
                 STR("\xEF\xBB\xBF#include \"a.glsl\"\nvoid main() { color = vec4(0.25); }"));
    const Templates *templates = open_folder();
    assert_no_diags();
    ck_assert_float_eq(red_of(templates, 1), 0.25f);
    ck_assert_uint_eq(templates_files(templates).count, 3);
    ck_assert_ptr_nonnull(templates_find(templates, STR("model")));
}
END_TEST

START_TEST(only_a_changed_template_is_compiled)
{
    for (size_t i = 0; i < embedded_file_count; i++)
        fixture_file(embedded_files[i].name.ptr, embedded_files[i].source.text);
    write_unlit(NULL, "void main() { color = vec4(1); }");
    const Templates *templates = open_folder();
    assert_no_diags();
    ck_assert_uint_eq(templates_files(templates).count, embedded_file_count);
    ck_assert(templates_find(templates, STR("unlit"))->is_changed);
    ck_assert(!templates_find(templates, STR("model"))->is_changed);
}
END_TEST

START_TEST(errors_point_at_the_users_line)
{
    write_unlit(NULL, "#include \"lit.glsl\"\nvoid main() { color = lit(); }");
    fixture_file("lit.glsl", STR("// Light.\nvec4 lit() { return colour; }\n"));
    ck_assert_ptr_null(open_folder());
    assert_first_diag(DIAG_TEMPLATE_ERROR, "lit.glsl", 2, 21);

    fixture_file("lit.glsl", STR("\n\n\n\nvec4 other;\n"));
    ck_assert_ptr_null(open_folder());
    assert_first_diag(DIAG_TEMPLATE_ERROR, "unlit.glsl", 9, 23);

    fixture_file("lit.glsl", STR("\n#include \"absent.glsl\"\n"));
    ck_assert_ptr_null(open_folder());
    assert_first_diag(DIAG_TEMPLATE_INCLUDE, "lit.glsl", 2, 1);

    fixture_file("lit.glsl", STR("#include <math.h>\n"));
    ck_assert_ptr_null(open_folder());
    assert_first_diag(DIAG_TEMPLATE_INCLUDE, "lit.glsl", 1, 1);

    ck_assert_int_eq(os_remove(path_join(fixture.arena, fixture.folder, STR("lit.glsl"))), OS_OK);
    const Str junk[] = {STR(""), STR("#version 450\n"), STR("\x01\x02\0\xFF{")};
    for (size_t i = 0; i < COUNT_OF(junk); i++) {
        fixture_file("unlit.glsl", junk[i]);
        ck_assert_ptr_null(open_folder());
        assert_diag(DIAG_TEMPLATE_ERROR);
    }
}
END_TEST

START_TEST(includes_that_multiply_are_stopped)
{
    write_unlit(NULL, "#include \"0.glsl\"");
    for (int i = 0; i < 30; i++)
        fixture_file(str_format(fixture.arena, "%d.glsl", i).ptr,
                     str_format(fixture.arena, "#include \"%d.glsl\"\n#include \"%d.glsl\"\n",
                                i + 1, i + 1));
    fixture_file("30.glsl", STR(""));
    ck_assert_ptr_null(open_folder());
    assert_diag(DIAG_OVER_LIMIT);
}
END_TEST

START_TEST(a_misnamed_file_or_folder_is_pointed_out)
{
    fixture_file("modle.glsl", STR(""));
    ck_assert_ptr_nonnull(open_folder());
    assert_first_diag(DIAG_TEMPLATE_UNUSED, "modle.glsl", 0, 0);
    assert_str(fixture.diags->list.items[0].hint, "did you mean model.glsl?");
    ck_assert_ptr_null(templates_open(fixture.worker, fixture.diags,
                                      path_join(fixture.arena, fixture.folder, STR("absent"))));
    assert_diag(DIAG_CANNOT_READ);
}
END_TEST

START_TEST(what_cannot_be_specialised_is_compiled_in_full)
{
    static const char *const fragments[] = {
        DECLARE_FOG "#if FOG\nvoid main() { color = vec4(1); }\n#else\nvoid main() { color = "
                    "vec4(0); }\n#endif",
        "#ifndef FOG\n#define FOG 1\n#endif\nvoid main() { color = vec4(FOG); }",
        DECLARE_FOG "void main() { color = vec4(FOG != 2 && !(FOG == 0) ? 1.0 : 0.0); }",
    };
    for (size_t i = 0; i < COUNT_OF(fragments); i++) {
        write_unlit(NULL, fragments[i]);
        const Templates *templates = open_folder();
        if (i < 2) // the last is miscompiled only by some versions of glslang
            assert_diag(DIAG_TEMPLATE_SLOW);
        ck_assert_float_eq(red_of(templates, 0), 0);
        ck_assert_float_eq(red_of(templates, 1), 1);
    }
}
END_TEST

START_TEST(a_continue_gets_out_of_a_folded_switch)
{
    write_unlit(NULL, DECLARE_FOG
                "void main() {\n"
                "color = vec4(0);\n"
                "for (int i = 0; i < 3; i++) {\n"
                "    switch (FOG) {\n"
                "    case 1: if (i == 0) break; color += 10; if (i == 1) break; continue;\n"
                "    default: color += 100;\n"
                "    }\n"
                "    color += 1;\n"
                "}}");
    ck_assert_float_eq(red_of(open_folder(), 1), 22);
}
END_TEST

START_TEST(the_text_keeps_the_names_of_values)
{
    write_unlit(NULL, "void main() { float lerp = sin(gl_FragCoord.x); color = vec4(2 * lerp); }");
    Program program;
    ck_assert(build_unlit(open_folder(), 1, &program));
    Str code[STAGE_COUNT];
    translate_stages(&program, SHADER_HLSL_50, code);
    ck_assert_ptr_nonnull(strstr(code[STAGE_FRAGMENT].ptr, "float lerp_1 = sin("));
    translate_stages(&program, SHADER_SPIRV, code);
    ck_assert_uint_eq(str_find(code[STAGE_FRAGMENT], STR("lerp")), STR_NONE);
    ck_assert_uint_ne(str_find(code[STAGE_FRAGMENT], STR("color")), STR_NONE);
}
END_TEST

START_TEST(the_text_reads_as_the_template_does)
{
    write_unlit(NULL, DECLARE_FOG
                "void main() { vec4 p = gl_FragCoord;\n"
                "float wave = FOG == 0 ? cos(p.x) : FOG == 1 ? sin(p.x) : 0.0;\n"
                "color = vec4(p.x - p.y * wave, p.z * p.w - wave, p.x * p.z - 0.5, 1); }");
    Program program;
    ck_assert(build_unlit(open_folder(), 1, &program));
    Str code[STAGE_COUNT];
    translate_stages(&program, SHADER_GLSL_330, code);
    ck_assert_ptr_nonnull(strstr(code[STAGE_FRAGMENT].ptr, "float wave_1 = sin("));
    ck_assert_ptr_null(strstr(code[STAGE_FRAGMENT].ptr, "(-"));
}
END_TEST

START_TEST(what_a_pack_cannot_describe_is_refused)
{
    static const char *const fragments[] = {
        "layout(push_constant) uniform P { vec4 c; };\nvoid main() { color = c; }",
        "layout(binding = 0) buffer B { vec4 c; };\nvoid main() { color = c; }",
        "layout(binding = 0) uniform sampler2D s[2];\nvoid main() { color = vec4(1); }",
        "layout(binding = 0, row_major) uniform B { mat4 m; };\nvoid main() { color = m[1]; }",
        "layout(location = 40) in vec4 c;\nvoid main() { color = c; }",
    };
    for (size_t i = 0; i < COUNT_OF(fragments); i++) {
        write_unlit(NULL, fragments[i]);
        ck_assert_ptr_null(open_folder());
        assert_diag(DIAG_TEMPLATE_INTERFACE);
    }
}
END_TEST

START_TEST(stages_must_fit_together)
{
    static const char *const vertices[] = {
        "layout(location = 0) out vec4 c;\nvoid main() { gl_Position = p; }",
        "layout(location = 0) flat out vec4 c;\nvoid main() { gl_Position = c = p; }",
        "layout(location = 0) out vec4 c[2];\nvoid main() { gl_Position = c[0] = c[1] = p; }",
        "layout(location = 0) out vec4 d;\nvoid main() { gl_Position = d = p; }",
    };
    for (size_t i = 0; i < COUNT_OF(vertices); i++) {
        write_unlit(vertices[i], "layout(location = 0) in vec4 c;\nvoid main() { color = c; }");
        Program program;
        ck_assert(!build_unlit(open_folder(), 1, &program));
        assert_diag(DIAG_TEMPLATE_INTERFACE);
    }
}
END_TEST

START_TEST(text_is_right_at_the_edges)
{
    write_unlit(NULL, "void main() { color = vec4(0.1, 1e-30, 20.0, -123.456); }");
    Program program;
    ck_assert(build_unlit(open_folder(), 1, &program));
    Str code[SHADER_LANGUAGE_COUNT];
    translate_stages(&program, SHADER_GLSL_ES_300, code);
    ck_assert_ptr_nonnull(strstr(code[STAGE_FRAGMENT].ptr, "vec4(0.1, 1e-30, 20.0, -123.456)"));
    ck_assert_ptr_nonnull(strstr(code[STAGE_FRAGMENT].ptr, "precision highp float;"));

    // With no varyings, the position is still declared.
    translate_stages(&program, SHADER_HLSL_50, code);
    ck_assert_ptr_nonnull(strstr(code[STAGE_FRAGMENT].ptr, "SV_Position"));
    CarryRequest request = {SHADER_HLSL_50, SHADER_GLSL_450, {code[0], code[1]}};
    ck_assert(shader_carry_to_gl(fixture.arena, fixture.diags, &request, code));
    assert_links(code);

    static const char *const too_new[] = {
        "layout(binding = 0) uniform sampler2D s;\nvoid main() { color = "
        "vec4(textureQueryLevels(s)); }",
        "void main() { color = vec4(bitCount(int(gl_FragCoord.x))); }",
        "layout(binding = 0) uniform sampler2D s;\nvoid main() { color = textureGather(s, "
        "vec2(0)); }",
    };
    for (size_t i = 0; i < COUNT_OF(too_new); i++) {
        write_unlit(NULL, too_new[i]);
        ck_assert(build_unlit(open_folder(), 1, &program));
        Translation results[SHADER_LANGUAGE_COUNT];
        shader_translate(fixture.arena, &program, STAGE_FRAGMENT,
                         1u << SHADER_GLSL_330 | 1u << SHADER_GLSL_450 | 1u << SHADER_GLSL_ES_300,
                         results);
        ck_assert_msg(results[SHADER_GLSL_450].code.len && results[SHADER_GLSL_330].fault.len &&
                          results[SHADER_GLSL_ES_300].fault.len,
                      "%s", too_new[i]);
    }
}
END_TEST

START_TEST(damaged_shaders_are_refused)
{
    Program program;
    ck_assert(build_unlit(open_folder(), 1, &program));
    Str glsl[STAGE_COUNT], whole = program.spirv[STAGE_VERTEX];
    for (size_t size = 0; size < whole.len; size += 37) {
        CarryRequest request = {
            SHADER_SPIRV, SHADER_GLSL_330, {{whole.ptr, size}, program.spirv[STAGE_FRAGMENT]}};
        ck_assert(!shader_carry_to_gl(fixture.arena, fixture.diags, &request, glsl));
    }
    const Str hlsl[] = {STR("float4 main("), STR(""),
                        STR("float4 main(float4 p : PSIZE7) : SV_Position { return p; }")};
    for (size_t i = 0; i < COUNT_OF(hlsl); i++) {
        CarryRequest request = {SHADER_HLSL_50,
                                SHADER_GLSL_330,
                                {hlsl[i], STR("float4 main() : SV_Target { return 1; }")}};
        ck_assert_msg(!shader_carry_to_gl(fixture.arena, fixture.diags, &request, glsl), "%s",
                      hlsl[i].ptr);
    }
    assert_diag(DIAG_BAD_SHADER);
}
END_TEST

TEST_MAIN(files_in_the_folder_stand_in_for_built_in_ones, only_a_changed_template_is_compiled,
          errors_point_at_the_users_line, includes_that_multiply_are_stopped,
          a_misnamed_file_or_folder_is_pointed_out, what_cannot_be_specialised_is_compiled_in_full,
          what_a_pack_cannot_describe_is_refused, a_continue_gets_out_of_a_folded_switch,
          the_text_keeps_the_names_of_values, the_text_reads_as_the_template_does,
          stages_must_fit_together, text_is_right_at_the_edges, damaged_shaders_are_refused)
