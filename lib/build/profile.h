// Target profiles: what a GPU and its API take. docs/targets.md describes the file format.
#pragma once

#include "pack/pack.h"
#include "shader/translate.h"
#include "texture/cook.h"
#include "vfs/vfs.h"
#include "vmt/dialect.h"

enum { MAX_TARGETS = 16, MAX_LIGHTS = 4 };

// How a manifest and a profile name a language, and how its files end.
typedef struct {
    PackLanguage language;
    int version;
    const char *suffixes[STAGE_COUNT];
} LanguageSpec;

extern const LanguageSpec language_specs[SHADER_LANGUAGE_COUNT];

typedef struct {
    Str name;       // safe as a folder's name
    Str json;       // that it was read from; empty if it is built in
    bool is_source; // a tree of VMT and VTF files, and no shaders
    ShaderLanguage language;
    bool clip_zero_to_one, clip_y_down;
    int max_samplers;      // in one program
    int max_uniform_bytes; // in one block
    int max_lights;        // that a program may be fixed to
    TextureTarget textures;
    Machine machine;
} Profile;

typedef struct {
    LIST(Profile) list; // sorted by name, each name once
    VfsUses files;      // the profile files that were read
} Profiles;

// Whether `target` names a built-in profile or looks like a file. If not, `complaint` says so.
bool profile_is_plausible(Arena *arena, Str target, Str *complaint);

// Reads a profile file's bytes. Returns false after reporting an error.
bool profile_parse(Arena *arena, Diags *diags, Str path, Str bytes, Profile *profile);

// Each of `targets` is a built-in profile's name or a JSON file's path. Returns false after
// reporting an error.
bool profiles_open(Arena *arena, Diags *diags, StrList targets, Profiles *profiles);
