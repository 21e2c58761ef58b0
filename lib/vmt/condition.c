#include "vmt/condition.h"

#include "base/number.h"

#include <limits.h>

const Platform *condition_platform(Str condition)
{
    static const Platform platforms[] = {
        {"$deck", false}, {"$x360", false},  {"$win32", true},  {"$windows", true},
        {"$osx", false},  {"$linux", false}, {"$posix", false},
    };
    for (size_t i = 0; i < COUNT_OF(platforms); i++)
        if (str_find(condition, str_from(platforms[i].name)) != STR_NONE)
            return &platforms[i];
    return NULL;
}

typedef enum { HDR_ANY, HDR_ON, HDR_OFF } HdrNeed;

typedef struct {
    int least, most;
} Range;

enum {
    AS_PREFIX = 1,
    AS_BLOCK = 2,
    AS_SUFFIX = 4, // a block named after the material's shader, with this on the end
};

// A zeroed range allows any level.
typedef struct {
    const char *name;
    int uses;
    Range dx, gpu;
    HdrNeed hdr;
    const char *only_shader;
} Test;

#define FROM(level)                                                                                \
    {                                                                                              \
        level, INT_MAX                                                                             \
    }
#define BELOW(level)                                                                               \
    {                                                                                              \
        -1, (level)-1                                                                              \
    }

// Blocks are preferred in this order. Every machine of DirectX 9 is taken to have pixel shader
// 2.0b, and to blend linear values.
static const Test tests[] = {
    {"gpu<1", AS_BLOCK, .gpu = BELOW(1)},
    {"gpu<2", AS_BLOCK, .gpu = BELOW(2)},
    {"gpu>=1", AS_BLOCK, .gpu = FROM(1)},
    {"gpu>=2", AS_BLOCK, .gpu = FROM(2)},
    {"<dx90", AS_BLOCK, .dx = BELOW(90)},
    {"<dx95", AS_BLOCK, .dx = BELOW(95)},
    {"<=dx90", AS_BLOCK, .dx = BELOW(91)},
    {">=dx90", AS_BLOCK, .dx = FROM(90)},
    {">dx90", AS_BLOCK, .dx = FROM(91)},
    {"<dx90_20b", AS_BLOCK, .dx = BELOW(90)},
    {">=dx90_20b", AS_BLOCK, .dx = FROM(90)},
    {"hdr", AS_PREFIX | AS_BLOCK, .hdr = HDR_ON},
    {"hdr_dx9", AS_BLOCK, .hdr = HDR_ON},
    {"ldr", AS_PREFIX | AS_BLOCK, .hdr = HDR_OFF},
    {"srgb", AS_PREFIX | AS_BLOCK, .dx = FROM(90)},
    {"srgb_pc", AS_PREFIX, .dx = FROM(90)},
    {"dx9", AS_BLOCK, .dx = FROM(90)},
    {"_hdr_dx9", AS_SUFFIX, .dx = FROM(90), .hdr = HDR_ON},
    {"_dx9", AS_SUFFIX, .dx = FROM(90)},
    // The names of the shaders that the material's own falls back to.
    {"_dx9_hdr", AS_SUFFIX, .dx = FROM(90), .hdr = HDR_ON, .only_shader = "water"},
    {"_dx90", AS_SUFFIX, .dx = FROM(90), .hdr = HDR_OFF, .only_shader = "water"},
    {"_dx90", AS_SUFFIX, .dx = FROM(90), .only_shader = "refract"},
    {"_dx81", AS_SUFFIX, .dx = {81, 89}},
    {"_dx80", AS_SUFFIX, .dx = {80, 89}},
    {"_dx8", AS_SUFFIX, .dx = {80, 89}},
    {"eyes_dx8", AS_BLOCK, .dx = {80, 89}, .only_shader = "eyerefract"},
    {"_dx70", AS_SUFFIX, .dx = {70, 79}},
    {"_dx7", AS_SUFFIX, .dx = {70, 79}},
    {"_dx60", AS_SUFFIX, .dx = BELOW(80)},
    {"_dx6", AS_SUFFIX, .dx = BELOW(80)},
};

static bool in_range(Range range, int level)
{
    return (range.least == 0 && range.most == 0) || (level >= range.least && level <= range.most);
}

static Fit test_fit(const Machine *machine, const Test *test)
{
    bool fits = in_range(test->dx, machine->dx_level) && in_range(test->gpu, machine->gpu_level) &&
                (test->hdr == HDR_ANY || machine->hdr == (test->hdr == HDR_ON));
    return fits ? FIT_YES : FIT_NO;
}

Fit prefix_fit(const Machine *machine, Str test)
{
    static const char *const never[] = {"360", "sonyps3", "gameconsole", "lowfill"};
    for (size_t i = 0; i < COUNT_OF(never); i++)
        if (str_is_nocase(test, never[i]))
            return FIT_NEVER;
    for (size_t i = 0; i < COUNT_OF(tests); i++)
        if (tests[i].uses & AS_PREFIX && str_is_nocase(test, tests[i].name))
            return test_fit(machine, &tests[i]);
    int64_t level;
    if (str_starts_with_nocase(test, STR("gpu>=")) && number_parse_int(str_skip(test, 5), &level))
        return machine->gpu_level >= level ? FIT_YES : FIT_NO;
    if (str_starts_with_nocase(test, STR("gpu<")) && number_parse_int(str_skip(test, 4), &level))
        return machine->gpu_level < level ? FIT_YES : FIT_NO;
    return FIT_UNKNOWN;
}

static bool names_block(const Test *test, Str shader, Str block)
{
    bool is_named = test->uses & AS_SUFFIX
                        ? str_starts_with_nocase(block, shader) &&
                              str_is_nocase(str_skip(block, shader.len), test->name)
                        : test->uses & AS_BLOCK && str_is_nocase(block, test->name);
    return is_named && (!test->only_shader || str_is_nocase(shader, test->only_shader));
}

// Old shaders fall back to others' names, in chains that differ from game to game.
static bool names_old_shader(Str block)
{
    for (size_t i = 0; i < COUNT_OF(tests); i++)
        if (tests[i].uses & AS_SUFFIX && tests[i].dx.most < 90 &&
            str_ends_with_nocase(block, str_from(tests[i].name)))
            return true;
    return false;
}

Fit block_fit(const Machine *machine, Str shader, Str block, int *rank)
{
    for (*rank = 0; *rank < (int)COUNT_OF(tests); ++*rank)
        if (names_block(&tests[*rank], shader, block))
            return test_fit(machine, &tests[*rank]);
    return names_old_shader(block) ? FIT_NEVER : FIT_UNKNOWN;
}
