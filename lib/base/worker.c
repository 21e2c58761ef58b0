#include "base/worker.h"

#include "base/os.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { MAX_THREADS = 256 };

typedef struct {
    Job *job;
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_bool out_of_memory;
} Batch;

typedef struct {
    Worker worker;
    Arena keep, scratch;
    atomic_bool busy;
    Batch *batch;
    char own_cache_line[64];
} Seat;

struct Pool {
    int size;
    Seat seats[];
};

Worker *pool_create(int threads)
{
    int size = threads > 0 ? threads : os_processor_count();
    size = MIN(size, MAX_THREADS);
    Pool *pool = calloc(1, sizeof *pool + (size_t)size * sizeof(Seat));
    if (!pool)
        return NULL;
    pool->size = size;
    for (int i = 0; i < size; i++) {
        Seat *seat = &pool->seats[i];
        seat->worker = (Worker){&seat->keep, &seat->scratch, pool};
        atomic_init(&seat->busy, i == 0);
    }
    return &pool->seats[0].worker;
}

void pool_destroy(Worker *worker)
{
    if (!worker)
        return;
    Pool *pool = worker->pool;
    for (int i = 0; i < pool->size; i++) {
        arena_free(&pool->seats[i].keep);
        arena_free(&pool->seats[i].scratch);
    }
    free(pool);
}

int pool_size(const Worker *worker)
{
    return worker->pool->size;
}

bool worker_run(Worker *worker, Job *job, void *context, size_t index)
{
    jmp_buf escape, *outer = worker->keep->escape;
    ArenaMark mark = arena_mark(worker->scratch);
    volatile bool finished = false;
    worker->keep->escape = worker->scratch->escape = &escape;
    if (setjmp(escape) == 0) {
        job(worker, context, index);
        finished = true;
    }
    worker->keep->escape = worker->scratch->escape = outer;
    arena_rewind(worker->scratch, mark);
    return finished;
}

static void take_jobs(Worker *worker, Batch *batch)
{
    for (size_t i; !batch->out_of_memory && (i = batch->next++) < batch->count;)
        if (!worker_run(worker, batch->job, batch->context, i))
            batch->out_of_memory = true;
}

static void help(void *argument)
{
    Seat *seat = argument;
    take_jobs(&seat->worker, seat->batch);
    seat->busy = false;
}

void parallel_for(Worker *worker, size_t count, Job *job, void *context)
{
    Batch batch = {.job = job, .context = context, .count = count};
    OsThread *helpers[MAX_THREADS];
    size_t helper_count = 0;
    for (int i = 0; i < worker->pool->size && helper_count + 1 < count; i++) {
        Seat *seat = &worker->pool->seats[i];
        if (atomic_exchange(&seat->busy, true))
            continue;
        seat->batch = &batch;
        helpers[helper_count] = os_thread_start(help, seat);
        if (helpers[helper_count])
            helper_count++;
        else
            seat->busy = false;
    }
    take_jobs(worker, &batch);
    while (helper_count)
        os_thread_join(helpers[--helper_count]);
    if (batch.out_of_memory)
        arena_fail(worker->scratch);
}
