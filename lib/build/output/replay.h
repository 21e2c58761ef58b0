// The quick answer for a build in which nothing has changed: stamps are checked, and no more.
#pragma once

#include "build/output/output.h"

// Whether the last build had this request, and none of its inputs or outputs has changed since.
bool last_build_holds(Worker *worker, Output *output, Hash request);

bool inputs_have_changed(Worker *worker, const VfsUses *inputs);

// Whether a file changed so near to a build, which began and ended at the given times, that it
// could change again and keep its stamp.
bool input_is_unsettled(const FileInfo *info, int64_t began_ns, int64_t ended_ns);
