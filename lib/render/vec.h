// The little linear algebra that scenes need.
#pragma once

#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846f

typedef struct {
    float x, y, z;
} Vec3;

static inline float radians(float degrees)
{
    return degrees * (PI / 180);
}

static inline float saturate(float x)
{
    return fminf(fmaxf(x, 0), 1); // in this order, NaN gives 0
}

static inline bool vec_equal(Vec3 a, Vec3 b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static inline Vec3 vec_add(Vec3 a, Vec3 b)
{
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Vec3 vec_sub(Vec3 a, Vec3 b)
{
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Vec3 vec_scale(Vec3 a, float factor)
{
    return (Vec3){a.x * factor, a.y * factor, a.z * factor};
}

// a + b * factor
static inline Vec3 vec_add_scaled(Vec3 a, Vec3 b, float factor)
{
    return vec_add(a, vec_scale(b, factor));
}

static inline float vec_dot(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec_cross(Vec3 a, Vec3 b)
{
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

// In doubles, so that neither a huge vector nor a tiny one leaves the range on the way.
static inline float vec_length(Vec3 a)
{
    return (float)sqrt((double)a.x * a.x + (double)a.y * a.y + (double)a.z * a.z);
}

// A vector with no direction gives `fallback`.
static inline Vec3 vec_unit_or(Vec3 a, Vec3 fallback)
{
    float length = vec_length(a);
    return length > 0 && isfinite(length) ? (Vec3){a.x / length, a.y / length, a.z / length}
                                          : fallback;
}

static inline Vec3 vec_unit(Vec3 a)
{
    return vec_unit_or(a, (Vec3){0});
}

// Some unit vector at right angles to the unit vector `a`; a level one unless `a` is upright.
static inline Vec3 vec_perpendicular(Vec3 a)
{
    return vec_unit_or((Vec3){-a.y, a.x, 0}, (Vec3){1, 0, 0});
}

// Where to stand to look at the origin: yaw 0 is -Y and 90 is +X; pitch 90 is overhead.
static inline Vec3 vec_from_angles(float yaw_degrees, float pitch_degrees)
{
    float yaw = radians(yaw_degrees), pitch = radians(pitch_degrees);
    return (Vec3){sinf(yaw) * cosf(pitch), -cosf(yaw) * cosf(pitch), sinf(pitch)};
}
