// Wavefront OBJ: positions with optional colours, texture coordinates, normals, polygons and
// whether they are smooth. Groups, materials, lines and curves are passed over.
#include "base/map.h"
#include "base/number.h"
#include "base/text.h"
#include "render/mesh.h"
#include "render/polygon.h"

#include <string.h>

#define NO_INDEX   UINT32_MAX
#define CREASE_COS 0.5f // faces that meet at more than 60 degrees keep an edge between them

enum {
    MAX_SMOOTHED_FACES = 256, // around one position; comparing them takes the square of it
    POLYGON_EFFORT = 1 << 27, // for the whole file; about a second's work
};

typedef struct {
    Vec3 position, color;
} Point;

typedef struct {
    float uv[2];
} TexturePoint;

typedef struct {
    uint32_t point, uv, normal;
    bool is_flat; // under "s off"
} Corner;

typedef struct {
    Arena *arena;
    Diags *diags;
    Source source;
    Str rest; // of the text; a statement ends at a line end or a comment
    LIST(Point) points;
    LIST(TexturePoint) uvs;
    LIST(Vec3) normals;
    LIST(Corner) corners; // three a triangle
    LIST(Corner) face;    // the polygon that is being read
    bool is_flat;
    size_t polygon_effort;
} Obj;

static bool fail(Obj *obj, DiagId id, Str at, const char *message)
{
    Span span = {&obj->source, (uint32_t)(at.ptr - obj->source.text.ptr), (uint32_t)at.len};
    diag_report(obj->diags, id, span, "%s", message);
    return false;
}

// Empty at the end of the statement. A backslash joins the next line to it.
static Str next_word(Obj *obj)
{
    Str text = obj->rest;
    size_t start = 0;
    while (start < text.len && text.ptr[start] != '\n') {
        if (str_starts_with(str_skip(text, start), STR("\\\n")))
            start += 2;
        else if (ascii_is_space(text.ptr[start]))
            start++;
        else
            break;
    }
    size_t end = start;
    while (end < text.len && !ascii_is_space(text.ptr[end]) && text.ptr[end] != '#' &&
           !str_starts_with(str_skip(text, end), STR("\\\n")))
        end++;
    obj->rest = (Str){text.ptr + end, text.len - end};
    return (Str){text.ptr + start, end - start};
}

// Reads at least `least` numbers and at most `most`. Returns how many, or 0 after an error.
static size_t read_numbers(Obj *obj, size_t least, size_t most, float *values)
{
    for (size_t count = 0; count < most; count++) {
        Str word = next_word(obj);
        double value;
        if (word.len == 0 && count >= least)
            return count;
        if (!number_parse(word, &value))
            return fail(obj, DIAG_BAD_MESH, word,
                        str_find_char(word, ',') == STR_NONE
                            ? "a number is wanted here"
                            : "a number takes a decimal point, not a comma");
        if (fabs(value) > LARGEST_NUMBER)
            return fail(obj, DIAG_OVER_LIMIT, word, "a mesh's numbers may be at most 1e9");
        values[count] = (float)value;
    }
    return most;
}

static bool read_point(Obj *obj)
{
    float v[6];
    size_t count = read_numbers(obj, 3, 6, v);
    if (count)
        *list_push(obj->arena, &obj->points) =
            (Point){{v[0], v[1], v[2]}, count == 6 ? (Vec3){v[3], v[4], v[5]} : (Vec3){1, 1, 1}};
    return count > 0;
}

static bool read_uv(Obj *obj)
{
    float v[2] = {0};
    bool ok = read_numbers(obj, 1, 2, v);
    *list_push(obj->arena, &obj->uvs) = (TexturePoint){{v[0], 1 - v[1]}};
    return ok;
}

static bool read_normal(Obj *obj)
{
    float v[3] = {0};
    bool ok = read_numbers(obj, 3, 3, v);
    *list_push(obj->arena, &obj->normals) = vec_unit((Vec3){v[0], v[1], v[2]});
    return ok;
}

// Indices count from 1, or back from the last item so far.
static bool resolve_index(Str text, size_t count, uint32_t *index)
{
    int64_t number;
    *index = NO_INDEX;
    if (text.len == 0)
        return true;
    if (!number_parse_int(text, &number) || number == 0 || number > (int64_t)count ||
        number < -(int64_t)count)
        return false;
    *index = (uint32_t)(number > 0 ? number - 1 : (int64_t)count + number);
    return true;
}

static bool read_corner(Obj *obj, Str word, Corner *corner)
{
    Str rest = word;
    corner->is_flat = obj->is_flat;
    if (!resolve_index(str_next(&rest, '/'), obj->points.count, &corner->point) ||
        corner->point == NO_INDEX)
        return fail(obj, DIAG_BAD_MESH, word, "this names no vertex that comes before it");
    if (!resolve_index(str_next(&rest, '/'), obj->uvs.count, &corner->uv))
        return fail(obj, DIAG_BAD_MESH, word, "this names no texture coordinate before it");
    if (!resolve_index(rest, obj->normals.count, &corner->normal))
        return fail(obj, DIAG_BAD_MESH, word, "this names no normal that comes before it");
    if (corner->normal != NO_INDEX && vec_length(obj->normals.items[corner->normal]) == 0)
        corner->normal = NO_INDEX;
    return true;
}

static void add_triangles(Obj *obj)
{
    size_t count = obj->face.count, first = obj->corners.count;
    for (size_t i = 0; i < 3 * (count - 2); i++)
        (void)list_push(obj->arena, &obj->corners);
    ArenaMark mark = arena_mark(obj->arena);
    Vec3 *points = arena_array(obj->arena, Vec3, count);
    for (size_t i = 0; i < count; i++)
        points[i] = obj->points.items[obj->face.items[i].point].position;
    const uint32_t *places =
        polygon_triangles(obj->arena, points, (uint32_t)count, &obj->polygon_effort);
    for (size_t i = first; i < obj->corners.count; i++)
        obj->corners.items[i] = obj->face.items[*places++];
    arena_rewind(obj->arena, mark);
}

static bool read_face(Obj *obj, Str keyword)
{
    obj->face.count = 0;
    for (Str word; (word = next_word(obj)).len;) {
        if (!read_corner(obj, word, list_push(obj->arena, &obj->face)))
            return false;
        if (obj->corners.count / 3 + obj->face.count > MESH_MAX_TRIANGLES + 2)
            return fail(obj, DIAG_OVER_LIMIT, word, "a mesh may have 4,194,304 triangles at most");
    }
    if (obj->face.count < 3)
        return fail(obj, DIAG_BAD_MESH, keyword, "a face needs three corners or more");
    add_triangles(obj);
    return true;
}

static bool read_smoothing(Obj *obj)
{
    Str group = next_word(obj);
    obj->is_flat = str_is(group, "off") || str_is(group, "0");
    return true;
}

static bool read_statement(Obj *obj)
{
    Str keyword = next_word(obj);
    bool ok = str_is(keyword, "v")    ? read_point(obj)
              : str_is(keyword, "vt") ? read_uv(obj)
              : str_is(keyword, "vn") ? read_normal(obj)
              : str_is(keyword, "f")  ? read_face(obj, keyword)
              : str_is(keyword, "s")  ? read_smoothing(obj)
                                      : true;
    str_next(&obj->rest, '\n');
    if (MAX(obj->points.count, MAX(obj->uvs.count, obj->normals.count)) > MESH_MAX_VERTICES)
        return fail(obj, DIAG_OVER_LIMIT, keyword, "a mesh may have 4,194,304 vertices at most");
    return ok;
}

static Vec3 corner_position(const Obj *obj, size_t corner, size_t step)
{
    size_t other = corner - corner % 3 + (corner + step) % 3;
    return obj->points.items[obj->corners.items[other].point].position;
}

// What smoothing needs to know of a corner.
typedef struct {
    Vec3 face_normal;
    float angle;
    uint32_t next; // another corner at the same point, or NO_INDEX
} Wedge;

static Vec3 smooth_normal(const Wedge *wedges, uint32_t first, Vec3 own)
{
    Vec3 sum = {0};
    for (uint32_t i = first, n = 0; i != NO_INDEX && n < MAX_SMOOTHED_FACES;
         i = wedges[i].next, n++)
        if (vec_dot(wedges[i].face_normal, own) > CREASE_COS)
            sum = vec_add_scaled(sum, wedges[i].face_normal, wedges[i].angle);
    return vec_unit_or(sum, vec_unit_or(own, (Vec3){0, 0, 1}));
}

// A normal for every corner: the file's, or else one that is smooth except across creases.
static Vec3 *corner_normals(const Obj *obj)
{
    Wedge *wedges = arena_array(obj->arena, Wedge, obj->corners.count);
    uint32_t *first = arena_array(obj->arena, uint32_t, obj->points.count);
    memset(first, 0xFF, obj->points.count * sizeof *first);
    for (uint32_t i = 0; i < obj->corners.count; i++) {
        Vec3 a = corner_position(obj, i, 0), b = corner_position(obj, i, 1),
             c = corner_position(obj, i, 2);
        uint32_t *head = &first[obj->corners.items[i].point];
        wedges[i] = (Wedge){vec_unit(vec_cross(vec_sub(b, a), vec_sub(c, a))),
                            corner_angle(a, b, c), *head};
        *head = i;
    }
    Vec3 *normals = arena_array(obj->arena, Vec3, obj->corners.count);
    for (size_t i = 0; i < obj->corners.count; i++) {
        Corner corner = obj->corners.items[i];
        normals[i] = corner.normal != NO_INDEX
                         ? obj->normals.items[corner.normal]
                         : smooth_normal(wedges, corner.is_flat ? NO_INDEX : first[corner.point],
                                         wedges[i].face_normal);
    }
    return normals;
}

static const float *corner_uv(const Obj *obj, size_t corner)
{
    static const float none[2];
    uint32_t index = obj->corners.items[corner].uv;
    return index == NO_INDEX ? none : obj->uvs.items[index].uv;
}

// Corners that agree in all of this share a vertex. Mirrored halves must not, or their tangents
// would cancel along the seam.
typedef struct {
    uint32_t point, is_mirrored;
    float uv[2];
    Vec3 normal;
} VertexKey;

static Vertex vertex_from_key(const Obj *obj, const VertexKey *key)
{
    Point point = obj->points.items[key->point];
    Vertex vertex = PLAIN_VERTEX;
    vertex.position = point.position;
    vertex.normal = key->normal;
    memcpy(vertex.uv, key->uv, sizeof vertex.uv);
    memcpy(vertex.color, &point.color, sizeof point.color);
    return vertex;
}

static void weld(const Obj *obj, Mesh *mesh)
{
    Arena *arena = obj->arena;
    const Vec3 *normals = corner_normals(obj);
    VertexKey *keys = arena_array(arena, VertexKey, obj->corners.count);
    Map known = {0};
    *mesh = (Mesh){.indices = arena_array(arena, uint32_t, obj->corners.count),
                   .index_count = obj->corners.count};
    for (size_t i = 0; i < obj->corners.count; i++) {
        size_t a = i - i % 3;
        float area = uv_area(corner_uv(obj, a), corner_uv(obj, a + 1), corner_uv(obj, a + 2));
        const float *uv = corner_uv(obj, i);
        VertexKey *key = &keys[mesh->vertex_count];
        *key = (VertexKey){obj->corners.items[i].point, area < 0, {uv[0], uv[1]}, normals[i]};
        Str bytes = {(const char *)key, sizeof *key};
        const VertexKey *same = map_get(&known, bytes);
        if (!same)
            map_put(arena, &known, bytes, key);
        mesh->indices[i] = (uint32_t)(same ? (size_t)(same - keys) : mesh->vertex_count++);
    }
    mesh->vertices = arena_array(arena, Vertex, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        mesh->vertices[i] = vertex_from_key(obj, &keys[i]);
}

bool mesh_from_obj(Arena *arena, Diags *diags, Str path, Str bytes, Mesh *mesh)
{
    Obj obj = {.arena = arena,
               .diags = diags,
               .source = {path, text_decode(arena, bytes).text},
               .polygon_effort = POLYGON_EFFORT};
    for (obj.rest = obj.source.text; obj.rest.len;)
        if (!read_statement(&obj))
            return false;
    if (obj.corners.count == 0)
        return diag_file(diags, DIAG_BAD_MESH, path, "no faces were found; is this an OBJ file?");
    weld(&obj, mesh);
    if (obj.uvs.count == 0) {
        diag_file(diags, DIAG_MESH_WITHOUT_UVS, path,
                  "the mesh has no texture coordinates, so textures are projected from the front");
        mesh_project_uvs(mesh);
    }
    mesh_compute_tangents(arena, mesh);
    return true;
}
