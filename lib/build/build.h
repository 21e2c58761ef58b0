// The driver: takes materials through every stage, and makes a pack in a folder or in memory.
#pragma once

#include "build/axes.h"
#include "build/profile.h"
#include "build/progress.h"
#include "pack/c_header.h"
#include "shader/program.h"
#include "vmt/content.h"

#define DEFAULT_TARGETS "gl330,vulkan,d3d11"

// Zeroed is the default.
typedef struct {
    ContentOptions content;
    Dialect dialect;
    StrList targets; // for profiles_open; none means DEFAULT_TARGETS
    TextureSettings textures;
    bool unpacked;        // no channel packing
    uint32_t vtf_version; // for the target `source`: 70 to 76, or 0 for the default
    Pipeline pipeline;
    Str templates; // a folder of the user's own
    bool ambient_sh;
    int term;          // an index into term_names
    Axes vary;         // the engine's axes only
    bool bake;         // values that never change become constants in the shaders
    StrList cube_maps; // textures to add, for pack_cube_map; looked up as the first material would

    Str output;   // the pack's folder; if empty, the pack is built in memory
    Str cache;    // a folder that builds may share
    Str depfile;  // where to write the manifest's dependencies, for Make or Ninja
    Str c_header; // where to write a C header that describes the pack
    HeaderOptions header;
    Progress progress;
} BuildOptions;

typedef struct {
    uint64_t materials, failed_materials;
    uint64_t variants; // of `permute`, before equal ones are merged
    uint64_t programs, shader_files, textures;
    uint64_t source_files;
    uint64_t bytes;                                     // of all the pack's files
    uint64_t samplers_before, samplers_after;           // packing, summed over the materials
    uint64_t texture_bytes_before, texture_bytes_after; // see TextureCost
} BuildSummary;

// Lives in the pool's `keep` arenas.
typedef struct {
    BuildSummary summary;
    size_t files_made; // compiled or cooked now, and not taken from the last build or the cache
    size_t files_written, files_removed;
    bool has_manifest;   // the target `source` alone has none
    bool was_up_to_date; // the last build's summary and diagnostics were replayed
    double seconds;
    VfsUses inputs;            // the files and folders that the pack depends on
    bool has_unsettled_inputs; // some changed so lately that their stamps prove nothing yet
    Map files;                 // of a pack in memory, for pack_open_memory
} BuildResult;

// Returns whether there is a pack. A material that fails is reported and left out, and the rest is
// built. `diags` must not use the worker's scratch arena.
bool build_run(Worker *worker, Diags *diags, const BuildOptions *options, BuildResult *result);

// Builds in memory, whatever `options` says, and opens the pack. NULL if there is none; it may
// have no materials. `result` may be NULL.
const Pack *build_in_memory(Worker *worker, Diags *diags, const BuildOptions *options,
                            BuildResult *result);

// Whether another build might give something else. Only looks at stamps.
bool build_inputs_changed(Worker *worker, const BuildResult *result);

// For a file that the caller is about to write. Returns false after reporting that it was an input.
bool build_check_not_input(Diags *diags, const BuildResult *result, Str path);

// Adds the diagnostics of the build that made the pack in `folder`. False, with no report, if the
// folder does not remember them.
bool build_last_diagnostics(Worker *worker, Str folder, Diags *diags);
