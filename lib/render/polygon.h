// Cuts a mesh file's polygons into triangles.
#pragma once

#include "base/arena.h"
#include "render/vec.h"

#include <stdint.h>

// Gives count - 2 triangles, as three places in `points` each, that wind as the polygon does. It
// may be concave. The work can grow with the cube of `count`, so it is taken off `*effort`, and
// when that is spent the rest of the polygon is cut as if it were convex.
uint32_t *polygon_triangles(Arena *arena, const Vec3 *points, uint32_t count, size_t *effort);
