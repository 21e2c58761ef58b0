// Files that a build writes apart from its pack, at paths that the user chooses.
#pragma once

#include "build/session.h"

// Leaves the file alone if it would not change. Reports an error rather than replace an input or a
// file of the pack.
void side_file_write(Session *session, Str path, Str content);
