// build_with_fault kill|full N TARGET INPUT DIR: builds on one thread, and at the Nth change to the
// disk either dies, or finds the disk full from then on. Exits with 3 if there were fewer changes.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "base/number.h"
#include "build/build.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { EXIT_NO_FAULT = 3 };

static bool kills;
static int64_t changes_left = INT64_MAX;

static bool is_full(void)
{
    if (--changes_left > 0)
        return false;
    if (kills)
        raise(SIGKILL);
    errno = ENOSPC;
    return true;
}

// These stand in for the C library's.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
ssize_t write(int descriptor, const void *data, size_t size)
{
    if (descriptor <= STDERR_FILENO)
        return syscall(SYS_write, descriptor, data, size);
    if (changes_left == 1)
        syscall(SYS_write, descriptor, data, size / 2);
    return is_full() ? -1 : syscall(SYS_write, descriptor, data, size);
}

int mkdir(const char *path, mode_t mode)
{
    return is_full() ? -1 : mkdirat(AT_FDCWD, path, mode);
}

// A full disk still lets files be renamed and removed.
int rename(const char *from, const char *to)
{
    is_full();
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int remove(const char *path)
{
    is_full();
    return unlink(path) == 0 ? 0 : rmdir(path);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

int main(int argc, char **argv)
{
    if (argc != 6 || !number_parse_int(str_from(argv[2]), &changes_left))
        return 2;
    kills = str_is(str_from(argv[1]), "kill");
    Worker *worker = pool_create(1);
    Diags diags = {.arena = worker->keep};
    BuildOptions options = {.output = str_from(argv[5])};
    *list_push(worker->keep, &options.targets) = str_from(argv[3]);
    *list_push(worker->keep, &options.content.inputs) = str_from(argv[4]);
    bool has_pack = build_run(worker, &diags, &options, &(BuildResult){0});
    for (size_t i = 0; i < diags.list.count; i++)
        puts(diag_specs[diags.list.items[i].id].id);
    pool_destroy(worker);
    return changes_left > 0 ? EXIT_NO_FAULT : !has_pack;
}
