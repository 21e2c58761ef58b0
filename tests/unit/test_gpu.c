// Statistics from RADV.
#include "base/os.h"
#include "shader/gpu.h"
#include "support/painter.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

START_TEST(a_chip_must_be_known_and_chosen)
{
    ck_assert_ptr_null(gpu_open(fixture.arena, fixture.diags, STR("navi99")));
    assert_diag(DIAG_UNKNOWN_GPU);
    os_set_environment(GPU_FAMILY_VARIABLE, "vega10");
    ck_assert_ptr_null(gpu_open(fixture.arena, fixture.diags, STR("navi21")));
    assert_diag(DIAG_NO_RADV);
}
END_TEST

START_TEST(more_lights_take_more_instructions)
{
    os_set_environment(GPU_FAMILY_VARIABLE, "navi21");
    Gpu *gpu = gpu_open(fixture.arena, fixture.diags, STR("navi21"));
    if (!gpu) {
        printf("skipped: %s\n", fixture.diags->list.items[0].message.ptr);
        exit(SKIPPED);
    }
    const Templates *templates = templates_open(fixture.worker, fixture.diags, STR(""));
    Features features = features_default(family_find(STR("VertexLitGeneric")));
    features.values[feature_find(features.family, STR("bumpmap"))] = 1;
    GpuStatistics measured[2][STAGE_COUNT];
    Program program;
    for (int i = 0; i < 2; i++) {
        features.values[FEATURE_LIGHTS] = (int8_t)(1 + 3 * i);
        ck_assert(program_build(fixture.arena, fixture.worker->scratch, fixture.diags, templates,
                                &features, PIPELINE_FAST, &program));
        ck_assert(gpu_measure(gpu, fixture.arena, fixture.diags, STR("test"), program.spirv,
                              measured[i]));
    }
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        ck_assert_uint_gt(measured[1][stage].instructions, measured[0][stage].instructions);
        ck_assert_uint_gt(measured[0][stage].vector_registers, 0);
        ck_assert_uint_gt(measured[0][stage].waves, 0);
    }
    const Str swapped[STAGE_COUNT] = {program.spirv[STAGE_FRAGMENT], program.spirv[STAGE_VERTEX]};
    ck_assert(!gpu_measure(gpu, fixture.arena, fixture.diags, STR("test"), swapped, measured[0]));
    assert_diag(DIAG_BAD_SHADER);
    gpu_close(gpu);
}
END_TEST

TEST_MAIN(a_chip_must_be_known_and_chosen, more_lights_take_more_instructions)
