// Ear clipping: Meisters, "Polygons Have Ears".
#include "render/polygon.h"

typedef struct {
    const Vec3 *points;
    uint32_t *next; // the corner after each, of those that are left
    Vec3 normal;
} Outline;

// Positive if the way from `a` through `b` to `c` turns as the outline does.
static float turn(const Outline *outline, Vec3 a, Vec3 b, Vec3 c)
{
    return vec_dot(vec_cross(vec_sub(b, a), vec_sub(c, a)), outline->normal);
}

// Whether the corner after `first` is convex, and its triangle holds no other corner.
static bool is_ear(const Outline *outline, uint32_t first)
{
    uint32_t second = outline->next[first], third = outline->next[second];
    Vec3 a = outline->points[first], b = outline->points[second], c = outline->points[third];
    for (uint32_t i = outline->next[third]; i != first; i = outline->next[i]) {
        Vec3 p = outline->points[i];
        bool is_inside = turn(outline, a, b, p) >= 0 && turn(outline, b, c, p) >= 0 &&
                         turn(outline, c, a, p) >= 0;
        // An outline that goes round a hole passes some points twice.
        if (is_inside && !vec_equal(p, a) && !vec_equal(p, b) && !vec_equal(p, c))
            return false;
    }
    return turn(outline, a, b, c) > 0;
}

uint32_t *polygon_triangles(Arena *arena, const Vec3 *points, uint32_t count, size_t *effort)
{
    Outline outline = {points, arena_array(arena, uint32_t, count)};
    Vec3 area = {0};
    for (uint32_t i = 0; i < count; i++) {
        outline.next[i] = (i + 1) % count;
        area = vec_add(area, vec_cross(vec_sub(points[i], points[0]),
                                       vec_sub(points[outline.next[i]], points[0])));
    }
    outline.normal = vec_unit(area);

    uint32_t *triangles = arena_array(arena, uint32_t, 3 * (size_t)(count - 2)), *out = triangles;
    for (uint32_t left = count, first = 0; left >= 3; left--) {
        // One that crosses itself may have no ear, so the search ends after one round.
        for (uint32_t tries = 0; tries < left && *effort >= left; tries++) {
            *effort -= left;
            if (is_ear(&outline, first))
                break;
            first = outline.next[first];
        }
        uint32_t second = outline.next[first];
        *out++ = first;
        *out++ = second;
        *out++ = outline.next[first] = outline.next[second];
    }
    return triangles;
}
