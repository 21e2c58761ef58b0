// Writes the file for --c-header.
#pragma once

#include "build/session.h"

// Describes the pack that is now in the output folder, which may be the last build's. The file is
// left alone if it would not change.
void write_c_header(Session *session);
