#include "render/mesh.h"

#include "base/os.h"
#include "base/path.h"

enum { MAX_OBJ_BYTES = 256 << 20 };

float corner_angle(Vec3 corner, Vec3 next, Vec3 previous)
{
    Vec3 a = vec_unit(vec_sub(next, corner)), b = vec_unit(vec_sub(previous, corner));
    return atan2f(vec_length(vec_cross(a, b)), vec_dot(a, b));
}

float uv_area(const float a[2], const float b[2], const float c[2])
{
    // V runs downwards, so a counter-clockwise triangle of an unmirrored texture turns this way.
    return (c[0] - a[0]) * (b[1] - a[1]) - (b[0] - a[0]) * (c[1] - a[1]);
}

// The vertex `step` places on from a corner, within its triangle.
static Vertex *vertex_after(const Mesh *mesh, size_t corner, size_t step)
{
    return &mesh->vertices[mesh->indices[corner - corner % 3 + (corner + step) % 3]];
}

void mesh_compute_normals(Mesh *mesh)
{
    for (size_t i = 0; i < mesh->vertex_count; i++)
        mesh->vertices[i].normal = (Vec3){0};
    for (size_t corner = 0; corner < mesh->index_count; corner++) {
        Vertex *a = vertex_after(mesh, corner, 0);
        Vec3 b = vertex_after(mesh, corner, 1)->position;
        Vec3 c = vertex_after(mesh, corner, 2)->position;
        Vec3 face = vec_unit(vec_cross(vec_sub(b, a->position), vec_sub(c, a->position)));
        a->normal = vec_add_scaled(a->normal, face, corner_angle(a->position, b, c));
    }
    for (size_t i = 0; i < mesh->vertex_count; i++)
        mesh->vertices[i].normal = vec_unit_or(mesh->vertices[i].normal, (Vec3){0, 0, 1});
}

// The direction in which one texture coordinate grows while the `other` stays as it is.
static Vec3 texture_axis(const Vertex *a, const Vertex *b, const Vertex *c, int other)
{
    Vec3 axis = vec_sub(vec_scale(vec_sub(c->position, a->position), b->uv[other] - a->uv[other]),
                        vec_scale(vec_sub(b->position, a->position), c->uv[other] - a->uv[other]));
    float area = uv_area(a->uv, b->uv, c->uv);
    return vec_scale(vec_unit(axis), area == 0 ? 0.0f : (area > 0) == (other == 1) ? 1.0f : -1.0f);
}

// Lengyel, "Computing Tangent Space Basis Vectors for an Arbitrary Mesh", weighted by angle.
void mesh_compute_tangents(Arena *scratch, Mesh *mesh)
{
    Vec3 *along_u = arena_array(scratch, Vec3, mesh->vertex_count);
    Vec3 *along_v = arena_array(scratch, Vec3, mesh->vertex_count);
    for (size_t corner = 0; corner < mesh->index_count; corner++) {
        const Vertex *a = vertex_after(mesh, corner, 0), *b = vertex_after(mesh, corner, 1),
                     *c = vertex_after(mesh, corner, 2);
        float weight = corner_angle(a->position, b->position, c->position);
        uint32_t i = mesh->indices[corner];
        along_u[i] = vec_add_scaled(along_u[i], texture_axis(a, b, c, 1), weight);
        along_v[i] = vec_add_scaled(along_v[i], texture_axis(a, b, c, 0), weight);
    }
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        Vertex *vertex = &mesh->vertices[i];
        Vec3 normal = vec_unit(vertex->normal);
        Vec3 in_plane = vec_add_scaled(along_u[i], normal, -vec_dot(along_u[i], normal));
        vertex->tangent = vec_unit_or(in_plane, vec_perpendicular(normal));
        vertex->tangent_sign = vec_dot(vec_cross(normal, vertex->tangent), along_v[i]) > 0 ? 1 : -1;
    }
}

static void find_box(const Mesh *mesh, Vec3 *low, Vec3 *high)
{
    *low = *high = mesh->vertex_count ? mesh->vertices[0].position : (Vec3){0};
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        Vec3 p = mesh->vertices[i].position;
        *low = (Vec3){fminf(low->x, p.x), fminf(low->y, p.y), fminf(low->z, p.z)};
        *high = (Vec3){fmaxf(high->x, p.x), fmaxf(high->y, p.y), fmaxf(high->z, p.z)};
    }
}

void mesh_bounds(const Mesh *mesh, Vec3 *centre, float *radius)
{
    Vec3 low, high;
    find_box(mesh, &low, &high);
    *centre = vec_scale(vec_add(low, high), 0.5f);
    *radius = 0;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        *radius = fmaxf(*radius, vec_length(vec_sub(mesh->vertices[i].position, *centre)));
}

void mesh_project_uvs(Mesh *mesh)
{
    Vec3 low, high;
    find_box(mesh, &low, &high);
    float side = fmaxf(fmaxf(high.x - low.x, high.z - low.z), 1 / LARGEST_NUMBER);
    mesh->has_projected_uvs = true;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        Vertex *vertex = &mesh->vertices[i];
        vertex->uv[0] = (vertex->position.x - low.x) / side;
        vertex->uv[1] = (high.z - vertex->position.z) / side;
    }
}

static Vec3 turn_y_up(Vec3 v)
{
    return (Vec3){v.x, -v.z, v.y};
}

void mesh_turn_y_up(Arena *scratch, Mesh *mesh)
{
    for (Vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++) {
        vertex->position = turn_y_up(vertex->position);
        vertex->normal = turn_y_up(vertex->normal);
        vertex->tangent = turn_y_up(vertex->tangent);
    }
    if (mesh->has_projected_uvs) { // the front is now another side
        mesh_project_uvs(mesh);
        mesh_compute_tangents(scratch, mesh);
    }
}

bool mesh_load(Arena *arena, Diags *diags, Span where, Str folder, Str name, Mesh *mesh)
{
    if (mesh_from_shape(arena, name, mesh))
        return true;
    Str path = path_join(arena, folder, name), bytes;
    OsError error = os_read_file(arena, path, MAX_OBJ_BYTES, &bytes);
    if (error == OS_TOO_LARGE)
        return diag_file(diags, DIAG_OVER_LIMIT, path, "a mesh file may have at most %d MB",
                         MAX_OBJ_BYTES >> 20);
    if (!error)
        return mesh_from_obj(arena, diags, path, bytes, mesh);
    diag_report(diags, DIAG_CANNOT_READ, where, "cannot read the mesh '%.*s': %.*s", STR_ARG(path),
                STR_ARG(os_error_text(arena, error)));
    diag_hint(diags, "give the path of an OBJ file, or one of the shapes " SHAPE_NAMES);
    return false;
}
