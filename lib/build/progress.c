#include "build/progress.h"

#include <stdatomic.h>

typedef struct {
    Progress progress;
    const char *name;
    size_t count;
    Job *job;
    void *context;
    atomic_size_t done;
} Step;

static void run_and_report(Worker *worker, void *context, size_t index)
{
    Step *step = context;
    step->job(worker, step->context, index);
    size_t done = ++step->done;
    if (done < step->count)
        step->progress.report(step->progress.context, step->name, done, step->count);
}

void parallel_step(Worker *worker, Progress progress, const char *name, size_t count, Job *job,
                   void *context)
{
    if (!progress.report) {
        parallel_for(worker, count, job, context);
        return;
    }
    parallel_for(worker, count, run_and_report, &(Step){progress, name, count, job, context});
    progress.report(progress.context, name, count, count); // last of all, so that it wipes the bar
}
