// Triangle meshes: built in, read from OBJ files, or written out in a scene.
#pragma once

#include "base/diag.h"
#include "render/vec.h"

enum { MESH_MAX_VERTICES = 1 << 22, MESH_MAX_TRIANGLES = 1 << 22, BONES_PER_VERTEX = 3 };

// No coordinate, colour or angle is larger, so that their products stay finite.
#define LARGEST_NUMBER 1e9

typedef struct {
    Vec3 position, normal, tangent;
    float tangent_sign; // follows `tangent`, so that the two are one vec4
    float uv[2];
    float color[4];
    float bone_indices[BONES_PER_VERTEX], bone_weights[BONES_PER_VERTEX];
    float particle[4]; // corner, radius and roll
} Vertex;

// White, and wholly on bone 0.
#define PLAIN_VERTEX ((Vertex){.tangent_sign = 1, .color = {1, 1, 1, 1}, .bone_weights = {1}})

typedef struct {
    Vertex *vertices;
    uint32_t *indices; // three a triangle, counter-clockwise from the front
    size_t vertex_count, index_count;
    bool has_projected_uvs;
    float view_yaw, view_pitch; // the side that shows it best, in degrees
} Mesh;

// Smooth normals, from the triangles that share each vertex.
void mesh_compute_normals(Mesh *mesh);

// Tangents along +U and bitangents along +V, from the normals and texture coordinates.
void mesh_compute_tangents(Arena *scratch, Mesh *mesh);

// For a mesh with no texture coordinates: lays one copy of the texture over it as seen from -Y.
void mesh_project_uvs(Mesh *mesh);

// A sphere around all the vertices.
void mesh_bounds(const Mesh *mesh, Vec3 *centre, float *radius);

// The triangle's angle at `corner`, in radians: its share in what is averaged there.
float corner_angle(Vec3 corner, Vec3 next, Vec3 previous);

// Twice the triangle's area in texture space, negative if the texture is mirrored on it.
float uv_area(const float a[2], const float b[2], const float c[2]);

// "sphere", "plane", "cube" or "knot", each about the origin. Returns false for another name.
#define DEFAULT_SHAPE "sphere"
#define SHAPE_NAMES   "sphere, plane, cube, knot"
bool mesh_from_shape(Arena *arena, Str name, Mesh *mesh);

// Reads Wavefront OBJ, and computes the normals that it lacks and the tangents. Axes are kept as
// they are; V is turned over, since OBJ counts it from the bottom.
bool mesh_from_obj(Arena *arena, Diags *diags, Str path, Str bytes, Mesh *mesh);

// A shape by its name, or else an OBJ file by its path from `folder`. `where` is what named it.
bool mesh_load(Arena *arena, Diags *diags, Span where, Str folder, Str name, Mesh *mesh);

// Stands a mesh that was modelled with +Y up and its front towards +Z on Source's axes.
void mesh_turn_y_up(Arena *scratch, Mesh *mesh);
