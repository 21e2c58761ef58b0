// Typed reading of values, in both dialects.
#include "base/number.h"
#include "support/vmt_text.h"
#include "vmt/value.h"

#include <math.h>

typedef struct {
    const char *text;
    const char *result; // numbers, or "default"
    const char *ids;
    const char *sdk2013; // the result there, if it differs
} Case;

// Gives how many numbers it read: 0 if the parameter keeps its default.
typedef int Read(const ValueReader *reader, const VmtParam *param, float *numbers);

static void check(const Case *c, Read *read, Dialect dialect)
{
    *fixture.diags = (Diags){.arena = fixture.arena};
    float numbers[6];
    int count = read(&(ValueReader){fixture.arena, fixture.diags, dialect},
                     &(VmtParam){STR("$p"), str_from(c->text)}, numbers);
    Buf result = {.arena = fixture.arena};
    for (int i = 0; i < count; i++) {
        buf_append(&result, i ? STR(" ") : STR(""));
        buf_float(&result, roundf(numbers[i] * 1000) / 1000);
    }
    const char *actual = count ? buf_str(&result).ptr : "default";
    const char *expected = dialect == DIALECT_SDK2013 && c->sdk2013 ? c->sdk2013 : c->result;
    ck_assert_msg(!strcmp(actual, expected), "%s gave %s, not %s", c->text, actual, expected);
    ck_assert_msg(!strcmp(diag_ids(), c->ids), "%s drew \"%s\"", c->text, diag_ids());
}

static void run_cases(const Case *cases, size_t count, Read *read)
{
    for (size_t i = 0; i < count; i++) {
        check(&cases[i], read, DIALECT_COMMON);
        check(&cases[i], read, DIALECT_SDK2013);
    }
}

static int read_float(const ValueReader *reader, const VmtParam *param, float *numbers)
{
    return value_float(reader, param, numbers);
}

START_TEST(floats)
{
    static const Case cases[] = {
        {".5", "0.5", ""},
        {"-1.5e1", "-15", ""},
        {"1 ", "1", ""},
        {".5f", "0.5", "odd-value"},
        {"1//x", "1", "odd-value"},
        {"1,5", "1", "decimal-comma"},
        {",5", "0", "decimal-comma"},
        {"1 2 1", "1", "bad-value"},
        {".0.5", "0", "bad-value"},
        {"0x10", "0", "bad-value"},
        {"nan", "0", "bad-value"},
        {"[2 2 2]", "2", "odd-value"},
        {"{51 0 0}", "0.2", "bad-value"},
        {"[0,5]", "default", "decimal-comma"},
    };
    run_cases(cases, COUNT_OF(cases), read_float);
}

static int read_int(const ValueReader *reader, const VmtParam *param, float *numbers)
{
    int number = 0;
    bool is_set = value_int(reader, param, &number);
    numbers[0] = (float)number;
    return is_set;
}

static int read_bool(const ValueReader *reader, const VmtParam *param, float *numbers)
{
    bool is_on = false, is_set = value_bool(reader, param, &is_on);
    numbers[0] = is_on;
    return is_set;
}

START_TEST(integers_and_switches)
{
    static const Case integers[] = {
        {"7", "7", ""},
        {"2.0", "2", ""},
        {"1e2", "100", ""},
        {"-2.9", "-2", "bad-value"},
        {"1e2f", "1", "odd-value bad-value"},
    };
    run_cases(integers, COUNT_OF(integers), read_int);
    static const Case switches[] = {
        {"1", "1", ""},
        {"2", "1", ""},
        {"1.5", "1", ""},
        {"1e99", "1", ""},
        {"0", "0", ""},
        {"0.5", "0", "bad-value"},
        {"true", "1", "word-for-number", "0"},
        {"Yes", "1", "word-for-number", "0"},
        {"false", "0", "odd-value"},
        {"maybe", "0", "bad-value"},
    };
    run_cases(switches, COUNT_OF(switches), read_bool);
}

static int read_colour(const ValueReader *reader, const VmtParam *param, float *numbers)
{
    Value value;
    if (!value_vector(reader, param, 3, &value))
        return 0;
    memcpy(numbers, value.v, 3 * sizeof *numbers);
    return 3;
}

START_TEST(vectors)
{
    static const Case cases[] = {
        {" [ 1 .5 -2 ] ", "1 0.5 -2", ""},
        {"[0 10 100]", "0 10 100", ""},
        {"{255 51 510}", "1 0.2 2", ""},
        {"{255 51 0]", "1 0.2 0", ""},
        {".4", "0.4 0.4 0.4", ""},
        {"1 2 1", "1 1 1", "bad-value"},
        {"[1 2]", "1 2 0", "bad-value"},
        {"{255 0 0 255}", "1 0 0", "odd-value"},
        {"[1 2 3 4 x]", "1 2 3", "odd-value"},
        {"[.25.25 1]", "0.25 0.25 1", "odd-value"},
        {"[3 3 3", "3 3 3", "odd-value"},
        {"[1 x 3]", "default", "bad-value"},
        {"[]", "default", "bad-value"},
        {"[1, .5, 0]", "1 0.5 0", "vector-commas", "default"},
        {"{255,0,51}", "1 0 0.2", "vector-commas", "default"},
        {"[0.5,0.5 1]", "0.5 0.5 1", "vector-commas", "default"},
        {"[0,5 0,5 0,5]", "default", "decimal-comma"},
        {"[0,5 1]", "default", "decimal-comma"},
        {"[1, 0,5, 1]", "default", "decimal-comma"},
        {"[0,5,0,5,0,5]", "default", "decimal-comma"},
        {"0,5", "0 0 0", "decimal-comma"},
    };
    run_cases(cases, COUNT_OF(cases), read_colour);
}

static int read_matrix(const ValueReader *reader, const VmtParam *param, float *numbers)
{
    return value_matrix(reader, param, numbers) ? 6 : 0;
}

START_TEST(transforms)
{
    static const Case cases[] = {
        {"center .5 .5 scale 1 1 rotate 0 translate 0 0", "1 0 0 0 1 0", ""},
        {"center .5 .5 scale 2 4  rotate 90 translate .1 .2", "0 -4 2.6 2 0 -0.3", ""},
        {"center 0 0 scale 1 1 rotate 30 translate 1 2 0 x", "0.866 -0.5 1 0.5 0.866 2", ""},
        {"[1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16]", "1 2 4 5 6 8", ""},
        {"scale 2 2", "2 0 -0.5 0 2 -0.5", "partial-transform", "default"},
        {"center 1 scale 2 rotate 0 translate 0 0", "2 0 -1 0 2 -1", "partial-transform",
         "default"},
        {"translate 1 0 center 0 0 scale 1 1 rotate 0", "1 0 1 0 1 0", "partial-transform",
         "default"},
        {"center 0, 0 scale 2, 2 rotate 0 translate 0, 0", "2 0 0 0 2 0", "vector-commas",
         "default"},
        {"center 0,5 0,5 scale 1 1 rotate 0 translate 0 0", "default", "decimal-comma"},
        {"scale 1,5", "default", "decimal-comma"},
        {"[1,5 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1]", "default", "decimal-comma"},
        {"scale 2 2 skew 1", "default", "bad-value"},
        {"[1 0 0]", "default", "bad-value"},
        {"2", "default", "bad-value"},
    };
    run_cases(cases, COUNT_OF(cases), read_matrix);
}

START_TEST(spelling_gives_a_type)
{
    static const struct {
        const char *text;
        ValueKind kind;
        int count;
        float second;
    } cases[] = {
        {"3", VALUE_INT, 1, 3},
        {"3.0", VALUE_FLOAT, 1, 3},
        {"[1 2]", VALUE_VECTOR, 2, 2},
        {"{0 255 0}", VALUE_VECTOR, 3, 1},
        {"center 0 0 scale 1 1 rotate 90 translate 0 0", VALUE_MATRIX, 6, -1},
        {"brick/wall", VALUE_STRING, 1, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Value value = value_as_spelt(str_from(cases[i].text), DIALECT_COMMON);
        ck_assert_int_eq(value.kind, cases[i].kind);
        ck_assert_int_eq(value.count, cases[i].count);
        ck_assert_float_eq(value.v[1], cases[i].second);
    }
}

static TextureName texture;

// Gives the name of the file that is found among a few.
static Str find_texture(const char *text, Dialect dialect, bool prefer_hdr)
{
    static const char *const names[] = {
        "Brick/Wall 1.VTF", "brick/wall 1.png", "art.tga",  "sky.vtf", "sky.hdr.vtf",
        "v1.2.vtf",         "Стена.vtf",        "dome.hdr", "x.png",   "x.jpg",
    };
    MemoryFile files[COUNT_OF(names)] = {0};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        files[i].name = str_format(fixture.arena, "materials/%s", names[i]);
    Vfs *vfs = vfs_create(fixture.worker);
    vfs_mount_memory(vfs, NULL, files, COUNT_OF(files));
    *fixture.diags = (Diags){.arena = fixture.arena};
    if (!value_texture(&(ValueReader){fixture.arena, fixture.diags, dialect},
                       &(VmtParam){STR("$p"), str_from(text)}, prefer_hdr, &texture))
        return STR("unset");
    const VfsFile *file = vfs_find_any(fixture.worker, vfs, NULL, texture.vtfs, texture.pictures);
    return file ? str_skip(file->name, STR("materials/").len) : STR("missing");
}

START_TEST(texture_names)
{
    static const Case cases[] = {
        {"brick\\WALL 1", "brick/wall 1.vtf", ""},
        {"\\brick\\\\/wall 1.vtf", "brick/wall 1.vtf", ""},
        {"brick/wall 1.vmt", "brick/wall 1.vtf", ""},
        {"brick/wall 1.png", "brick/wall 1.vtf", ""},
        {"./brick/../sky", "sky.vtf", ""},
        {"sky.hdr", "sky.hdr.vtf", ""},
        {"v1.2", "v1.2.vtf", ""},
        {"сТЕНА", "стена.vtf", ""},
        {"art", "art.tga", ""},
        {"art.vtf", "art.tga", ""},
        {"dome", "dome.hdr", ""},
        {"dome.hdr", "dome.hdr", ""},
        {"x.jpg", "x.jpg", ""},
        {"materials/sky", "missing", ""},
        {"sky ", "sky.vtf", "space-in-name", "missing"},
        {"../materials/sky", "unset", "unsafe-name"},
        {"C:\\art\\sky", "unset", "unsafe-name"},
        {" ", "unset", "bad-value"},
    };
    for (const Case *c = cases; c < cases + COUNT_OF(cases); c++) {
        assert_str(find_texture(c->text, DIALECT_COMMON, false), c->result);
        ck_assert_str_eq(diag_ids(), c->ids);
        assert_str(find_texture(c->text, DIALECT_SDK2013, false),
                   c->sdk2013 ? c->sdk2013 : c->result);
    }
    assert_str(find_texture("sky", DIALECT_COMMON, true), "sky.hdr.vtf");
    assert_str(texture.usual, "materials/sky.vtf");
    ck_assert(!texture.is_engine);
    find_texture("_RT_Camera", DIALECT_COMMON, false);
    ck_assert(texture.is_engine);
    assert_str(texture.name, "_rt_camera");
    find_texture("Env_Cubemap", DIALECT_COMMON, false);
    ck_assert(texture.is_engine);
}

TEST_MAIN(floats, integers_and_switches, vectors, transforms, spelling_gives_a_type, texture_names)
