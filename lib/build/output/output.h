// Where a build's files go: a folder, or memory.
//
// Shaders and textures are named by the hash of their bytes, so writing them never harms the pack
// that is there. Renaming the manifest into place switches from the old pack to the new one, and
// only then is anything removed. A lock makes builds of one folder take turns.
#pragma once

#include "build/output/journal.h"

#include <stdatomic.h>

#define STATE_FOLDER ".vmtc"

typedef struct {
    Str folder, cache; // either may be empty
    Hash tool;         // of this build of vmtc; every key depends on it
    Hash boot;         // see Journal
    OsFile lock, log;
    bool made_folder;

    // From earlier builds.
    Journal last;
    int64_t trusted_before_ns; // its stamps prove nothing of a file that has changed since
    bool has_unsound_journal;
    OutputFiles listed;  // by a manifest that the journal does not describe
    OutputFiles logged;  // by builds that did not finish
    Map by_key, by_path; // to OutputFile, for all three
    Map pictures_by_key; // to KnownPicture

    atomic_size_t made, written;
    atomic_bool has_new_stamps; // some file had to be read to show that it is intact
    size_t removed;
    atomic_int cache_error;
    atomic_bool has_failed; // a write has, so the build should stop
    Str failed_path;
    OsError error;
} Output;

// Something to make: the file `stem`-HASH`suffix`, or with no suffix the file `stem` itself.
typedef struct {
    Hash key; // of all that decides its bytes; zero if it is not to be reused
    Str stem; // "shaders/gl330/model"
    const char *suffix;
} Product;

#define OUTPUT_CLOSED ((Output){.lock.handle = -1, .log.handle = -1})

// Waits for the folder's lock. Returns false after reporting an error. Either way, output_close
// must follow.
bool output_open(Worker *worker, Diags *diags, const BuildOptions *options, bool has_manifest,
                 Output *output);
void output_close(Output *output);

// Must come before any file is stored. Returns false after reporting an error.
bool output_begin(Worker *worker, Diags *diags, Output *output);

Str output_state_path(Arena *arena, const Output *output, const char *name);

// The functions in this group may run on any thread, and their results are in worker->keep.

// The file, if the last build or the cache has it; else NULL.
const OutputFile *output_reuse(Worker *worker, Output *output, const Product *product);

// NULL if writing has failed, which output_commit will report.
const OutputFile *output_store(Worker *worker, Output *output, const Product *product, Str bytes);

// Whether a file still has its bytes. Mostly its stamp tells; if not, `file` gets a new stamp.
bool output_is_intact(Arena *scratch, Output *output, OutputFile *file);

// Whether a path has the form of those that output_store makes from a stem and a suffix.
bool output_path_has_hash(Str path);

// Adds a file to the log, as must be done before it is put in the folder.
bool output_log(Worker *worker, Output *output, const OutputFile *file);

// Writes or stages a file, unless it is there already, and sets its stamp.
bool output_write(Worker *worker, Output *output, OutputFile *file, StrList parts);

// Notes the first failure. Returns false.
bool output_fail(Worker *worker, Output *output, Str path, OsError error);

// A RecallFacts, whose context is the Output, and the entry for the journal that makes it work.
bool output_recall_facts(Worker *worker, void *context, const Picture *picture,
                         PictureFacts *facts);
KnownPicture output_remember_facts(Worker *worker, Output *output, const StudiedPicture *studied);

bool output_save_journal(Arena *scratch, const Output *output, Journal *journal);

// Makes `journal->files` and the manifest (if it is not empty) the folder's content, removes what
// vmtc made that is no longer among them, and saves the journal. If that or an earlier write
// fails, reports it and returns false, with the old pack still whole.
bool output_commit(Worker *worker, Diags *diags, Output *output, Journal *journal,
                   StrList manifest);

// For a build that has not committed: removes what it wrote, and the folder too if it made that.
void output_roll_back(Worker *worker, Output *output);
