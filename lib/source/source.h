// The target `source`: plain VMT and VTF files, which the game loads as they are.
//
// Each material is translated on its own. Then the textures of all are merged and named, after
// which any file can be made on any thread. Nothing here touches the output folder.
#pragma once

#include "material/material.h"
#include "texture/cook.h"

typedef struct {
    TextureSettings textures;
    uint32_t max_size;    // the longest side that the game loads; 0 for any
    uint32_t vtf_version; // 70 to 76, or 0 for the default
} SourceOptions;

typedef struct {
    Str name;     // below materials/, with no ".vtf"; final after source_merge_textures
    size_t index; // in the merged list
    Recipe recipe;
    uint32_t flags;       // ImageFlag
    const Picture *whole; // the picture that it is all of, or NULL if it is put together
} SourceTexture;

typedef struct {
    KvNode *node; // whose value names it, or NULL for one that the game finds by itself
    SourceTexture *texture;
} SourceReference;

typedef struct {
    KvNode *tree;
    LIST(SourceReference) references;
} SourceMaterial;

typedef LIST(SourceTexture *) SourceTextures;

// The result is in worker->keep, where the material's plan must be too. NULL after reporting why
// Source cannot express the material.
SourceMaterial *source_translate(Worker *worker, Diags *diags, const Material *material,
                                 const SourceOptions *options);

// Makes equal textures one, and gives each a name that no other has. A whole picture keeps its own
// if it can. NULLs among `materials` are skipped.
SourceTextures source_merge_textures(Arena *arena, SourceMaterial *const *materials, size_t count);

Str source_make_vmt(Arena *arena, const SourceMaterial *material);

// These two return false after reporting an error. `diags` must not use the worker's scratch.

// Gives a key that changes when the file's bytes may. It notes the pictures' content in `texture`.
bool source_vtf_key(Worker *worker, Diags *diags, SourceTexture *texture,
                    const SourceOptions *options, Hash *key);

// Follows source_vtf_key, and fails if a picture has changed since. The bytes are in the scratch.
bool source_make_vtf(Worker *worker, Diags *diags, const SourceTexture *texture,
                     const SourceOptions *options, Str *bytes);
