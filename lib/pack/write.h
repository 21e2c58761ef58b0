// Writes a manifest: the inverse of pack_open.
#pragma once

#include "base/worker.h"
#include "pack/pack.h"

// Of what the pack's parts point to, only names, paths and hashes are read, so those need not be
// the very items of its lists. An override that says what its material says is left out. The text
// is in worker->keep, and in parts, since it can be the largest thing in a build.
StrList pack_write_manifest(Worker *worker, const Pack *pack);
