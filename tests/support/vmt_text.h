// Loads materials from text, for the suites of lib/vmt.
#pragma once

#include "support/test.h"
#include "vmt/content.h"
#include "vmt/vmt.h"

#define MEMORY_FILE(name, text) ((MemoryFile){STR("materials/" name), STR(text)})

// Loads the first of `files`, with the fixture's diagnostics emptied first. Gives a summary such as
// "s: $a=1 $b=2", or "failed".
const char *load_files(const MemoryFile *files, size_t count, Dialect dialect, Machine machine,
                       Vmt *vmt);

// The IDs of the fixture's diagnostics, in order and with a space between them.
const char *diag_ids(void);
