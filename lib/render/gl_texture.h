// Textures on the driver. Private to the stage.
#pragma once

#include "render/gl_context.h"

// Each binds a texture to the active unit, uploading it unless it is on the driver already, and
// returns false after reporting an error. A stand-in is for a binding that has no file.
bool gl_bind_pack_texture(Renderer *renderer, Arena *arena, Diags *diags, PackView view,
                          const PackFile *file, bool is_srgb, ImageInfo *info);
bool gl_bind_stand_in(Renderer *renderer, Arena *arena, Diags *diags, const Scene *scene,
                      const PackBinding *binding, bool is_cube);

// Frees the textures if they have grown large. Call it before each draw.
void gl_trim_textures(GlContext *context, Str next_material);

GLuint gl_sampler(const GlContext *context, SamplerState state);
