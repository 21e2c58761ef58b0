// Dependency files, as compilers write them for Make and Ninja.
#pragma once

#include "build/session.h"

// Writes a rule that makes the manifest depend on the inputs, and an empty rule for each of them,
// so that deleting one is not an error. Folders are among them, so a new file is noticed. Whatever
// lies in the output folder is left out, unless it is a file.
void write_depfile(Session *session);
