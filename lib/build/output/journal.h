// What a build leaves in DIR/.vmtc for the next one. Nothing in it is taken on trust: a journal
// that is damaged or missing costs time, and no more.
#pragma once

#include "build/build.h"
#include "build/output/record.h"
#include "texture/planner.h"

// A file that vmtc made.
typedef struct {
    Str path; // relative to the output folder
    Hash key; // of what it was made from; zero if it has to be made every time
    Hash hash;
    uint64_t size;
    Hash stamp;  // stamp_of it, when it was last known to have that hash
    Str content; // in a pack in memory
    Str staged;  // where it waits, if its path is not to change before the build is complete
} OutputFile;

typedef LIST(OutputFile) OutputFiles;

typedef struct {
    Hash key; // of the picture's stamp
    PictureFacts facts;
} KnownPicture;

typedef struct {
    OutputFiles files; // the manifest too
    Hash tool;         // the rest means something only to this very vmtc
    Hash boot;         // of os_boot_id: after a power cut, a file may have its stamp and no data
    LIST(KnownPicture) pictures;

    // Enough to answer the same request again, if no input has changed.
    Hash request; // zero if the build is not to be replayed
    VfsUses inputs;
    BuildSummary summary;
    Diags diags;
} Journal;

// Changes when anything about the file does.
Hash stamp_of(const FileInfo *info);

// What journals and logs are sealed with. It changes when their layout does.
Hash journal_layout(void);

Str journal_encode(Arena *arena, const Journal *journal);

// The result points into `bytes`. Gives false, and an empty journal, for anything unsound.
bool journal_decode(Arena *arena, Str bytes, Journal *journal);

// The log has an entry for each file that a build is about to write, so a build that is killed
// leaves nothing that the next one cannot account for.
Str log_entry(Arena *arena, const OutputFile *file);

// Appends the sound entries at the start of `log` to `files`, and gives their length in bytes.
size_t log_decode(Arena *arena, Str log, OutputFiles *files);
