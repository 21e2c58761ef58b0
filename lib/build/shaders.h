// From a program's SPIR-V to its files for each target, and to its entry in the pack.
//
// A stage is translated and written by the first job that meets it, and its SPIR-V is not kept. So
// equal stages are merged, and memory does not grow with the size of the modules.
#pragma once

#include "build/session.h"
#include "shader/reflect.h"

typedef struct StageFiles StageFiles;

// A set that any thread may add to. Each item starts with its Hash.
typedef struct {
    _Atomic(Hash *) *slots;
    size_t capacity;
} SharedSet;

typedef struct {
    Session *session;
    SharedSet stages, interfaces;
} Shaders;

typedef struct {
    PackProgram entry; // with no files yet
    const StageFiles *stages[STAGE_COUNT];
    Str misfit; // if it is past a target's limit: which, and by how much
} EmittedProgram;

Shaders shaders_begin(Session *session, size_t most_programs);

// May run on any thread. The result is in worker->keep.
EmittedProgram shaders_emit(Worker *worker, Shaders *shaders, Diags *diags,
                            const Features *features, const Program *program,
                            const Reflection *reflection, TargetSet targets);

// Once every job has ended: does the program have all its files?
bool emitted_is_complete(const EmittedProgram *program, TargetSet targets);

// Adds a complete program, its blocks and its files to the pack, or merges it with its equal there.
void shaders_keep(Session *session, const EmittedProgram *program, TargetSet targets);
