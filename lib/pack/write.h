// Writes a manifest: the inverse of pack_open.
#pragma once

#include "base/json_writer.h"
#include "base/worker.h"
#include "pack/pack.h"

// Of what the pack's parts point to, only names, paths and hashes are read, so those need not be
// the very items of its lists. An override that says what its material says is left out. The text
// is in worker->keep, and in parts, since it can be the largest thing in a build.
StrList pack_write_manifest(Worker *worker, const Pack *pack);

// The members "uniforms" and "inputs" as the manifest has them, for reports to show too.
void pack_write_uniforms(Json *json, const PackMaterial *material, JsonLayout layout);
void pack_write_inputs(Json *json, const PackMaterial *material, JsonLayout layout);
