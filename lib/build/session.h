// One run of `build` or `permute`: its targets, its output, and the pack as it fills.
#pragma once

#include "build/output/output.h"

typedef uint32_t TargetSet; // a bit for each of Session.targets

static inline bool has_target(TargetSet set, size_t target)
{
    return set >> target & 1;
}

typedef struct {
    Worker *worker; // the calling thread's; a job uses its own
    Arena *arena;   // its `keep` arena
    Diags *diags;
    const BuildOptions *options;

    LIST(Profile) targets; // those that go into the manifest
    const Profile *source; // or NULL
    const Templates *templates;
    Output output;

    Pack pack;
    bool is_void;                 // an error has made the whole pack wrong
    Map programs, blocks, files;  // of the pack, by name
    Journal journal;              // for the next build
    LIST(StudiedPicture) studied; // pictures whose facts are worth keeping
} Session;

// Fills the pack, and notes the inputs that it read. False means that nothing is to be written.
typedef bool SessionWork(Session *session, const void *context);

// Opens the output, does the work unless the last build's result still holds, and commits.
// `request` stands for whatever decides the result besides `options` and the files read.
bool session_run(Worker *worker, Diags *diags, const BuildOptions *options, Hash request,
                 SessionWork *work, const void *context, BuildResult *result);

TargetSet session_all_targets(const Session *session);

void session_step(Session *session, const char *name, size_t count, Job *job, void *context);

void session_note_inputs(Session *session, const VfsUses *inputs);

// Makes a file part of the output, and gives the manifest's view of it.
const PackFile *session_keep_file(Session *session, const OutputFile *file);
