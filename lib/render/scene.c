#include "render/scene.h"

#include "render/light.h"

#define FRAME_MARGIN 1.12f

Scene scene_defaults(void)
{
    Scene scene = {
        .width = 512,
        .height = 512,
        .samples = 1,
        .background = {0.032f, 0.036f, 0.046f},
        .camera = {.up = {0, 0, 1}, .fov = 30},
        .light_count = 3,
        .lights = {{.color = {0.84f, 0.78f, 0.68f}, .direction = vec_from_angles(138, -36)},
                   {.color = {0.10f, 0.12f, 0.17f}, .direction = vec_from_angles(-118, 4)},
                   {.color = {0.50f, 0.54f, 0.62f}, .direction = vec_from_angles(-38, -30)}},
        .ambient_cube = {{0.07f, 0.08f, 0.10f},
                         {0.09f, 0.085f, 0.08f},
                         {0.30f, 0.33f, 0.40f},
                         {0.07f, 0.07f, 0.08f},
                         {0.14f, 0.16f, 0.21f},
                         {0.055f, 0.045f, 0.035f}},
    };
    ambient_sh_from_cube(scene.ambient_cube, scene.ambient_sh);
    return scene;
}

Scene scene_preview(Arena *arena)
{
    Scene scene = scene_defaults();
    scene.samples = 3;
    scene.has_backdrop = scene.has_glint = true;
    mesh_from_shape(arena, STR(DEFAULT_SHAPE), &scene.mesh);
    scene_frame_mesh(&scene, 0, 0);
    return scene;
}

void scene_frame_mesh(Scene *scene, float yaw, float pitch)
{
    Camera *camera = &scene->camera;
    float radius;
    mesh_bounds(&scene->mesh, &camera->target, &radius);
    float narrowing = fminf(1, (float)scene->width / scene->height);
    float half_angle = atanf(tanf(radians(camera->fov) / 2) * narrowing);
    float distance = FRAME_MARGIN * (radius > 0 ? radius : 1) / sinf(half_angle);
    camera->position = vec_add_scaled(camera->target, vec_from_angles(yaw, pitch), distance);
}

Vec3 scene_posed_position(const Scene *scene, const Vertex *vertex)
{
    if (scene->bone_count == 0)
        return vertex->position;
    Vec3 p = vertex->position;
    float moved[3] = {0};
    for (int i = 0; i < BONES_PER_VERTEX; i++) {
        const Bone *bone = &scene->bones[(size_t)vertex->bone_indices[i]];
        for (int axis = 0; axis < 3; axis++) {
            const float *row = bone->rows[axis];
            moved[axis] +=
                vertex->bone_weights[i] * (row[0] * p.x + row[1] * p.y + row[2] * p.z + row[3]);
        }
    }
    return (Vec3){moved[0], moved[1], moved[2]};
}

CameraAxes camera_axes(const Camera *camera)
{
    Vec3 forward = vec_unit_or(vec_sub(camera->target, camera->position), (Vec3){0, 1, 0});
    Vec3 level = vec_perpendicular(vec_scale(forward, -1)); // for a look straight along `up`
    Vec3 right = vec_unit_or(vec_cross(forward, camera->up), level);
    return (CameraAxes){forward, right, vec_cross(right, forward)};
}

// No point of the triangle that is in view has less depth than this.
static float least_visible_depth(const Scene *scene, const uint32_t corners[3], Vec3 forward,
                                 float depth_per_distance)
{
    Vec3 from_eye[3];
    float least = INFINITY, most = 0;
    for (int i = 0; i < 3; i++) {
        Vec3 position = scene_posed_position(scene, &scene->mesh.vertices[corners[i]]);
        from_eye[i] = vec_sub(position, scene->camera.position);
        least = MIN(least, vec_dot(from_eye[i], forward));
        most = MAX(most, vec_dot(from_eye[i], forward));
    }
    if (least > most / 2)
        return least;
    Vec3 normal =
        vec_unit(vec_cross(vec_sub(from_eye[1], from_eye[0]), vec_sub(from_eye[2], from_eye[0])));
    float distance = fabsf(vec_dot(normal, from_eye[0])); // of its plane
    bool is_unseen = most == 0 || distance == 0;          // behind the eye, or edge on
    return is_unseen ? INFINITY : MAX(least, distance * depth_per_distance);
}

float scene_near_plane(const Scene *scene)
{
    const Mesh *mesh = &scene->mesh;
    Vec3 forward = camera_axes(&scene->camera).forward;
    float half_diagonal =
        tanf(radians(scene->camera.fov) / 2) * hypotf(1, (float)scene->width / scene->height);
    float depth_per_distance = 1 / hypotf(1, half_diagonal); // in the picture's corners
    float least = INFINITY;
    for (size_t i = 0; i < mesh->index_count; i += 3)
        least = fminf(least,
                      least_visible_depth(scene, &mesh->indices[i], forward, depth_per_distance));
    return isfinite(least) ? least / 2 : 1;
}
