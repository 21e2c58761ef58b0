// Fragment instructions on an AMD chip, by Mesa's RADV: the fast route against the reference route,
// and against Valve's own shader through the same compiler. Fog is on, and the light count fixed.
//
//     bench_gpu [TEMPLATE_FOLDER]
#include "base/os.h"
#include "material/material.h"
#include "shader/gpu.h"
#include "shader/program.h"
#include "vmt/content.h"

#include <stdio.h>

#define CHIP "navi21"

static const double MOST_OF_REFERENCE = 1.02, MOST_OF_VALVE = 0.90;

static const struct {
    const char *material;
    int lights;
    unsigned valve;
} cases[] = {
    {"phong_tf2_character", 2, 361}, {"phong_tf2_character", 4, 455}, {"phong_alyx_face", 2, 267},
    {"phong_alyx_face", 4, 338},     {"bump_plain", 2, 185},          {"bump_plain", 4, 230},
};

static bool load_features(Worker *worker, Diags *diags, const char *name, Features *features)
{
    Str path = str_format(worker->keep,
                          VMTC_SOURCE_DIR "/tests/conformance/model/materials/cases/%s.vmt", name);
    Content content = content_open(worker, diags, &(ContentOptions){.inputs = {&path, 1}});
    const MaterialOptions options = {DIALECT_SDK2013, MACHINE_DEFAULT};
    Material material;
    if (content.materials.count != 1 ||
        !material_load(worker, worker->keep, diags, pictures_new(worker->keep, content.vfs),
                       content.materials.items[0].file, &options, &material))
        return false;
    *features = material.plan.features;
    return true;
}

// Returns whether every case was measured and met both targets.
static bool run_cases(Worker *worker, Diags *diags, const Templates *templates, Gpu *gpu)
{
    bool all_met = true;
    printf("%-20s %6s %5s %9s %5s %8s %8s %5s %6s\n", "material", "lights", "fast", "reference",
           "Valve", "of ref.", "of Valve", "VGPRs", "vertex");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Features features;
        if (!load_features(worker, diags, cases[i].material, &features))
            return false;
        features.values[FEATURE_LIGHTS] = (int8_t)cases[i].lights;
        features.values[FEATURE_FOG] = 1;
        GpuStatistics measured[PIPELINE_REFERENCE + 1][STAGE_COUNT];
        for (Pipeline route = PIPELINE_FAST; route <= PIPELINE_REFERENCE; route++) {
            Program program;
            if (!program_build(worker->keep, worker->scratch, diags, templates, &features, route,
                               &program) ||
                !gpu_measure(gpu, worker->scratch, diags, str_from(cases[i].material),
                             program.spirv, measured[route]))
                return false;
        }
        const GpuStatistics *fast = &measured[PIPELINE_FAST][STAGE_FRAGMENT];
        unsigned reference = measured[PIPELINE_REFERENCE][STAGE_FRAGMENT].instructions;
        double of_reference = (double)fast->instructions / reference;
        double of_valve = (double)fast->instructions / cases[i].valve;
        bool met = of_reference <= MOST_OF_REFERENCE && of_valve <= MOST_OF_VALVE;
        printf("%-20s %6d %5u %9u %5u %8.3f %8.3f %5u %6u%s\n", cases[i].material, cases[i].lights,
               fast->instructions, reference, cases[i].valve, of_reference, of_valve,
               fast->vector_registers, measured[PIPELINE_FAST][STAGE_VERTEX].instructions,
               met ? "" : "  over the target");
        all_met &= met;
    }
    return all_met;
}

int main(int argc, char **argv)
{
    os_set_environment(GPU_FAMILY_VARIABLE, CHIP);
    Worker *worker = pool_create(1);
    Diags diags = {.arena = worker->keep};
    const Templates *templates =
        templates_open(worker, &diags, str_from(argc > 1 ? argv[1] : NULL));
    Gpu *gpu = templates ? gpu_open(worker->keep, &diags, STR(CHIP)) : NULL;
    bool ok = gpu && run_cases(worker, &diags, templates, gpu);
    for (size_t i = 0; !ok && i < diags.list.count; i++) {
        const Diag *diag = &diags.list.items[i];
        fprintf(stderr, "%.*s:%u: %.*s (%.*s)\n", STR_ARG(diag->path), diag->line,
                STR_ARG(diag->message), STR_ARG(diag->hint));
    }
    gpu_close(gpu);
    pool_destroy(worker);
    return !ok;
}
