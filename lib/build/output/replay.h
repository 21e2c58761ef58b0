// The quick answer for a build in which nothing has changed: stamps are checked, and no more.
#pragma once

#include "build/output/output.h"

// Whether the last build had this request, and none of its inputs or outputs has changed since.
bool last_build_holds(Worker *worker, Output *output, Hash request);

bool inputs_have_changed(Worker *worker, const VfsUses *inputs);

// Whether an input changed so near to a build that it could change again and keep its stamp. The
// build began at os_file_clock_ns() and ended at os_now_ns().
bool input_is_unsettled(const VfsUse *input, int64_t began_ns, int64_t ended_ns);
