// What a variant of VertexLitGeneric costs, both stages, in CPU time on one core:
//   to SPIR-V            the specialiser, against glslang and SPIRV-Tools in this process
//   to three languages   with SPIRV-Cross, against one `glslc -O` and two `spirv-cross` a stage
// All take the same seeded feature sets. The reference route's start-up is left out of its time.
#define _POSIX_C_SOURCE 200809L // NOLINT(bugprone-reserved-identifier)
#include "base/os.h"
#include "support/painter.h"

#include <ctype.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>

extern char **environ;

enum { VARIANTS = 24, FAST_REPEATS = 50, TEXT_REPEATS = 5, TARGET_RATIO = 50 };

static const char TEMPLATE[] = VMTC_SOURCE_DIR "/templates/model.glsl";
static const double MOST_GROWTH = 1.10;
static const unsigned THREE_LANGUAGES =
    1u << SHADER_SPIRV | 1u << SHADER_GLSL_330 | 1u << SHADER_HLSL_50;

typedef struct {
    Worker *worker;
    const Templates *templates;
    Features variants[VARIANTS];
    size_t sizes[PIPELINE_REFERENCE + 1][VARIANTS][STAGE_COUNT];
} Bench;

static void require(bool ok, const char *what)
{
    if (!ok) {
        fprintf(stderr, "bench_shaders: %s failed\n", what);
        exit(2);
    }
}

// Seconds for one variant.
static double time_route(Bench *bench, Pipeline route, unsigned languages, int repeats)
{
    Arena *arena = bench->worker->keep;
    double start = os_cpu_seconds();
    for (int i = 0; i < repeats * VARIANTS; i++) {
        ArenaMark mark = arena_mark(arena);
        Program program;
        require(program_build(arena, bench->worker->scratch, NULL, bench->templates,
                              &bench->variants[i % VARIANTS], route, &program),
                "a variant");
        for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
            Translation results[SHADER_LANGUAGE_COUNT] = {0};
            shader_translate(arena, &program, stage, languages, results);
            for (ShaderLanguage language = 0; language < SHADER_LANGUAGE_COUNT; language++)
                require(!results[language].fault.len, "a translation");
            bench->sizes[route][i % VARIANTS][stage] = results[SHADER_SPIRV].code.len;
        }
        arena_rewind(arena, mark);
    }
    return (os_cpu_seconds() - start) / (repeats * VARIANTS);
}

static void run(const char *const *command)
{
    pid_t child;
    int status;
    require(posix_spawnp(&child, command[0], NULL, NULL, (char *const *)command, environ) == 0 &&
                waitpid(child, &status, 0) == child && status == 0,
            command[0]);
}

static void run_tools(Arena *arena, const Features *features, const char *stage, const char *spirv)
{
    const char *command[FEATURE_MAX + 8] = {"glslc", "-O", stage, TEMPLATE, "-o", spirv};
    for (size_t i = 0; i < features_count(features->family); i++) {
        Buf option = {.arena = arena};
        buf_format(&option, "-D%s=%d", feature_spec(features->family, i)->name,
                   features->values[i]);
        for (size_t k = 0; k < option.len; k++)
            option.ptr[k] = (char)toupper(option.ptr[k]);
        command[6 + i] = buf_str(&option).ptr;
    }
    run(command);
    run((const char *[]){"spirv-cross", spirv, "--version", "330", "--output", "/dev/null", NULL});
    run((const char *[]){"spirv-cross", spirv, "--hlsl", "--shader-model", "50", "--output",
                         "/dev/null", NULL});
}

static double time_tools(Bench *bench)
{
    Arena *arena = bench->worker->keep;
    const char *temporary = os_environment("TMPDIR");
    Str spirv = str_format(arena, "%s/vmtc-bench-%llx.spv", temporary ? temporary : "/tmp",
                           (unsigned long long)os_now_ns());
    for (int i = 0; i < VARIANTS; i++) {
        run_tools(arena, &bench->variants[i], "-fshader-stage=vert", spirv.ptr);
        run_tools(arena, &bench->variants[i], "-fshader-stage=frag", spirv.ptr);
    }
    os_remove(spirv);
    struct rusage used;
    getrusage(RUSAGE_CHILDREN, &used);
    return ((double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
            1e-6 * (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec)) /
           VARIANTS;
}

static bool report_speed(const char *job, double ours, const char *peer, double theirs)
{
    printf("%-20s %8.3f ms; %-22s %7.1f ms: %6.0f times as fast (target %d)\n", job, 1e3 * ours,
           peer, 1e3 * theirs, theirs / ours, TARGET_RATIO);
    return theirs >= TARGET_RATIO * ours;
}

static bool report_sizes(const Bench *bench)
{
    double fast = 0, reference = 0, worst = 0;
    for (int i = 0; i < VARIANTS; i++) {
        for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
            double ours = (double)bench->sizes[PIPELINE_FAST][i][stage];
            double theirs = (double)bench->sizes[PIPELINE_REFERENCE][i][stage];
            fast += ours;
            reference += theirs;
            worst = MAX(worst, ours / theirs);
        }
    }
    printf(
        "module size          %.3f of the reference route's in all, %.3f at worst (target %.2f)\n",
        fast / reference, worst, MOST_GROWTH);
    return worst <= MOST_GROWTH;
}

int main(void)
{
    Bench bench = {pool_create(1)};
    bench.templates = templates_open(bench.worker, NULL, STR(""));
    uint64_t state = 1;
    for (int i = 0; i < VARIANTS; i++)
        bench.variants[i] = random_features(family_find(STR("VertexLitGeneric")), &state);
    Program warm_up;
    require(program_build(bench.worker->keep, bench.worker->scratch, NULL, bench.templates,
                          bench.variants, PIPELINE_REFERENCE, &warm_up),
            "glslang");

    double fast = time_route(&bench, PIPELINE_FAST, 1u << SHADER_SPIRV, FAST_REPEATS);
    double reference = time_route(&bench, PIPELINE_REFERENCE, 1u << SHADER_SPIRV, 1);
    double text = time_route(&bench, PIPELINE_FAST, THREE_LANGUAGES, TEXT_REPEATS);
    bool met = report_speed("to SPIR-V", fast, "the reference route", reference);
    met &= report_sizes(&bench);
    met &= report_speed("to three languages", text, "glslc and spirv-cross", time_tools(&bench));
    pool_destroy(bench.worker);
    return !met;
}
