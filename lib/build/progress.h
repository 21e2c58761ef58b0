// Parallel steps that say how far they have come.
#pragma once

#include "base/worker.h"

// `report` may be NULL, and may be called from any thread. A step ends with `done` equal to
// `total`.
typedef struct {
    void (*report)(void *context, const char *step, size_t done, size_t total);
    void *context;
} Progress;

void parallel_step(Worker *worker, Progress progress, const char *name, size_t count, Job *job,
                   void *context);
