// From a program's SPIR-V to its files for each target, and to its entry in the pack.
//
// A stage is translated and written by the first job that meets it, and its SPIR-V is not kept. So
// equal stages are merged, and memory does not grow with the size of the modules.
#pragma once

#include "build/interface.h"
#include "build/session.h"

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
    Refusal misfit; // if it is past a limit; then it has no stages
} EmittedProgram;

Shaders shaders_begin(Session *session, size_t most_programs);

// May run on any thread. The result is in worker->keep.
EmittedProgram shaders_emit(Worker *worker, Shaders *shaders, const Features *features,
                            const Program *program, TargetSet targets);

// These two wait until every job has ended.

// Whether the program has all its files. If it has not, `why` may have a reason to report; it has
// none if the program could not be built or a write failed, which are reported elsewhere.
bool emitted_is_complete(const EmittedProgram *program, TargetSet targets, Refusal *why);

// Adds a complete program, its blocks and its files to the pack, or merges it with its equal there.
void shaders_keep(Session *session, const EmittedProgram *program, TargetSet targets);

// Adds those of a job's diagnostics that are not in `seen`: many variants may have one fault.
void report_once(Session *session, Map *seen, const Diags *diags);
