// A game's search paths.
#pragma once

#include "vfs/vfs.h"

// Mounts, in order, what gameinfo.txt lists for `game`. `path` is that file or its folder.
void gameinfo_mount(Worker *worker, Diags *diags, Vfs *vfs, Str path);
