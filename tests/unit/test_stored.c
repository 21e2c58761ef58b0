// Programs and packs from earlier releases still work with libvmtc. See tests/stored/README.md.
#include "support/test.h"

#include <vmtc.h>

// Anything put before a struct's or an enumeration's last item of the first release moves it.
START_TEST(the_header_has_only_grown_at_its_ends)
{
    const struct {
        size_t now, released;
    } numbers[] = {
        {sizeof(vmtc_bytes), 16},
        {sizeof(vmtc_file), 24},
        {sizeof(vmtc_input), 32},
        {offsetof(vmtc_options, cache), 104},
        {offsetof(vmtc_query, skinning), 40},
        {offsetof(vmtc_diagnostic, excerpt), 48},
        {offsetof(vmtc_target, clip_y_down), 17},
        {offsetof(vmtc_attribute, location), 24},
        {offsetof(vmtc_member, stride), 24},
        {offsetof(vmtc_block, member_count), 32},
        {offsetof(vmtc_texture, file_count), 56},
        {offsetof(vmtc_sampler, texture), 24},
        {offsetof(vmtc_state, hidden), 16},
        {offsetof(vmtc_variant, input_count), 136},
        {offsetof(vmtc_values, state), 24},
        {VMTC_OUT_OF_MEMORY, 5},
        {VMTC_DIALECT_SDK2013, 1},
        {VMTC_TEXTURES_NONE, 2},
        {VMTC_QUALITY_BEST, 2},
        {VMTC_AMBIENT_SH9, 1},
        {VMTC_REENCODE, 4},
        {VMTC_ERROR, 2},
        {VMTC_HLSL, 3},
        {VMTC_ROLE_MATERIAL, 3},
        {VMTC_MISSING, 2},
        {VMTC_BLEND_DST_COLOR, 5},
        {VMTC_DEPTH_ALWAYS, 2},
    };
    for (size_t i = 0; i < COUNT_OF(numbers) && sizeof(void *) == 8; i++)
        ck_assert_msg(numbers[i].now == numbers[i].released, "row %zu is %zu", i, numbers[i].now);
}
END_TEST

START_TEST(a_pack_of_format_1_gives_all_that_a_draw_needs)
{
    vmtc_pack *pack;
    const vmtc_variant *sign;
    const vmtc_values *values;
    vmtc_bytes texture;
    vmtc_query query = {sizeof query, .material = "sign", .target = "vulkan", .lights = 2};
    ck_assert_int_eq(vmtc_open(VMTC_SOURCE_DIR "/tests/stored/1/pack", &pack), VMTC_OK);
    ck_assert_int_eq(vmtc_find(pack, &query, &sign), VMTC_OK);
    ck_assert(sign->state->cull_back && sign->input_count == 1);
    ck_assert_int_eq(vmtc_read(pack, sign->samplers[0]->texture->files[0], &texture), VMTC_OK);
    ck_assert_mem_eq(texture.data, "\xABKTX 20", 7);

    // Its alpha is 1 after one second, and 0 after three.
    ck_assert_int_eq(vmtc_evaluate(pack, sign, 1, NULL, 0, &values), VMTC_OK);
    ck_assert_int_eq(values->state->source, VMTC_BLEND_ONE);
    ck_assert_int_eq(vmtc_evaluate(pack, sign, 3, NULL, 0, &values), VMTC_OK);
    ck_assert_int_eq(values->state->source, VMTC_BLEND_SRC_ALPHA);

    query.target = "low";
    ck_assert_int_eq(vmtc_find(pack, &query, &sign), VMTC_OK);
    ck_assert(!sign->state->cull_back);
    vmtc_close(pack);
}
END_TEST

TEST_MAIN(the_header_has_only_grown_at_its_ends, a_pack_of_format_1_gives_all_that_a_draw_needs)
