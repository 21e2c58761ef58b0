#include "render/light.h"

enum { SH_ONE, SH_Y, SH_Z, SH_X, SH_XY, SH_YZ, SH_ZZ, SH_XZ, SH_XX_YY };

static const int sh_of_axis[3] = {SH_X, SH_Y, SH_Z};

// Along each axis the cube gives even * x^2 + odd * x|x|. The even parts are harmonics as they
// stand, and over the sphere the nearest multiple of x to x|x| is <|x|^3> / <x^2> = 3/4.
void ambient_sh_from_cube(const Vec3 cube[6], Vec3 sh[9])
{
    Vec3 even[3];
    for (int axis = 0; axis < 3; axis++) {
        even[axis] = vec_scale(vec_add(cube[2 * axis], cube[2 * axis + 1]), 0.5f);
        sh[sh_of_axis[axis]] = vec_scale(vec_sub(cube[2 * axis], even[axis]), 0.75f);
    }
    Vec3 level = vec_scale(vec_add(even[0], even[1]), 0.5f);
    sh[SH_ZZ] = vec_scale(vec_sub(even[2], level), 1.0f / 3);
    sh[SH_ONE] = vec_add(level, sh[SH_ZZ]);
    sh[SH_XX_YY] = vec_sub(even[0], level);
    sh[SH_XY] = sh[SH_YZ] = sh[SH_XZ] = (Vec3){0};
}

void ambient_cube_from_sh(const Vec3 sh[9], Vec3 cube[6])
{
    static const float zz[3] = {-1, -1, 2}, xx_yy[3] = {1, -1, 0};
    for (int axis = 0; axis < 3; axis++) {
        Vec3 even = vec_add_scaled(vec_add_scaled(sh[SH_ONE], sh[SH_ZZ], zz[axis]), sh[SH_XX_YY],
                                   xx_yy[axis]);
        cube[2 * axis] = vec_add(even, sh[sh_of_axis[axis]]);
        cube[2 * axis + 1] = vec_sub(even, sh[sh_of_axis[axis]]);
    }
}

static float lambert(const Light *light, Vec3 position, Vec3 normal)
{
    if (light->type == LIGHT_DIRECTIONAL)
        return saturate(-vec_dot(normal, light->direction));
    Vec3 offset = vec_sub(light->position, position), to_light = vec_unit(offset);
    float distance = vec_length(offset);
    float falloff = vec_dot(light->attenuation, (Vec3){1, distance, distance * distance});
    float amount = saturate(vec_dot(normal, to_light)) / fmaxf(falloff, 1 / LARGEST_NUMBER);
    if (light->type == LIGHT_POINT)
        return amount;
    float inner = cosf(radians(light->inner_angle)), outer = cosf(radians(light->outer_angle));
    float inside = saturate((-vec_dot(to_light, light->direction) - outer) / (inner - outer));
    return amount * saturate(powf(inside, light->exponent));
}

Vec3 scene_irradiance(const Scene *scene, Vec3 position, Vec3 normal)
{
    const float along[3] = {normal.x, normal.y, normal.z};
    Vec3 sum = {0};
    for (int axis = 0; axis < 3; axis++)
        sum = vec_add_scaled(sum, scene->ambient_cube[2 * axis + (along[axis] < 0)],
                             along[axis] * along[axis]);
    for (const Light *light = scene->lights; light < scene->lights + scene->light_count; light++)
        sum = vec_add_scaled(sum, light->color, lambert(light, position, normal));
    return sum;
}
