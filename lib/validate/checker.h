// What the parts of a validation share. Private to the stage.
#pragma once

#include "validate/validate.h"

// What is wrong with a program or a texture on one target.
typedef struct {
    Diags diags;
    bool is_charged; // to some material
} Faults;

typedef struct {
    Arena *keep, *scratch;
    const Pack *pack;
    const ValidateOptions *options;
    Renderer *renderer;
    Validation *result;
    Str manifest_path;
    Map files_by_digits; // by the start of the hash, as it stands in their names
    size_t largest_file;
    bool *was_read; // for each of the pack's files
} Checker;

// Reads a file, and checks its hash against both the manifest and the names of the others.
bool check_file(Checker *checker, Diags *diags, const PackFile *file, Str *content);
void index_files(Checker *checker);

// Validates, compiles and links it, and compares its reflection with the driver's.
void check_program(Checker *checker, Diags *diags, const PackProgram *program,
                   const PackTarget *target);

// Uploads every frame, and compares it with what the manifest says of it.
void check_texture(Checker *checker, Diags *diags, const PackTexture *texture,
                   const PackTarget *target);

// Checks that a material's body for a target fits its programs, and has the sources' values.
void check_material(const Checker *checker, Diags *diags, const PackMaterial *body,
                    const PackTarget *target);

// Checks that it has the shaders that it was built with, if the manifest says which those were.
void check_shader_hash(const Checker *checker, Diags *diags, const PackMaterial *material);

// Draws the material on every target, and makes the comparisons. Adds to the verdict's findings.
void check_pictures(Checker *checker, Verdict *verdict);

// Adds findings to a verdict under the material's name, leaving out any that it has already.
void charge(const Checker *checker, Verdict *verdict, const Diags *findings);
