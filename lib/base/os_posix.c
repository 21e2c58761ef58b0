#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "base/os.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static OsError last_error(void)
{
    int code = errno;
    return code == ENOENT ? OS_NOT_FOUND : code ? code : EIO;
}

Str os_error_text(Arena *arena, OsError error)
{
    char text[128];
    switch (error) {
    case OS_NOT_FOUND:
        return STR("no such file or folder");
    case OS_TOO_LARGE:
        return STR("the file is too large");
    case OS_NOT_A_FILE:
        return STR("not a regular file");
    case OS_TRUNCATED:
        return STR("the file ends early");
    default:
        return str_lower(arena, str_from(strerror_r(error, text, sizeof text)));
    }
}

typedef char NativePath[PATH_MAX];

// A path that cannot be expressed sets errno and gives false.
static bool to_native(Str path, NativePath native)
{
    path = path.len ? path : STR(".");
    if (path.len >= PATH_MAX || str_find_char(path, '\0') != STR_NONE) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(native, path.ptr, path.len);
    native[path.len] = '\0';
    return true;
}

static int64_t nanoseconds(struct timespec time)
{
    return (int64_t)((uint64_t)time.tv_sec * 1000000000u + (uint64_t)time.tv_nsec);
}

static FileInfo to_file_info(const struct stat *status)
{
    return (FileInfo){
        .kind = S_ISREG(status->st_mode)   ? FILE_REGULAR
                : S_ISDIR(status->st_mode) ? FILE_FOLDER
                                           : FILE_OTHER,
        .size = (uint64_t)status->st_size,
        .modified_ns = nanoseconds(status->st_mtim),
        .changed_ns = nanoseconds(status->st_ctim),
        .device = status->st_dev,
        .inode = status->st_ino,
    };
}

OsError os_stat(Str path, FileInfo *info)
{
    NativePath native;
    struct stat status;
    *info = (FileInfo){0};
    if (!to_native(path, native) || stat(native, &status) != 0)
        return last_error();
    *info = to_file_info(&status);
    return OS_OK;
}

FileKind os_kind_unfollowed(Str path)
{
    NativePath native;
    struct stat status;
    bool exists = to_native(path, native) && lstat(native, &status) == 0;
    return exists ? to_file_info(&status).kind : FILE_OTHER;
}

bool os_same_file(Str a, Str b)
{
    FileInfo first, second;
    return os_stat(a, &first) == OS_OK && os_stat(b, &second) == OS_OK &&
           first.device == second.device && first.inode == second.inode;
}

typedef struct ListedEntry {
    struct ListedEntry *previous;
    DirEntry entry;
    char name[];
} ListedEntry;

// Some file systems give no type with the name.
static void find_entry_kind(DIR *folder, const struct dirent *found, DirEntry *entry)
{
    struct stat status;
    entry->is_link = found->d_type == DT_LNK ||
                     (found->d_type == DT_UNKNOWN &&
                      fstatat(dirfd(folder), found->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
                      S_ISLNK(status.st_mode));
    if (found->d_type == DT_REG || found->d_type == DT_DIR)
        entry->kind = found->d_type == DT_REG ? FILE_REGULAR : FILE_FOLDER;
    else if (fstatat(dirfd(folder), found->d_name, &status, 0) == 0)
        entry->kind = to_file_info(&status).kind;
}

// Always returns, even with no memory, since the caller has the folder to close.
static OsError read_entries(Arena *arena, DIR *folder, ListedEntry **last, size_t *count)
{
    for (;;) {
        errno = 0;
        const struct dirent *found = readdir(folder);
        if (!found)
            return errno ? last_error() : OS_OK;
        Str name = str_from(found->d_name);
        if (str_is(name, ".") || str_is(name, ".."))
            continue;
        ListedEntry *listed = arena_try_alloc(arena, sizeof *listed + name.len + 1);
        if (!listed)
            return ENOMEM;
        *listed = (ListedEntry){*last, {.name = {listed->name, name.len}}};
        memcpy(listed->name, name.ptr, name.len + 1);
        find_entry_kind(folder, found, &listed->entry);
        *last = listed;
        ++*count;
    }
}

static int compare_entries(const void *a, const void *b)
{
    return str_compare(((const DirEntry *)a)->name, ((const DirEntry *)b)->name);
}

OsError os_list_folder(Arena *arena, Str path, DirEntries *entries)
{
    NativePath native;
    *entries = (DirEntries){0};
    DIR *folder = to_native(path, native) ? opendir(native) : NULL;
    if (!folder)
        return last_error();
    ListedEntry *last = NULL;
    OsError error = read_entries(arena, folder, &last, &entries->capacity);
    closedir(folder);
    if (error == ENOMEM)
        arena_fail(arena);
    entries->items = arena_alloc_raw(arena, entries->capacity, sizeof *entries->items);
    for (; last; last = last->previous)
        entries->items[entries->count++] = last->entry;
    qsort(entries->items, entries->count, sizeof *entries->items, compare_entries);
    return error;
}

OsError os_real_path(Arena *arena, Str path, Str *real)
{
    NativePath native, resolved;
    if (!to_native(path, native) || !realpath(native, resolved))
        return last_error();
    *real = str_copy(arena, str_from(resolved));
    return OS_OK;
}

OsError os_open(Str path, OsFile *file)
{
    NativePath native;
    struct stat status;
    *file = (OsFile){.handle = -1};
    int descriptor = to_native(path, native) ? open(native, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1;
    if (descriptor < 0)
        return last_error();
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
        close(descriptor);
        return OS_NOT_A_FILE;
    }
    *file = (OsFile){descriptor, to_file_info(&status)};
    return OS_OK;
}

OsError os_read_at(const OsFile *file, uint64_t offset, void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count =
            pread((int)file->handle, (char *)data + done, size - done, (off_t)(offset + done));
        if (count == 0)
            return OS_TRUNCATED;
        if (count < 0 && errno != EINTR)
            return last_error();
        done += (size_t)MAX(count, 0);
    }
    return OS_OK;
}

void os_close(OsFile *file)
{
    if (file->handle >= 0)
        close((int)file->handle);
    file->handle = -1;
}

OsError os_read_file(Arena *arena, Str path, size_t limit, Str *content)
{
    OsFile file;
    *content = STR("");
    OsError error = os_open(path, &file);
    if (error)
        return error;
    size_t size = file.info.size;
    char *bytes = size <= limit ? arena_try_alloc(arena, size + 1) : NULL;
    error = bytes ? os_read_at(&file, 0, bytes, size) : size <= limit ? ENOMEM : OS_TOO_LARGE;
    os_close(&file);
    if (bytes && !error) {
        bytes[size] = '\0';
        *content = (Str){bytes, size};
    }
    return error;
}

static OsError write_all(int descriptor, Str content)
{
    while (content.len) {
        ssize_t count = write(descriptor, content.ptr, content.len);
        if (count < 0 && errno != EINTR)
            return last_error();
        content = str_skip(content, (size_t)MAX(count, 0));
    }
    return OS_OK;
}

static OsError write_whole(const char *path, int flags, StrList parts)
{
    int descriptor = open(path, O_WRONLY | O_CLOEXEC | flags, 0666);
    if (descriptor < 0)
        return last_error();
    OsError error = OS_OK;
    for (size_t i = 0; i < parts.count && !error; i++)
        error = write_all(descriptor, parts.items[i]);
    return close(descriptor) != 0 && !error ? last_error() : error;
}

// /dev/stdout is such a link when the output is redirected to a file, and must not be replaced.
static bool is_link_to_own_output(const char *path, const struct stat *target)
{
    struct stat link, stream;
    if (lstat(path, &link) != 0 || !S_ISLNK(link.st_mode))
        return false;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fstat(descriptor, &stream) == 0 && stream.st_dev == target->st_dev &&
            stream.st_ino == target->st_ino)
            return true;
    return false;
}

OsError os_write_file(Str path, Str content)
{
    NativePath native;
    struct stat status;
    if (!to_native(path, native))
        return last_error();
    if (stat(native, &status) == 0 &&
        (!S_ISREG(status.st_mode) || is_link_to_own_output(native, &status)))
        return write_whole(native, O_APPEND, (StrList){&content, 1});
    return os_replace_file(path, (StrList){&content, 1});
}

OsError os_replace_file(Str path, StrList parts)
{
    NativePath native;
    if (!to_native(path, native))
        return last_error();
    char temporary[PATH_MAX + 64];
    size_t slash = str_find_last_char(path, '/');
    snprintf(temporary, sizeof temporary, "%.*s.%x-%llx" OS_TEMPORARY_SUFFIX,
             slash == STR_NONE ? 0 : (int)slash + 1, native, (unsigned)gettid(),
             (unsigned long long)os_now_ns());
    OsError error = write_whole(temporary, O_CREAT | O_EXCL, parts);
    if (!error && rename(temporary, native) != 0)
        error = last_error();
    if (error)
        unlink(temporary);
    return error;
}

OsError os_open_to_append(Str path, OsFile *file)
{
    NativePath native;
    const int flags = O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC;
    *file = (OsFile){.handle = to_native(path, native) ? open(native, flags, 0666) : -1};
    return file->handle < 0 ? last_error() : OS_OK;
}

OsError os_append(const OsFile *file, Str content)
{
    return write_all((int)file->handle, content);
}

OsError os_make_folders(Str path)
{
    NativePath native;
    if (!to_native(path, native))
        return last_error();
    int made = mkdir(native, 0777);
    size_t slash = str_find_last_char(path, '/');
    if (made != 0 && errno == ENOENT && slash != STR_NONE && slash > 0) {
        OsError error = os_make_folders(str_slice(path, 0, slash));
        if (error)
            return error;
        made = mkdir(native, 0777);
    }
    if (made == 0)
        return OS_OK;
    OsError error = errno == EEXIST ? ENOTDIR : last_error();
    FileInfo info;
    return os_stat(path, &info) == OS_OK && info.kind == FILE_FOLDER ? OS_OK : error;
}

OsError os_rename(Str from, Str to)
{
    NativePath source, target;
    bool done = to_native(from, source) && to_native(to, target) && rename(source, target) == 0;
    return done ? OS_OK : last_error();
}

OsError os_remove(Str path)
{
    NativePath native;
    return to_native(path, native) && remove(native) == 0 ? OS_OK : last_error();
}

OsError os_lock(Str path, OsFile *lock)
{
    NativePath native;
    int descriptor =
        to_native(path, native) ? open(native, O_RDWR | O_CREAT | O_CLOEXEC, 0666) : -1;
    *lock = (OsFile){.handle = descriptor};
    if (descriptor < 0)
        return last_error();
    while (flock(descriptor, LOCK_EX) != 0) {
        if (errno != EINTR) {
            OsError error = last_error();
            os_close(lock);
            return error;
        }
    }
    struct stat status;
    if (fstat(descriptor, &status) == 0 && status.st_nlink > 0)
        return OS_OK;
    os_close(lock);
    return OS_NOT_FOUND;
}

void *os_alloc_huge(size_t *size)
{
    *size = (*size + OS_HUGE_PAGE - 1) / OS_HUGE_PAGE * OS_HUGE_PAGE;
    // Mapped, since aligned blocks fragment malloc's heap to several times their size.
    char *mapped = mmap(NULL, *size + OS_HUGE_PAGE, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED)
        return NULL;
    size_t before = -(uintptr_t)mapped % OS_HUGE_PAGE;
    if (before)
        munmap(mapped, before);
    munmap(mapped + before + *size, OS_HUGE_PAGE - before);
#ifdef MADV_HUGEPAGE
    madvise(mapped + before, *size, MADV_HUGEPAGE);
#endif
    return mapped + before;
}

void os_free_huge(void *memory, size_t size)
{
    munmap(memory, size);
}

void os_prefault(void *memory, size_t size)
{
#ifdef MADV_POPULATE_WRITE
    size_t before = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)memory - before, before + size, MADV_POPULATE_WRITE);
#else
    (void)memory, (void)size;
#endif
}

int os_processor_count(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? MAX(CPU_COUNT(&allowed), 1) : 1;
}

struct OsThread {
    pthread_t handle;
    void (*run)(void *);
    void *argument;
};

static void *enter_thread(void *argument)
{
    OsThread *thread = argument;
    thread->run(thread->argument);
    return NULL;
}

OsThread *os_thread_start(void (*run)(void *), void *argument)
{
    OsThread *thread = malloc(sizeof *thread);
    if (!thread)
        return NULL;
    *thread = (OsThread){.run = run, .argument = argument};
    if (pthread_create(&thread->handle, NULL, enter_thread, thread) == 0)
        return thread;
    free(thread);
    return NULL;
}

void os_thread_join(OsThread *thread)
{
    pthread_join(thread->handle, NULL);
    free(thread);
}

static int64_t read_clock(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return nanoseconds(time);
}

double os_seconds(void)
{
    return (double)read_clock(CLOCK_MONOTONIC) * 1e-9;
}

double os_cpu_seconds(void)
{
    return (double)read_clock(CLOCK_PROCESS_CPUTIME_ID) * 1e-9;
}

int64_t os_now_ns(void)
{
    return read_clock(CLOCK_REALTIME);
}

int64_t os_file_clock_ns(void)
{
    return read_clock(CLOCK_REALTIME_COARSE);
}

void os_sleep(double seconds)
{
    time_t whole = (time_t)seconds;
    nanosleep(&(struct timespec){whole, (long)((seconds - (double)whole) * 1e9)}, NULL);
}

const char *os_environment(const char *name)
{
    return getenv(name);
}

void os_set_environment(const char *name, const char *value)
{
    setenv(name, value, 1);
}

int os_terminal_width(int descriptor)
{
    struct winsize size;
    if (!isatty(descriptor))
        return 0;
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
}

void os_ignore_file_size_signal(void)
{
    signal(SIGXFSZ, SIG_IGN);
}

Str os_boot_id(Arena *arena)
{
    char id[36];
    OsFile file;
    bool is_known = os_open(STR("/proc/sys/kernel/random/boot_id"), &file) == OS_OK &&
                    os_read_at(&file, 0, id, sizeof id) == OS_OK;
    os_close(&file);
    return str_copy(arena, (Str){id, is_known ? sizeof id : 0});
}

static Str find_build_id(Str notes)
{
    while (notes.len >= sizeof(ElfW(Nhdr))) {
        const ElfW(Nhdr) *note = (const void *)notes.ptr;
        Str body = str_skip(notes, sizeof *note + ((note->n_namesz + 3) & ~3u));
        if (note->n_type == NT_GNU_BUILD_ID)
            return str_slice(body, 0, note->n_descsz);
        notes = str_skip(body, (note->n_descsz + 3) & ~3u);
    }
    return STR("");
}

// Stops at the program or library that holds this very function.
static int take_own_build_id(struct dl_phdr_info *object, size_t size, void *result)
{
    (void)size;
    bool is_ours = false;
    Str id = STR("");
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        uintptr_t start = object->dlpi_addr + segment->p_vaddr;
        is_ours |= (uintptr_t)take_own_build_id - start < segment->p_memsz;
        if (segment->p_type == PT_NOTE && !id.len) // NOLINTNEXTLINE(performance-no-int-to-ptr)
            id = find_build_id((Str){(const char *)start, segment->p_memsz});
    }
    if (is_ours)
        *(Str *)result = id;
    return is_ours;
}

Str os_build_id(void)
{
    Str id = STR("");
    dl_iterate_phdr(take_own_build_id, &id);
    return id;
}

void *os_library_open(const char *name)
{
    return dlopen(name, RTLD_NOW | RTLD_LOCAL);
}

OsFunction os_library_function(void *library, const char *name)
{
    union {
        void *object;
        OsFunction function;
    } symbol = {dlsym(library, name)};
    return symbol.function;
}
