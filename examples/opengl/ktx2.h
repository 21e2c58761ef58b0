#pragma once

#include <epoxy/gl.h>
#include <stdbool.h>

// Uploads a pack's KTX2 file to the texture that is bound to `kind`, 2D or cube map. `format` is
// the manifest's name for it.
void upload_ktx2(GLenum kind, const char *folder, const char *path, const char *format,
                 bool is_srgb);
