// The specialiser on code that the built-in templates do not have: both routes must draw the same.
#include "shader/template.h"
#include "shader/validate.h"
#include "support/painter.h"
#include "support/test.h"

#ifdef VMTC_SANITIZE
enum { RANDOM_TEMPLATES = 3 };
#else
enum { RANDOM_TEMPLATES = 10 };
#endif

static const Template *open_unlit(Str folder)
{
    const Templates *templates = templates_open(fixture.worker, fixture.diags, folder);
    assert_no_diags();
    return templates_find(templates, STR("unlit"));
}

// Returns the fast route's program.
static Program compare_routes(const Template *template, int a, int b, int number)
{
    const FeatureValue values[] = {{"a", a}, {"b", b}};
    Program programs[2];
    Painting paintings[2];
    for (Pipeline route = PIPELINE_FAST; route <= PIPELINE_REFERENCE; route++) {
        template_build(fixture.arena, fixture.worker->scratch, fixture.diags, template, values,
                       COUNT_OF(values), route, &programs[route]);
        assert_no_diags();
        for (Stage stage = 0; stage < STAGE_COUNT; stage++)
            ck_assert_msg(shader_validate_spirv(fixture.arena, fixture.diags, STR("test"),
                                                programs[route].spirv[stage], NULL),
                          "template %d, route %d, A=%d B=%d: %s", number, route, a, b,
                          fixture.diags->list.items[0].message.ptr);
        paintings[route] =
            paint(&programs[route], &(Paints){.only_what_is_read = route == PIPELINE_FAST});
    }
    ck_assert_msg(paintings_match(&paintings[0], &paintings[1]), "template %d, A=%d B=%d", number,
                  a, b);
    return programs[PIPELINE_FAST];
}

START_TEST(folding_keeps_values)
{
    const Template *template = open_unlit(STR(VMTC_SOURCE_DIR "/tests/templates/folding"));
    static const int pairs[][2] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {2, 3}, {-3, 2}, {3, -1}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        Program program = compare_routes(template, pairs[i][0], pairs[i][1], 0);
        Str glsl[STAGE_COUNT];
        translate_stages(&program, SHADER_GLSL_330, glsl);
        static const char *const folded[] = {"sin(",    "log(", "smoothstep(",
                                             "length(", ">>",   "if ("};
        for (size_t k = 0; k < COUNT_OF(folded); k++)
            ck_assert_msg(str_find(glsl[STAGE_FRAGMENT], str_from(folded[k])) == STR_NONE,
                          "%s is left", folded[k]);
    }
}
END_TEST

START_TEST(unusual_code_is_kept_right)
{
    const Template *template = open_unlit(STR(VMTC_SOURCE_DIR "/tests/templates/unusual"));
    for (int b = 0; b < 3; b++) {
        Program program = compare_routes(template, b - 1, b, 0);
        Str glsl[STAGE_COUNT];
        translate_stages(&program, SHADER_GLSL_330, glsl);
        ck_assert_int_eq(str_find(glsl[STAGE_VERTEX], STR("out vec3 v_read_back")) != STR_NONE,
                         b > 0);

        Reflection reflection = program.reflection;
        const ReflectedSampler *fetched = reflection_sampler(&reflection, "fetched_texture");
        ck_assert(b > 0 ? fetched && !fetched->is_routable : !fetched);
        ck_assert_int_eq(reflection_sampler(&reflection, "sampled_texture")->channels, 0xC);

        // `table` is indexed at run time, so only `steps` can be baked.
        const BakedValue baked[] = {{"steps", (float[]){2}, 1}, {"table", (float[]){1}, 1}};
        ck_assert(program_edit(fixture.arena, fixture.worker->scratch, fixture.diags, &program,
                               &(ProgramEdits){.baked = baked, .baked_count = 2}, &program));
        reflection = program.reflection;
        ck_assert(reflection_reads(&reflection, "table") &&
                  !reflection_reads(&reflection, "steps"));
    }
}
END_TEST

// Random control flow, with conditions that depend on the features, on the pixel, or on both.

typedef struct {
    Buf code;
    uint64_t state;
    int counters;
} Author;

typedef struct {
    int depth, functions; // that may be called
    bool can_break, can_continue;
} Place;

static const char *pick(Author *author, const char *const *choices, size_t count)
{
    return choices[random_next(&author->state) % count];
}

static const char *condition(Author *author)
{
    static const char *const conditions[] = {"on(A)",
                                             "on(B)",
                                             "!on(A)",
                                             "on(A - 1)",
                                             "on(B & 2)",
                                             "v.x > 0.11",
                                             "v.y < -0.21",
                                             "on(A) && v.y > 0.3",
                                             "on(B) || v.x < 0.4",
                                             "r.x > 0.503"};
    return pick(author, conditions, COUNT_OF(conditions));
}

static void write_block(Author *author, Place place);

static void write_construct(Author *author, Place place, uint32_t kind)
{
    static const char *const limits[] = {"2", "A", "B + 1", "int(v.x + 2.0)"};
    static const char *const selectors[] = {"A", "B", "int(v.y + 1.5)"};
    Buf *code = &author->code;
    Place inner = place, in_loop = {place.depth + 1, place.functions, true, true};
    inner.depth++;
    int i = author->counters++;
    if (kind < 4) {
        buf_format(code, "if (%s) ", condition(author));
        write_block(author, inner);
        buf_append(code, STR("else "));
        write_block(author, kind < 2 ? inner : (Place){.depth = -1});
    } else if (kind == 4) {
        buf_format(code, "for (int i%d = 0; i%d < %s; i%d++) ", i, i,
                   pick(author, limits, COUNT_OF(limits)), i);
        write_block(author, in_loop);
    } else if (kind == 5) {
        buf_format(code, "int i%d = 0; do ", i);
        write_block(author, in_loop);
        buf_format(code, i % 2 ? "while (on(A) && ++i%d < 2);\n" : "while (on(B & 4 + 0 * i%d));\n",
                   i);
    } else {
        inner.can_break = true;
        buf_format(code, "switch (%s) {\n", pick(author, selectors, COUNT_OF(selectors)));
        static const char *const labels[] = {"case 0: ", "case 1: ", "default: "};
        for (size_t k = 0; k < COUNT_OF(labels); k++) {
            buf_append(code, str_from(labels[k]));
            write_block(author, inner);
            buf_append(code, random_next(&author->state) % 4 ? STR("break;\n") : STR(""));
        }
        buf_append(code, STR("}\n"));
    }
}

// A negative depth gives an empty block.
static void write_block(Author *author, Place place)
{
    static const char *const steps[] = {"r = 0.5 * r.yzwx + 0.125;",
                                        "r.xy += 0.25 * v;",
                                        "r.z = 0.75 * t;",
                                        "t += 0.5 * r.w;",
                                        "t = v.x * v.y;",
                                        "r.w = float(A) * t + 0.0625;",
                                        "unused += r.x;",
                                        "r.yw = vec2(t, B);"};
    Buf *code = &author->code;
    buf_append(code, STR("{\n"));
    for (uint32_t n = place.depth < 0 ? 0 : 1 + random_next(&author->state) % 3; n > 0; n--) {
        uint32_t kind = random_next(&author->state) % 14;
        if (kind < 7 && place.depth < 3)
            write_construct(author, place, kind);
        else if (kind == 7 && place.functions)
            buf_format(code, "%s f0(r);\n", n % 2 ? "r =" : "unused +=");
        else
            buf_format(code, "%s\n", pick(author, steps, COUNT_OF(steps)));
    }
    const char *const exits[] = {"return r + t;",
                                 place.can_break ? "break;" : "",
                                 place.can_continue ? "continue;" : "",
                                 "if (v.x + v.y > 1.1) discard;",
                                 "",
                                 "",
                                 "",
                                 ""};
    buf_format(code, "%s}\n", place.depth > 0 ? pick(author, exits, COUNT_OF(exits)) : "");
}

static Str random_template(uint64_t seed)
{
    Author author = {{.arena = fixture.arena}, seed};
    buf_append(&author.code, STR("#version 450\n"
                                 "#ifndef A\nlayout(constant_id = 0) const int A = 0;\n#endif\n"
                                 "#ifndef B\nlayout(constant_id = 1) const int B = 0;\n#endif\n"
                                 "#ifdef GL_VERTEX_SHADER\n"
                                 "layout(location = 0) in vec4 p;\n"
                                 "layout(location = 0) out vec2 v;\n"
                                 "void main() { gl_Position = p; v = p.xy; }\n"
                                 "#else\n"
                                 "layout(location = 0) in vec2 v;\n"
                                 "layout(location = 0) out vec4 color;\n"
                                 "bool on(int feature) { return feature != 0; }\n"));
    for (int f = 0; f < 2; f++) {
        buf_format(&author.code, "vec4 f%d(vec4 r) { float t = 0.3; vec4 unused = r;\n", f);
        write_block(&author, (Place){.functions = f});
        write_block(&author, (Place){.functions = f});
        buf_append(&author.code, STR("return r * t; }\n"));
    }
    buf_append(&author.code, STR("void main() { color = f1(vec4(v, 0.2, 0.7)); }\n#endif\n"));
    return buf_str(&author.code);
}

START_TEST(control_flow_is_kept_right)
{
    for (int number = 0; number < RANDOM_TEMPLATES; number++) {
        fixture_file("unlit.glsl", random_template((uint64_t)number));
        const Template *template = open_unlit(fixture.folder);
        for (int a = 0; a < 3; a++)
            compare_routes(template, a, (number + 2 * a) % 3, number);
    }
}
END_TEST

TEST_MAIN(folding_keeps_values, unusual_code_is_kept_right, control_flow_is_kept_right)
