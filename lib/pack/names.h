// How the manifest spells each enumeration, for its reader and its writer. Each list ends in NULL.
#pragma once

extern const char *const pack_language_names[];     // PackLanguage
extern const char *const pack_role_names[];         // PackRole
extern const char *const pack_blend_names[];        // BlendFactor
extern const char *const pack_depth_test_names[];   // DepthTest
extern const char *const pack_origin_names[];       // TextureOrigin
extern const char *const pack_clip_depth_names[];   // by "is 0 to 1"
extern const char *const pack_clip_y_names[];       // by "is down"
extern const char *const pack_color_space_names[];  // by "is sRGB"
extern const char *const pack_texture_type_names[]; // by "is a cube"
extern const char *const pack_wrap_names[];         // by "is clamped"
extern const char *const pack_filter_names[];       // by "is nearest"
extern const char *const pack_cull_names[];         // by "culls back faces"
extern const char *const pack_output_names[];       // by "is stored"
