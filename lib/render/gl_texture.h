// Textures on the driver. Private to the stage.
#pragma once

#include "render/gl_context.h"

// A new texture from an image's first frame, left bound to the active unit. Returns 0 after
// reporting an error.
GLuint gl_create_texture(const Renderer *renderer, Arena *arena, Diags *diags, Str path,
                         const Image *image, bool is_srgb);

// Binds one of a pack's files to the active unit, uploading it unless it is there already.
bool gl_bind_pack_texture(Renderer *renderer, Arena *arena, Diags *diags, PackView view,
                          const PackFile *file, bool is_srgb, ImageInfo *info);

// Frees the packs' textures if they have grown large. Call it between draws.
void gl_trim_textures(GlContext *context);

GLuint gl_sampler(const GlContext *context, SamplerState state);
