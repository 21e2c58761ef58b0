// Every call to the operating system. A port to another system replaces os_posix.c.
#pragma once

#include "base/str.h"

// 0 is success, the named values are ours, and any other is the system's own code.
typedef int OsError;
enum { OS_OK = 0, OS_NOT_FOUND = -1, OS_TOO_LARGE = -2, OS_NOT_A_FILE = -3, OS_TRUNCATED = -4 };

Str os_error_text(Arena *arena, OsError error);

// Files. Paths need no terminator, and an empty path is the working folder.

typedef enum { FILE_OTHER, FILE_REGULAR, FILE_FOLDER } FileKind;

typedef struct {
    FileKind kind;
    uint64_t size;
    int64_t modified_ns, changed_ns; // of the content, and of anything about the file
    uint64_t device, inode;
} FileInfo;

typedef struct {
    Str name;
    FileKind kind; // of what a link points to
    bool is_link;
} DirEntry;

typedef LIST(DirEntry) DirEntries;

typedef struct {
    intptr_t handle;
    FileInfo info;
} OsFile;

OsError os_stat(Str path, FileInfo *info);
FileKind os_kind_unfollowed(Str path); // FILE_OTHER for a link, or if nothing is there
bool os_same_file(Str a, Str b);       // both exist, and are one file
OsError os_list_folder(Arena *arena, Str path, DirEntries *entries); // sorted by name
OsError os_real_path(Arena *arena, Str path, Str *real);

// Regular files only, so that a pipe or a device cannot hang a build.
OsError os_open(Str path, OsFile *file);
OsError os_read_at(const OsFile *file, uint64_t offset, void *data, size_t size); // thread-safe
void os_close(OsFile *file);

// The content is NUL-terminated. A file longer than `limit` is refused unread.
OsError os_read_file(Arena *arena, Str path, size_t limit, Str *content);

// Writes beside `path` under a name that ends in OS_TEMPORARY_SUFFIX, then renames, so a reader
// sees the old file or the new one. A device or a pipe, such as /dev/stdout, is written directly.
#define OS_TEMPORARY_SUFFIX ".vmtc-tmp"
OsError os_write_file(Str path, Str content);
OsError os_replace_file(Str path, StrList parts); // the same, whatever `path` is now

// Creates the file if need be. Any thread may append, and each content stays in one piece.
OsError os_open_to_append(Str path, OsFile *file);
OsError os_append(const OsFile *file, Str content);

OsError os_make_folders(Str path);
OsError os_rename(Str from, Str to);
OsError os_remove(Str path); // a file or an empty folder

// Waits for an exclusive lock on a file, creating it. os_close, or the process's end, releases it.
// The holder may remove the file; those who were waiting then get OS_NOT_FOUND.
OsError os_lock(Str path, OsFile *lock);

// Memory.

// Like malloc, but asks for huge pages, and rounds `size` up to whole ones. Faulting in a picture's
// memory by small pages can take longer than decoding it.
enum { OS_HUGE_PAGE = 2 * 1024 * 1024 };
void *os_alloc_huge(size_t *size);
void os_free_huge(void *memory, size_t size);

// For memory that is about to be filled: takes its page faults in one go, which is cheaper.
void os_prefault(void *memory, size_t size);

// Threads.

typedef struct OsThread OsThread;

int os_processor_count(void);
OsThread *os_thread_start(void (*run)(void *), void *argument); // NULL on failure
void os_thread_join(OsThread *thread);

// The process.

double os_seconds(void);        // a steady clock
double os_cpu_seconds(void);    // used by all threads
int64_t os_now_ns(void);        // the clock of FileInfo
int64_t os_file_clock_ns(void); // its last tick: no change from now on gets an earlier time
void os_sleep(double seconds);
const char *os_environment(const char *name);
void os_set_environment(const char *name, const char *value);
int os_terminal_width(int descriptor); // 0 if it is not a terminal
void os_ignore_file_size_signal(void); // so that a quota shows as a write error

// Text that differs each time the machine is started; empty if the system does not say.
Str os_boot_id(Arena *arena);

// Bytes that differ between any two builds of vmtc; empty if the linker left none.
Str os_build_id(void);

// Shared libraries that only some commands need. They stay loaded.
typedef void (*OsFunction)(void);
void *os_library_open(const char *name);
OsFunction os_library_function(void *library, const char *name);
