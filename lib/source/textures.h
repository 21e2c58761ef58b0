// Says what VTF a texture becomes. Private to this stage.
#pragma once

#include "source/source.h"

SourceTexture source_texture_from_use(const TextureUse *use);

// Whether it is a finished VTF, which is copied and not made.
static inline bool source_texture_is_finished(const SourceTexture *texture)
{
    return texture->whole && texture->whole->file && !texture->whole->info.is_authored;
}

// Of all that decides its bytes but the pictures' content and the options.
Hash source_texture_hash(const SourceTexture *texture);
