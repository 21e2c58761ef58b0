// Region allocation: many allocations, one free. An arena belongs to one thread at a time.
#pragma once

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct ArenaChunk ArenaChunk;

// A zeroed Arena is ready for use.
typedef struct Arena {
    ArenaChunk *chunk;
    ArenaChunk *spare; // kept by arena_rewind, so that a loop of jobs does not call malloc
    size_t used;
    jmp_buf *escape; // where arena_alloc goes when memory runs out; see worker_run
} Arena;

typedef struct {
    ArenaChunk *chunk;
    size_t used;
} ArenaMark;

// Uninitialised memory, or NULL. For sizes that input decides: whole files and pixels.
void *arena_try_alloc(Arena *arena, size_t size);

// Zeroed memory for `count` items. Never NULL: on failure it leaves through `escape`.
void *arena_alloc(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));

// The same, uninitialised.
void *arena_alloc_raw(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));

// Leaves through `escape`, as a failed arena_alloc does.
void arena_fail(Arena *arena) __attribute__((noreturn));

void *arena_copy(Arena *arena, const void *data, size_t size) __attribute__((returns_nonnull));

#define arena_new(arena, Type)          ((Type *)arena_alloc((arena), 1, sizeof(Type)))
#define arena_array(arena, Type, count) ((Type *)arena_alloc((arena), (count), sizeof(Type)))

// Lets later allocations use the room of one from this arena that is no longer needed. That spares
// the page faults of a large one, and is not worth it for a small one, which is left alone.
void arena_recycle(Arena *arena, void *allocation, size_t size);

ArenaMark arena_mark(const Arena *arena);
void arena_rewind(Arena *arena, ArenaMark mark);
void arena_free(Arena *arena);

// A growable array. Zeroed is empty; growing moves the items.
#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count, capacity;                                                                    \
    }

// Appends a zeroed item and gives its address.
#define list_push(arena, list)                                                                     \
    ((list)->items = arena_grow((arena), (list)->items, (list)->count, &(list)->capacity,          \
                                sizeof *(list)->items),                                            \
     &(list)->items[(list)->count++])

// Gives an empty list room for `room` items, so that their addresses hold while it is filled.
#define list_reserve(arena, list, room)                                                            \
    ((list)->capacity = (room),                                                                    \
     (list)->items = arena_alloc_raw((arena), (list)->capacity, sizeof *(list)->items))

void *arena_grow(Arena *arena, void *items, size_t count, size_t *capacity, size_t size)
    __attribute__((returns_nonnull));

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b)       ((a) < (b) ? (a) : (b))
#define MAX(a, b)       ((a) > (b) ? (a) : (b))
