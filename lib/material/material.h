// A material: a VMT with its parameters typed, its proxies compiled, everything that Source would
// ignore marked with the reason, and the plan for drawing it.
#pragma once

#include "material/family.h"
#include "material/pictures.h"
#include "material/variable.h"

typedef struct {
    Dialect dialect;
    Machine machine;
    bool ambient_sh;
    int term;          // an index into term_names
    bool keep_details; // put all of the Material in the caller's arena, not only the plan
} MaterialOptions;

typedef struct {
    const VmtParam *written; // NULL if the VMT leaves it out
    Variable variable;       // after proxies
    float initial;           // the first component before proxies, which is what switches go by
    bool is_set;             // written or implied, and not switched off
    bool is_proxied;
    bool is_used;        // it has an effect, although its row says that it cannot
    Str implied;         // a value that the VMT only implies, as it would be written
    Str ignored;         // why it has no effect, or empty
    TextureUse *texture; // once it has been looked up
    bool is_composed;    // authoring keys have changed or made that texture
} Param;

struct Material {
    const Family *family;
    Plan plan;
    Vmt vmt;
    Param *params;           // by parameter number, up to param_count(family)
    unsigned path;           // the family's bit for the path taken, or 0 if it has only one
    Str path_name;           // "Phong"
    Str path_reason;         // "$phong is on and there is a $bumpmap"
    bool has_separate_masks; // authoring keys need more than the one base alpha that Source has

    // What loading works with.
    Worker *worker;
    Pictures *pictures;
    const VfsFile *file;
    const MaterialOptions *options;
    ValueReader reader;
    Tape tape;
};

// The plan lives in `arena`. The rest lives in the worker's scratch, unless `keep_details` is set.
// `diags` must not be NULL. Returns false after reporting an error.
bool material_load(Worker *worker, Arena *arena, Diags *diags, Pictures *pictures,
                   const VfsFile *file, const MaterialOptions *options, Material *material);
