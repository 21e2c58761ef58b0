#include "build/output/replay.h"

enum { STAMPS_PER_JOB = 256 };

typedef struct {
    const VfsUses *inputs;
    Output *output;
    atomic_bool has_changed;
} Check;

static size_t jobs_for(size_t count)
{
    return (count + STAMPS_PER_JOB - 1) / STAMPS_PER_JOB;
}

static void check_inputs(Worker *worker, void *context, size_t job)
{
    Check *check = context;
    size_t end = MIN((job + 1) * STAMPS_PER_JOB, check->inputs->count);
    for (size_t i = job * STAMPS_PER_JOB; i < end && !check->has_changed; i++)
        if (vfs_use_has_changed(worker->scratch, &check->inputs->items[i]))
            check->has_changed = true;
}

static void check_outputs(Worker *worker, void *context, size_t job)
{
    Check *check = context;
    OutputFiles *files = &check->output->last.files;
    size_t end = MIN((job + 1) * STAMPS_PER_JOB, files->count);
    for (size_t i = job * STAMPS_PER_JOB; i < end && !check->has_changed; i++)
        if (!output_is_intact(worker->scratch, check->output, &files->items[i]))
            check->has_changed = true;
}

bool inputs_have_changed(Worker *worker, const VfsUses *inputs)
{
    Check check = {.inputs = inputs};
    parallel_for(worker, jobs_for(inputs->count), check_inputs, &check);
    return check.has_changed;
}

// A round time suggests a file system that keeps only those: exFAT has hundredths of a second, and
// FAT counts seconds in twos.
bool input_is_unsettled(const VfsUse *input, int64_t began_ns, int64_t ended_ns)
{
    const int64_t second = 1000000000, changed = input->info.changed_ns;
    int64_t step = changed % second == 0           ? 2 * second
                   : changed % (second / 100) == 0 ? second / 100
                                                   : 0;
    return !input->is_bare_root && changed >= began_ns - step && changed <= ended_ns;
}

bool last_build_holds(Worker *worker, Output *output, Hash request)
{
    Journal *last = &output->last;
    if (!hash_equal(last->request, request) || output->logged.count || output->listed.count ||
        inputs_have_changed(worker, &last->inputs))
        return false;
    Check check = {.output = output};
    parallel_for(worker, jobs_for(last->files.count), check_outputs, &check);
    if (check.has_changed)
        return false;
    // After a copy or a restart, so that the files are not read every time.
    if (output->has_new_stamps)
        output_save_journal(worker->scratch, output, last);
    return true;
}
