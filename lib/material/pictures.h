// The textures that materials name. Each file's header is read once, whichever thread asks.
#pragma once

#include "material/plan.h"
#include "vmt/value.h"

typedef struct Pictures Pictures;

Pictures *pictures_new(Arena *arena, const Vfs *vfs);
const Vfs *pictures_vfs(const Pictures *pictures);

// The whole of the texture that `param` names. One that is not found, or is flat where a cube is
// wanted or the reverse, gives a warning and ORIGIN_MISSING; one that cannot be read, an error.
// Returns false if the value names nothing. The names live in the reader's arena.
bool picture_use(Worker *worker, const ValueReader *reader, Pictures *pictures,
                 const VfsFile *asker, const VmtParam *param, bool is_cube, bool prefer_hdr,
                 TextureUse *use);

// The same for a cube map that no material names, such as a scene's. `asker` may be NULL.
TextureUse picture_use_cube(Worker *worker, Arena *arena, Diags *diags, Pictures *pictures,
                            const VfsFile *asker, Str name);

// Reads all four channels of `picture`, sampled as its flags say.
void picture_use_whole(TextureUse *use, const Picture *picture);
