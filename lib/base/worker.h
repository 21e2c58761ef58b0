// Threads and their memory. A job gets the Worker that runs it, and allocates from no other.
#pragma once

#include "base/arena.h"

typedef struct Pool Pool;

typedef struct {
    Arena *keep;    // lives until the pool is destroyed
    Arena *scratch; // is rewound when the job ends
    Pool *pool;
} Worker;

typedef void Job(Worker *worker, void *context, size_t index);

// 0 threads means one per processor. Gives the calling thread's worker, or NULL without memory.
Worker *pool_create(int threads);
void pool_destroy(Worker *worker);
int pool_size(const Worker *worker);

// Runs one job here and now. Returns false if it was cut short because memory ran out.
bool worker_run(Worker *worker, Job *job, void *context, size_t index);

// Runs jobs 0 to count - 1 on this worker and any idle ones, and returns when all have ended.
// Calls may nest. If a job runs out of memory, so does the caller.
void parallel_for(Worker *worker, size_t count, Job *job, void *context);
