// A scene is everything that an engine brings to a draw: mesh, camera, light, fog and time.
#pragma once

#include "render/mesh.h"

enum { SCENE_MAX_SIZE = 8192, SCENE_MAX_LIGHTS = 4, SCENE_MAX_BONES = 53 };

typedef struct {
    Vec3 position, target, up;
    float fov; // vertical, in degrees
} Camera;

typedef enum { LIGHT_DIRECTIONAL, LIGHT_POINT, LIGHT_SPOT } LightType;

typedef struct {
    LightType type;
    Vec3 color, position;
    Vec3 direction;   // the way the light travels; unit length
    Vec3 attenuation; // constant, linear, quadratic
    float inner_angle, outer_angle, exponent;
} Light;

typedef struct {
    bool is_on;
    float start, end, max_density;
    Vec3 color;
} Fog;

typedef struct {
    float rows[3][4];
} Bone;

// Colours are linear.
typedef struct {
    uint32_t width, height;
    uint32_t samples; // along each side of a pixel; 1 samples its centre
    Vec3 background;
    bool has_backdrop; // a pattern takes the background's place behind what lets it through
    Camera camera;
    bool has_fixed_camera; // a scene file placed it, so it does not follow the mesh
    Mesh mesh;
    Bone bones[SCENE_MAX_BONES];
    size_t bone_count;
    Light lights[SCENE_MAX_LIGHTS];
    size_t light_count;
    Vec3 ambient_cube[6];
    Vec3 ambient_sh[9];
    bool has_lightmap; // without one, it is baked from the lights
    Vec3 lightmap[4];
    Str env_cubemap; // one of the pack's cube maps; empty for the built-in studio
    bool has_glint;  // eyes get a spot of light, not black
    Fog fog;
    float time;
} Scene;

// Key, fill and back light, with no mesh yet and so no place for the camera.
Scene scene_defaults(void);

// The antialiased preview: a unit sphere in that light, seen from -Y.
Scene scene_preview(Arena *arena);

// Reads a scene file over the defaults. A mesh file is looked for beside it.
bool scene_read(Arena *arena, Diags *diags, Str path, Scene *scene);
bool scene_parse(Arena *arena, Diags *diags, Str path, Str bytes, Scene *scene);

// Points the camera at the mesh from that side, and from as far as lets the whole of it be seen.
void scene_frame_mesh(Scene *scene, float yaw, float pitch);

// Where a vertex is once the bones have moved it.
Vec3 scene_posed_position(const Scene *scene, const Vertex *vertex);

// The depth of a plane that cuts nothing in view, and is far enough off to keep depths apart.
float scene_near_plane(const Scene *scene);

// Unit vectors at right angles.
typedef struct {
    Vec3 forward, right, up;
} CameraAxes;

CameraAxes camera_axes(const Camera *camera);
