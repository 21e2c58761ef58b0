// Scene files, meshes and the light arithmetic; nothing here needs GL.
#include "render/light.h"
#include "support/test.h"

static Scene parse(const char *text)
{
    Scene scene;
    ck_assert(scene_parse(fixture.arena, fixture.diags, STR("s.json"), str_from(text), &scene));
    return scene;
}

static Mesh parse_obj(const char *text)
{
    Mesh mesh;
    ck_assert(mesh_from_obj(fixture.arena, fixture.diags, STR("m.obj"), str_from(text), &mesh));
    return mesh;
}

static void assert_near(Vec3 actual, Vec3 expected, float tolerance)
{
    ck_assert_msg(vec_length(vec_sub(actual, expected)) <= tolerance,
                  "(%g %g %g) is not (%g %g %g)", actual.x, actual.y, actual.z, expected.x,
                  expected.y, expected.z);
}

typedef struct {
    const char *text;
    DiagId id;
    uint32_t line, column;
} Refusal;

static void assert_refused(bool ok, const Diags *diags, const Refusal *refusal)
{
    ck_assert_msg(!ok && diags->list.count == 1, "not one error: %s", refusal->text);
    const Diag *diag = diags->list.items;
    ck_assert_msg(diag->id == refusal->id && diag->line == refusal->line &&
                      diag->column == refusal->column,
                  "%s gave %u:%u: %s", refusal->text, diag->line, diag->column, diag->message.ptr);
}

START_TEST(missing_keys_take_the_previews_values)
{
    Scene scene = parse("{\"fog\": null}"), preview = scene_preview(fixture.arena);
    assert_no_diags();
    ck_assert_uint_eq(scene.light_count, preview.light_count);
    ck_assert_uint_eq(scene.mesh.vertex_count, preview.mesh.vertex_count);
    assert_near(scene.camera.position, preview.camera.position, 0);
    ck_assert(!scene.fog.is_on);
    ck_assert_uint_eq(scene.samples, 1);
    ck_assert_uint_eq(parse("{\"lights\": []}").light_count, 0);
    Light wide = parse("{\"lights\": [{\"type\": \"spot\", \"inner_angle\": 60}]}").lights[0];
    ck_assert_float_gt(wide.outer_angle, wide.inner_angle);
}
END_TEST

START_TEST(wrong_scenes_are_refused_at_the_value)
{
    static const Refusal refusals[] = {
        {"", DIAG_BAD_JSON, 1, 1},
        {"[]", DIAG_BAD_SCENE, 1, 1},
        {"{\"size\": [0, 4]}", DIAG_BAD_SCENE, 1, 10},
        {"{\"size\": [4.5, 4]}", DIAG_BAD_SCENE, 1, 10},
        {"{\"size\": [100000, 4]}", DIAG_OVER_LIMIT, 1, 10},
        {"{\"time\": 1e999}", DIAG_OVER_LIMIT, 1, 10},
        {"{\n\"background\": [0, \"1\", 0]}", DIAG_BAD_SCENE, 2, 19},
        {"{\"camera\": {\"fov\": 180}}", DIAG_BAD_SCENE, 1, 20},
        {"{\"camera\": {\"position\": [1,1,1], \"target\": [1,1,1]}}", DIAG_BAD_SCENE, 1, 44},
        {"{\"camera\": {\"up\": [0, 0, 0]}}", DIAG_BAD_SCENE, 1, 19},
        {"{\"lights\": [{}, {}, {}, {}, {}]}", DIAG_BAD_SCENE, 1, 12},
        {"{\"lights\": [{\"type\": \"sun\"}]}", DIAG_BAD_SCENE, 1, 22},
        {"{\"lights\": [{\"direction\": [0, 0, 0]}]}", DIAG_BAD_SCENE, 1, 27},
        {"{\"lights\": [7]}", DIAG_BAD_SCENE, 1, 13},
        {"{\"ambient_cube\": [[0, 0, 0]]}", DIAG_BAD_SCENE, 1, 18},
        {"{\"fog\": {\"start\": 2, \"end\": 2}}", DIAG_BAD_SCENE, 1, 29},
        {"{\"env_cubemap\": 3}", DIAG_BAD_SCENE, 1, 17},
        {"{\"mesh\": 3}", DIAG_BAD_SCENE, 1, 10},
        {"{\"mesh\": \"teapot\"}", DIAG_CANNOT_READ, 1, 10},
        {"{\"mesh\": {\"triangles\": []}}", DIAG_BAD_SCENE, 1, 10},
        {"{\"mesh\": {\"positions\": [[0,0,0]],\n\"triangles\": [[0,0,1]]}}", DIAG_BAD_SCENE, 2,
         15},
        {"{\"mesh\": {\"positions\": [[0,0,0]],\n\"uvs\": []}}", DIAG_BAD_SCENE, 2, 8},
        {"{\"mesh\": {\"positions\": [[0,0,0]], \"triangles\": [],\n\"bone_indices\": [[1]]}}",
         DIAG_BAD_SCENE, 2, 17},
    };
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        Diags diags = {.arena = fixture.arena};
        Scene scene;
        bool ok = scene_parse(fixture.arena, &diags, STR("s"), str_from(refusals[i].text), &scene);
        assert_refused(ok, &diags, &refusals[i]);
    }
}
END_TEST

START_TEST(an_unknown_key_is_a_warning_with_a_suggestion)
{
    parse("{\"camera\": {\"postion\": [0, 0, 0]}}");
    assert_diag(DIAG_UNKNOWN_SCENE_KEY);
    assert_str(fixture.diags->list.items[0].hint, "did you mean \"position\"?");
}
END_TEST

START_TEST(a_decimal_comma_is_named)
{
    Scene scene;
    Str text = STR("{\"background\": [0,5, 0,25, 1]}");
    ck_assert(!scene_parse(fixture.arena, fixture.diags, STR("s"), text, &scene));
    ck_assert(
        !mesh_from_obj(fixture.arena, fixture.diags, STR("m"), STR("v 0,5 0 0"), &scene.mesh));
    ck_assert(str_find(fixture.diags->list.items[0].hint, STR("comma")) != STR_NONE);
    ck_assert(str_find(fixture.diags->list.items[1].message, STR("comma")) != STR_NONE);
}
END_TEST

START_TEST(a_scene_may_be_utf16_and_name_a_mesh_beside_it)
{
    Buf wide = {.arena = fixture.arena};
    buf_append(&wide, STR("\xFF\xFE"));
    for (const char *c = "{\"mesh\": \"m.obj\"}\r\n"; *c; c++)
        buf_bytes(&wide, (char[]){*c, 0}, 2);
    fixture_file("m.obj", STR("v 0 0 0\r\nv 1 0 0\r\nv 0 0 1\r\nf 1 2 3"));
    Scene scene;
    ck_assert(
        scene_read(fixture.arena, fixture.diags, fixture_file("s.json", buf_str(&wide)), &scene));
    ck_assert_uint_eq(scene.mesh.index_count, 3);
    assert_diag(DIAG_MESH_WITHOUT_UVS);
}
END_TEST

// Every triangle faces the way of its normals, and its tangent frame follows its texture.
START_TEST(shapes_face_outwards_and_are_not_mirrored)
{
    for (Str names = STR(SHAPE_NAMES); names.len;) {
        Mesh mesh;
        ck_assert(mesh_from_shape(fixture.arena, str_trim(str_next(&names, ',')), &mesh));
        size_t wrong = 0;
        float volume = 0; // six times over, and negative if it is inside out
        for (size_t i = 0; i < mesh.index_count; i += 3) {
            const Vertex *a = &mesh.vertices[mesh.indices[i]],
                         *b = &mesh.vertices[mesh.indices[i + 1]],
                         *c = &mesh.vertices[mesh.indices[i + 2]];
            Vec3 face =
                vec_cross(vec_sub(b->position, a->position), vec_sub(c->position, a->position));
            volume += vec_dot(face, a->position);
            wrong += vec_dot(face, a->normal) < -1e-7f || a->tangent_sign != -1 ||
                     fabsf(vec_length(a->tangent) - 1) > 1e-4f;
        }
        ck_assert_uint_eq(wrong, 0);
        ck_assert_float_ge(volume, 0);
    }
}
END_TEST

START_TEST(obj_gets_tangents_on_both_sides_of_a_mirror_seam)
{
    Mesh mesh = parse_obj("v -1 0 0\nv 0 0 0\nv 1 0 0\nv -1 0 1\nv 0 0 1\nv 1 0 1 # top right\n"
                          "vt 0 0\nvt 1 0\nvt 0 1\nvt 1 1\n"
                          "f 1/1 2/2 5/4 4/3\nf -5/2 -4/1 \\\n -1/3 -2/4\n");
    assert_no_diags();
    ck_assert_uint_eq(mesh.vertex_count, 8);
    for (size_t i = 0; i < mesh.index_count; i++) {
        const Vertex *vertex = &mesh.vertices[mesh.indices[i]];
        float side = i < 6 ? 1 : -1;
        assert_near(vertex->normal, (Vec3){0, -1, 0}, 1e-6f);
        assert_near(vertex->tangent, (Vec3){side, 0, 0}, 1e-6f);
        ck_assert_float_eq(vertex->tangent_sign, -side);
        ck_assert_float_eq(vertex->uv[1], 1 - vertex->position.z);
    }
}
END_TEST

START_TEST(computed_normals_are_smooth_except_at_creases)
{
    Mesh low = parse_obj("v 0 0 1\nv 0 4 1\nv -4 0 0\nv 4 0 0\nf 1 2 3\nf 2 1 4\n");
    Mesh steep = parse_obj("v 0 0 4\nv 0 4 4\nv -4 0 0\nv 4 0 0\nf 1 2 3\nf 2 1 4\n");
    assert_near(low.vertices[0].normal, (Vec3){0, 0, 1}, 1e-5f);
    assert_near(steep.vertices[0].normal, vec_unit((Vec3){-1, 0, 1}), 1e-5f);
    Mesh flat = parse_obj("v 0 0 1\nv 0 4 1\nv -4 0 0\nv 4 0 0\ns off\nf 1 2 3\nf 2 1 4\n");
    assert_near(flat.vertices[0].normal, vec_unit((Vec3){-1, 0, 4}), 1e-5f);
}
END_TEST

static float covered_area(const Mesh *mesh)
{
    float area = 0;
    for (size_t i = 0; i < mesh->index_count; i += 3) {
        Vec3 a = mesh->vertices[mesh->indices[i]].position;
        Vec3 b = mesh->vertices[mesh->indices[i + 1]].position;
        Vec3 c = mesh->vertices[mesh->indices[i + 2]].position;
        area += vec_length(vec_cross(vec_sub(b, a), vec_sub(c, a))) / 2;
    }
    return area;
}

// Triangles that overlap, or leave the outline, cover more than its area.
START_TEST(concave_polygons_are_covered_once_from_any_corner)
{
    static const struct {
        const char *x, *z; // a digit for each corner
        float area;
    } polygons[] = {
        {"0242", "0104", 6},             // an arrowhead
        {"0123322110", "0000331133", 7}, // a U, with corners along its foot
        {"0330011221", "0033012211", 8}, // a frame, cut open to its hole
    };
    for (size_t i = 0; i < COUNT_OF(polygons); i++) {
        size_t count = str_from(polygons[i].x).len;
        for (size_t first = 0; first < count; first++) {
            Buf text = {.arena = fixture.arena};
            for (size_t j = 0; j < count; j++)
                buf_format(&text, "v %c 0 %c\n", polygons[i].x[j], polygons[i].z[j]);
            buf_char(&text, 'f');
            for (size_t j = 0; j < count; j++)
                buf_format(&text, " %zu", (first + j) % count + 1);
            Mesh mesh = parse_obj(buf_str(&text).ptr);
            ck_assert_float_eq_tol(covered_area(&mesh), polygons[i].area, 1e-5f);
        }
    }
    Mesh bow_tie = parse_obj("v 0 0 0\nv 1 0 1\nv 1 0 0\nv 0 0 1\nf 1 2 3 4\n");
    ck_assert_uint_eq(bow_tie.index_count, 6);
}
END_TEST

START_TEST(a_texture_is_projected_from_the_front_of_a_mesh_that_was_turned)
{
    Mesh mesh = parse_obj("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    mesh_turn_y_up(fixture.arena, &mesh);
    ck_assert_float_eq(mesh.vertices[0].uv[1], 1);
    ck_assert_float_eq(mesh.vertices[2].uv[1], 0);
    assert_near(mesh.vertices[0].tangent, (Vec3){1, 0, 0}, 1e-6f);
}
END_TEST

START_TEST(wrong_meshes_are_refused_at_the_word)
{
    static const Refusal refusals[] = {
        {"", DIAG_BAD_MESH, 0, 0},
        {"ply\nformat ascii 1.0\n", DIAG_BAD_MESH, 0, 0},
        {"v 0 0\n", DIAG_BAD_MESH, 1, 6},
        {"v 0 nan 0\n", DIAG_BAD_MESH, 1, 5},
        {"v 0 1e30 0\n", DIAG_OVER_LIMIT, 1, 5},
        {"v 0 0 0\nf 1 1\n", DIAG_BAD_MESH, 2, 1},
        {"v 0 0 0\nf 1 1 0\n", DIAG_BAD_MESH, 2, 7},
        {"v 0 0 0\nf 1 2 1\n", DIAG_BAD_MESH, 2, 5},
        {"v 0 0 0\nf 1 -2 1\n", DIAG_BAD_MESH, 2, 5},
        {"v 0 0 0\nf 1/1 1 1\n", DIAG_BAD_MESH, 2, 3},
        {"v 0 0 0\nf 1//1 1 1\n", DIAG_BAD_MESH, 2, 3},
    };
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        Diags diags = {.arena = fixture.arena};
        Mesh mesh;
        bool ok = mesh_from_obj(fixture.arena, &diags, STR("m"), str_from(refusals[i].text), &mesh);
        assert_refused(ok, &diags, &refusals[i]);
    }
}
END_TEST

// The basis is orthogonal, so each factor is an integral over the sphere. Here it is summed.
START_TEST(harmonics_are_the_projection_of_the_cube)
{
    enum { POINTS = 20000 };
    uint64_t seed = 5;
    Scene scene = {0};
    for (int i = 0; i < 6; i++)
        scene.ambient_cube[i] = (Vec3){random_unit(&seed), random_unit(&seed), random_unit(&seed)};
    Vec3 sh[9], sums[9] = {0};
    float norms[9] = {0};
    for (int i = 0; i < POINTS; i++) {
        float z = 1 - (2 * i + 1.0f) / POINTS, turn = (float)fmod(i * 2.399963229728653, 2.0 * PI);
        float x = sqrtf(1 - z * z) * cosf(turn), y = sqrtf(1 - z * z) * sinf(turn);
        const float basis[9] = {1, y, z, x, x * y, y * z, 3 * z * z - 1, x * z, x * x - y * y};
        Vec3 light = scene_irradiance(&scene, (Vec3){0}, (Vec3){x, y, z});
        for (int k = 0; k < 9; k++) {
            sums[k] = vec_add_scaled(sums[k], light, basis[k]);
            norms[k] += basis[k] * basis[k];
        }
    }
    ambient_sh_from_cube(scene.ambient_cube, sh);
    for (int k = 0; k < 9; k++)
        assert_near(sh[k], vec_scale(sums[k], 1 / norms[k]), 2e-3f);
}
END_TEST

TEST_MAIN(missing_keys_take_the_previews_values, wrong_scenes_are_refused_at_the_value,
          an_unknown_key_is_a_warning_with_a_suggestion, a_decimal_comma_is_named,
          a_scene_may_be_utf16_and_name_a_mesh_beside_it, shapes_face_outwards_and_are_not_mirrored,
          obj_gets_tangents_on_both_sides_of_a_mirror_seam,
          computed_normals_are_smooth_except_at_creases,
          concave_polygons_are_covered_once_from_any_corner,
          a_texture_is_projected_from_the_front_of_a_mesh_that_was_turned,
          wrong_meshes_are_refused_at_the_word, harmonics_are_the_projection_of_the_cube)
