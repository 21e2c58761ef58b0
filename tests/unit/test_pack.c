#include "pack/write.h"
#include "support/test.h"

#include <string.h>

// With ' for ", to be readable. "hello" is the content of both shader files.
static const char sample[] =
    "{'format': 1, 'generator': 'vmtc', 'unknown': [1],\n"
    " 'targets': {\n"
    "  'gl': {'language': 'glsl', 'version': 330, 'clip_depth': 'minus_one_to_one', 'clip_y': "
    "'up'},\n"
    "  'vk': {'language': 'spirv', 'version': 10, 'clip_depth': 'zero_to_one', 'clip_y': "
    "'down'}},\n"
    " 'materials': {'m': {'shader': 'S',\n"
    "  'programs': [{'axes': {'lights': 1}, 'program': 'p'},\n"
    "               {'axes': {'lights': 1, 'skinning': 1}, 'program': 'q'}],\n"
    "  'uniforms': {'tint': [1, 2, 3]},\n"
    "  'textures': {'base': {'texture': 't', 'frame': 2, 'color_space': 'srgb',\n"
    "                        'wrap': ['repeat', 'clamp'], 'filter': 'nearest'}},\n"
    "  'state': {'blend': ['one', 'zero'], 'depth_test': 'less', 'depth_write': true,\n"
    "            'depth_bias': false, 'cull': 'back', 'output': 'linear', 'visible': true},\n"
    "  'animation': {'inputs': {'time': [0], 'Glow': [0, 0]},\n"
    "   'ops': [['input', 'time', 0], ['input', 'Glow', 1], ['div', 0, 1], ['const', 4]],\n"
    "   'uniforms': [{'uniform': 'tint', 'component': 1, 'op': 2}],\n"
    "   'frames': [{'sampler': 'base', 'op': 0}],\n"
    "   'state': {'op': 1, 'state': {'blend': ['src_alpha', 'one'], 'depth_test': 'always',\n"
    "    'depth_write': false, 'depth_bias': true, 'cull': 'none', 'output': 'stored',\n"
    "    'visible': false}}},\n"
    "  'overrides': {'vk': {'shader': 'Low', 'programs': [{'axes': {}, 'program': 'p'}],\n"
    "   'uniforms': {}, 'textures': {},\n"
    "   'state': {'blend': ['one', 'zero'], 'depth_test': 'less', 'depth_write': true,\n"
    "             'depth_bias': false, 'cull': 'back', 'output': 'linear', 'visible': true}}}}},\n"
    " 'programs': {\n"
    "  'p': {'key': 'k', 'aliases': ['k2'], 'blocks': ['B'],\n"
    "   'attributes': [{'name': 'a', 'location': 0, 'type': 'vec3', 'semantic': 'POSITION'}],\n"
    "   'samplers': [{'name': 'base', 'set': 3, 'binding': 0, 'type': '2d'}],\n"
    "   'targets': {'gl': {'vertex': 's/v', 'fragment': 's/f'}}},\n"
    "  'q': {'key': 'j', 'blocks': [], 'attributes': [], 'samplers': [], 'targets': {}}},\n"
    " 'blocks': {'B': {'role': 'material', 'set': 2, 'binding': 2, 'size': 48, 'members': [\n"
    "  {'name': 'rows', 'type': 'vec2', 'offset': 0, 'count': 2, 'stride': 16},\n"
    "  {'name': 'n', 'type': 'int', 'offset': 44}]}},\n"
    " 'textures': {'t': {'type': '2d', 'color_space': 'srgb', 'frames': 3, 'targets': {'gl':\n"
    "  {'format': 'bc1', 'width': 4, 'height': 4, 'mips': 1, 'files': ['s/v', 's/v', 's/f']}}}},\n"
    " 'cube_maps': {'Sky': 't'},\n"
    " 'files': {'s/v': {'size': 5, 'xxh128': 'b5e9c1ad071b3e7fc779cfaa5e523818'},\n"
    "           's/f': {'size': 5, 'xxh128': 'b5e9c1ad071b3e7fc779cfaa5e523818'}}}";

static Str manifest_of(const Pack *pack)
{
    return str_join_all(fixture.arena, pack_write_manifest(fixture.worker, pack));
}

// The sample, with the first `from` changed to `to`.
static Str manifest_with(const char *from, const char *to)
{
    Str text = str_from(sample);
    size_t at = str_find(text, str_from(from));
    ck_assert_msg(at != STR_NONE, "the sample has no %s", from);
    Buf changed = {.arena = fixture.arena};
    buf_format(&changed, "%.*s%s%s", (int)at, sample, to, sample + at + strlen(from));
    for (size_t i = 0; i < changed.len; i++)
        changed.ptr[i] = changed.ptr[i] == '\'' ? '"' : changed.ptr[i];
    return buf_str(&changed);
}

static Pack *open_text(Str manifest)
{
    Map *files = arena_new(fixture.arena, Map);
    map_put(fixture.arena, files, STR(PACK_MANIFEST),
            arena_copy(fixture.arena, &manifest, sizeof manifest));
    return pack_open_memory(fixture.arena, fixture.diags, files);
}

static Pack *open_sample(void)
{
    Pack *pack = open_text(manifest_with("{", "{"));
    assert_no_diags();
    return pack;
}

START_TEST(finds_bodies_and_programs)
{
    const Pack *pack = open_sample();
    const PackTarget *gl = pack_target(pack, STR("gl")), *vk = pack_target(pack, STR("vk"));
    const PackMaterial *material = pack_material(pack, STR("m"), gl);
    assert_str(material->shader, "S");
    assert_str(pack_material(pack, STR("m"), vk)->shader, "Low");
    ck_assert(!pack_material(pack, STR("n"), gl) && !pack_target(pack, STR("dx")));

    const PackProgram *program = pack_program(material, (PackAxes){1, 1, 0});
    ck_assert_ptr_eq(program, pack_program_by_key(pack, STR("k2")));
    assert_str(pack_program(material, (PackAxes){PACK_ANY, 0, 1})->name, "q");
    ck_assert(!pack_program(material, (PackAxes){2, 1, 0}));
    assert_str(pack_stages(pack, program, gl)->fragment->path, "s/f");
    ck_assert(!pack_stages(pack, program, vk)->vertex);
    ck_assert_ptr_eq(pack_cube_map(pack, STR("Sky")), pack_binding(material, STR("base"))->texture);
}
END_TEST

START_TEST(what_is_written_reads_back_the_same)
{
    Str first = manifest_of(open_sample());
    const Pack *again = open_text(first);
    assert_no_diags();
    assert_str(manifest_of(again), first.ptr);
    const PackMaterial *material = pack_material(again, STR("m"), NULL);
    ck_assert(material->overrides[1] && material->animation.state.hidden);
    ck_assert(material->bindings.items[0].state.clamp_v && material->animation.ops.count == 4);
}
END_TEST

START_TEST(animates_a_copy)
{
    const PackMaterial *material = pack_material(open_sample(), STR("m"), NULL);
    PackMaterial now = pack_animate(fixture.arena, material, 7, NULL, 0);
    ck_assert_float_eq(now.uniforms.items[0].values[1], 0); // 7 / 0
    ck_assert(now.bindings.items[0].frame == 1 && !now.state.hidden);

    now = pack_animate(fixture.arena, material, -1, &(PackInput){STR("GLOW"), 1, {4}}, 1);
    ck_assert_float_eq(now.uniforms.items[0].values[1], -0.25f);
    ck_assert(now.bindings.items[0].frame == 2 && now.state.hidden);
    ck_assert_float_eq(material->uniforms.items[0].values[1], 2);
}
END_TEST

START_TEST(stores_values_in_a_blocks_layout)
{
    const PackBlock *block = &open_sample()->blocks.items[0];
    union {
        float floats[12];
        int32_t ints[12];
        uint8_t bytes[48];
    } memory = {0};
    pack_store(pack_member(block, STR("rows")), (float[]){1, 2, 3, 4, 5}, 5, memory.bytes);
    pack_store(pack_member(block, STR("n")), (float[]){3}, 1, memory.bytes);
    ck_assert_mem_eq(memory.floats, ((float[11]){1, 2, 0, 0, 3, 4}), 11 * sizeof(float));
    ck_assert_int_eq(memory.ints[11], 3);
}
END_TEST

START_TEST(refuses_each_fault_and_says_where)
{
    static const char *const faults[][3] = {
        {"'format': 1", "'format': '1'", "whole number"},
        {"'language': 'glsl'", "'language': 'msl'", "glsl, glsl_es, spirv or hlsl"},
        {"'program': 'p'", "'program': 'z'", "no program \"z\""},
        {"'texture': 't'", "'texture': 'z'", "no texture \"z\""},
        {"'texture': 't'", "'texture': 't', 'engine': 'e'", "needs one of"},
        {"'frame': 2", "'frame': 3", "from 0 to 2"},
        {"['repeat', 'clamp']", "['repeat']", "2 elements"},
        {"['div', 0, 1]", "['div', 0, 2]", "from 0 to 1"},
        {"['input', 'time', 0]", "['abs', 0]", "no earlier"},
        {"'Glow', 1]", "'Glow', 2]", "from 0 to 1"},
        {"'Glow': [0, 0]", "'Glow': [0, 0, 0, 0, 0]", "1 to 4"},
        {"'component': 1", "'component': 3", "from 0 to 2"},
        {"'sampler': 'base'", "'sampler': 'z'", "no sampler"},
        {"'op': 1", "'op': 4", "from 0 to 3"},
        {"'overrides': {'vk'", "'overrides': {'dx'", "no target"},
        {"'q': {", "'p': {", "listed twice"},
        {"'blocks': ['B']", "'blocks': ['C']", "no block"},
        {"'binding': 0", "'binding': 64", "from 0 to 63"},
        {"'vertex': 's/v'", "'vertex': 's/w'", "no file"},
        {"'offset': 44", "'offset': 45", "past the end"},
        {"'stride': 16", "'stride': 4", "overlap"},
        {"'type': 'int'", "'type': 'dmat4'", "type"},
        {"'frames': 3", "'frames': 4", "3 files for 4 frames"},
        {"'shader': 'S',", "", "\"shader\" is missing"},
        {"{'s/v': {", "{'../v': {", "leaves the pack"},
        {"{'s/v': {", "{'/v': {", "leaves the pack"},
        {"{'s/v': {", "{'s\\\\..\\\\..\\\\v': {", "leaves the pack"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        ck_assert_msg(!open_text(manifest_with(faults[i][0], faults[i][1])), "%s", faults[i][1]);
        ck_assert_uint_eq(fixture.diags->list.count, i + 1);
        const Diag *diag = &fixture.diags->list.items[i];
        ck_assert_msg(diag->id == DIAG_BAD_PACK && diag->line &&
                          strstr(diag->message.ptr, faults[i][2]),
                      "%s: %s", faults[i][1], diag->message.ptr);
    }
}
END_TEST

START_TEST(refuses_a_newer_format_and_any_truncation)
{
    ck_assert(!open_text(manifest_with("'format': 1", "'format': 2")));
    assert_diag(DIAG_NEWER_PACK);
    Str whole = manifest_with("{", "{");
    for (size_t length = 0; length < whole.len; length += 7)
        ck_assert(!open_text(str_slice(whole, 0, length)));
}
END_TEST

START_TEST(checks_files_against_the_manifest)
{
    ck_assert(!pack_open(fixture.arena, fixture.diags, fixture.folder));
    assert_diag(DIAG_CANNOT_READ);
    Str manifest = fixture_file(PACK_MANIFEST, manifest_with("{", "{")), content;
    const Pack *pack = pack_open(fixture.arena, fixture.diags, manifest);
    const PackFile *file = &pack->files.items[0];
    ck_assert(!pack_read(pack, fixture.arena, fixture.diags, file, &content));
    assert_diag(DIAG_DAMAGED_PACK);

    static const char *const contents[] = {"hell", "hello!", "jello", "hello"};
    for (size_t i = 0; i < COUNT_OF(contents); i++) {
        fixture_file("s/v", str_from(contents[i]));
        ck_assert(pack_read(pack, fixture.arena, fixture.diags, file, &content) == (i == 3));
    }
    assert_str(content, "hello");
}
END_TEST

TEST_MAIN(finds_bodies_and_programs, what_is_written_reads_back_the_same, animates_a_copy,
          stores_values_in_a_blocks_layout, refuses_each_fault_and_says_where,
          refuses_a_newer_format_and_any_truncation, checks_files_against_the_manifest)
