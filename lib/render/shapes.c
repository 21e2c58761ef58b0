// The built-in shapes. Each is one or more patches: grids laid over a function of (s, t).
#include "render/mesh.h"

// Sets the position, the normal and the texture coordinates. From the front, s runs to the right
// and t downwards, each from 0 to 1.
typedef void SurfaceFunction(int patch, float s, float t, Vertex *vertex);

typedef struct {
    const char *name;
    SurfaceFunction *surface;
    int patches;
    uint32_t columns, rows;
    float view_yaw, view_pitch;
} Shape;

// The texture goes round twice, so that the half that faces -Y shows it once, unstretched.
static void sphere(int patch, float s, float t, Vertex *vertex)
{
    (void)patch;
    float pitch = 89.999f * (1 - 2 * t); // at the very pole there is no tangent
    vertex->position = vertex->normal = vec_from_angles(360 * s - 180, pitch);
    vertex->uv[0] = 2 * s - 0.5f;
    vertex->uv[1] = t;
}

static void square(Vec3 normal, float distance, float s, float t, Vertex *vertex)
{
    Vec3 right = vec_perpendicular(normal), down = vec_cross(right, normal);
    Vec3 across = vec_add_scaled(vec_scale(right, 2 * s - 1), down, 2 * t - 1);
    vertex->position = vec_add_scaled(across, normal, distance);
    vertex->normal = normal;
    vertex->uv[0] = s;
    vertex->uv[1] = t;
}

static void plane(int patch, float s, float t, Vertex *vertex)
{
    (void)patch;
    square((Vec3){0, -1, 0}, 0, s, t, vertex);
}

static void cube(int patch, float s, float t, Vertex *vertex)
{
    static const Vec3 normals[] = {{1, 0, 0},  {-1, 0, 0}, {0, 1, 0},
                                   {0, -1, 0}, {0, 0, 1},  {0, 0, -1}};
    square(normals[patch], 1, s, t, vertex);
}

enum { KNOT_STRANDS = 3, KNOT_TWISTS = 4 };

// The centre line: a trefoil that faces -Y.
static Vec3 trefoil(float angle)
{
    float radius = 0.57f + 0.26f * cosf(3 * angle);
    return (Vec3){radius * sinf(2 * angle), 0.27f * sinf(3 * angle), radius * cosf(2 * angle)};
}

// A rope of three twisted strands, a patch each. The creases are where the strands meet.
static Vec3 knot_point(int strand, float s, float t)
{
    float along = 2 * PI * s;
    Vec3 forward = vec_unit(vec_sub(trefoil(along + 0.01f), trefoil(along - 0.01f)));
    Vec3 side = vec_unit(vec_cross(forward, (Vec3){0, 1, 0})), up = vec_cross(side, forward);
    float around = 2 * PI * (KNOT_TWISTS * s - (strand + t) / KNOT_STRANDS);
    float radius = 0.115f + 0.065f * sinf(PI * t);
    Vec3 outwards = vec_add_scaled(vec_scale(side, cosf(around)), up, sinf(around));
    return vec_add_scaled(trefoil(along), outwards, radius);
}

static void knot(int patch, float s, float t, Vertex *vertex)
{
    Vec3 right = vec_sub(knot_point(patch, s + 0.001f, t), knot_point(patch, s - 0.001f, t));
    Vec3 down = vec_sub(knot_point(patch, s, t + 0.01f), knot_point(patch, s, t - 0.01f));
    vertex->position = knot_point(patch, s, t);
    vertex->normal = vec_unit(vec_cross(down, right));
    vertex->uv[0] = 7 * s;
    vertex->uv[1] = (patch + t) / KNOT_STRANDS;
}

// Even the flat ones are divided, since some shaders light each vertex.
static const Shape shapes[] = {
    {"sphere", sphere, 1, 96, 48},
    {"plane", plane, 1, 16, 16},
    {"cube", cube, 6, 8, 8, .view_yaw = -32, .view_pitch = 24},
    {"knot", knot, KNOT_STRANDS, 360, 12},
};

static void add_patch(Mesh *mesh, const Shape *shape, int patch)
{
    for (uint32_t row = 0; row <= shape->rows; row++) {
        for (uint32_t column = 0; column <= shape->columns; column++) {
            uint32_t here = (uint32_t)mesh->vertex_count++, below = here + shape->columns + 1;
            mesh->vertices[here] = PLAIN_VERTEX;
            shape->surface(patch, (float)column / shape->columns, (float)row / shape->rows,
                           &mesh->vertices[here]);
            if (row == shape->rows || column == shape->columns)
                continue;
            uint32_t quad[] = {here, below, below + 1, here, below + 1, here + 1};
            for (size_t i = 0; i < COUNT_OF(quad); i++)
                mesh->indices[mesh->index_count++] = quad[i];
        }
    }
}

bool mesh_from_shape(Arena *arena, Str name, Mesh *mesh)
{
    for (const Shape *shape = shapes; shape < shapes + COUNT_OF(shapes); shape++) {
        if (!str_is_nocase(name, shape->name))
            continue;
        size_t points = (size_t)shape->patches * (shape->columns + 1) * (shape->rows + 1);
        *mesh = (Mesh){.vertices = arena_array(arena, Vertex, points),
                       .indices = arena_array(arena, uint32_t, 6 * points),
                       .view_yaw = shape->view_yaw,
                       .view_pitch = shape->view_pitch};
        for (int patch = 0; patch < shape->patches; patch++)
            add_patch(mesh, shape, patch);
        mesh_compute_tangents(arena, mesh);
        return true;
    }
    return false;
}
