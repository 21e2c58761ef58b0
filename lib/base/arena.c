#include "base/arena.h"

#include "base/os.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// Under AddressSanitizer the gaps between allocations are poisoned, so overruns are still caught.
#ifdef VMTC_SANITIZE
#include <sanitizer/asan_interface.h>
enum { RED_ZONE = 16 };
#else
#define ASAN_POISON_MEMORY_REGION(address, size)   ((void)(address), (void)(size))
#define ASAN_UNPOISON_MEMORY_REGION(address, size) ((void)(address), (void)(size))
enum { RED_ZONE = 0 };
#endif

enum { CHUNK_SIZE = 256 * 1024, ALIGNMENT = 16, LARGE = OS_HUGE_PAGE / 2 };

struct ArenaChunk {
    ArenaChunk *previous;
    size_t size;
    size_t held;      // by this chunk and those before it
    bool is_recycled; // it lies inside an earlier chunk
    alignas(ALIGNMENT) unsigned char bytes[];
};

static bool add_chunk(Arena *arena, size_t size)
{
    size_t held = arena->chunk ? arena->chunk->held : 0;
    ArenaChunk *chunk = arena->spare;
    if (chunk && size <= chunk->size) {
        arena->spare = NULL;
    } else {
        // An arena that has grown goes on in huge pages, which cost far fewer faults.
        size_t total =
            sizeof *chunk + MAX(size, held < OS_HUGE_PAGE / 4 ? CHUNK_SIZE : OS_HUGE_PAGE / 2);
        chunk = total < OS_HUGE_PAGE / 2 ? malloc(total) : os_alloc_huge(&total);
        if (!chunk)
            return false;
        *chunk = (ArenaChunk){.size = total - sizeof *chunk};
    }
    ASAN_POISON_MEMORY_REGION(chunk->bytes, chunk->size);
    chunk->previous = arena->chunk;
    chunk->held = held + chunk->size;
    arena->chunk = chunk;
    arena->used = 0;
    return true;
}

static void free_chunk(ArenaChunk *chunk)
{
    if (!chunk)
        return;
    size_t total = sizeof *chunk + chunk->size;
    ASAN_UNPOISON_MEMORY_REGION(chunk->bytes, chunk->size);
    if (total < OS_HUGE_PAGE / 2)
        free(chunk);
    else
        os_free_huge(chunk, total);
}

static void *take(Arena *arena, size_t size)
{
    if (size > SIZE_MAX / 2)
        return NULL;
    size_t padded = (size + RED_ZONE + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    bool fits = arena->chunk && padded <= arena->chunk->size - arena->used;
    if (!fits && !add_chunk(arena, padded))
        return NULL;
    void *memory = arena->chunk->bytes + arena->used;
    arena->used += padded;
    ASAN_UNPOISON_MEMORY_REGION(memory, size);
    return memory;
}

void *arena_try_alloc(Arena *arena, size_t size)
{
    enum { MOST_AHEAD = 64 << 20 }; // a damaged file may never fill what it asked for
    void *memory = take(arena, size);
    if (memory && size >= LARGE && !arena->chunk->is_recycled)
        os_prefault(memory, MIN(size, MOST_AHEAD));
    return memory;
}

void arena_fail(Arena *arena)
{
    if (arena->escape)
        longjmp(*arena->escape, 1);
    abort(); // only tests and tools get here: the library works inside worker_run
}

void *arena_alloc_raw(Arena *arena, size_t count, size_t size)
{
    size_t total;
    void *memory = __builtin_mul_overflow(count, size, &total) ? NULL : take(arena, total);
    if (!memory)
        arena_fail(arena);
    return memory;
}

void *arena_alloc(Arena *arena, size_t count, size_t size)
{
    return memset(arena_alloc_raw(arena, count, size), 0, count * size);
}

void *arena_copy(Arena *arena, const void *data, size_t size)
{
    void *copy = arena_alloc_raw(arena, 1, size);
    return size ? memcpy(copy, data, size) : copy;
}

void *arena_grow(Arena *arena, void *items, size_t count, size_t *capacity, size_t size)
{
    if (count == *capacity) {
        size_t doubled = MAX(count * 2, 8);
        void *moved = arena_alloc_raw(arena, doubled, size);
        items = count ? memcpy(moved, items, count * size) : moved;
        *capacity = doubled;
    }
    memset((char *)items + count * size, 0, size);
    return items;
}

void arena_recycle(Arena *arena, void *allocation, size_t size)
{
    if (size < LARGE)
        return;
    ArenaChunk *chunk = allocation;
    *chunk = (ArenaChunk){arena->chunk, (size - sizeof *chunk) / ALIGNMENT * ALIGNMENT,
                          arena->chunk->held, .is_recycled = true};
    ASAN_POISON_MEMORY_REGION(chunk->bytes, chunk->size);
    arena->chunk = chunk;
    arena->used = 0;
}

ArenaMark arena_mark(const Arena *arena)
{
    return (ArenaMark){arena->chunk, arena->used};
}

void arena_rewind(Arena *arena, ArenaMark mark)
{
    while (arena->chunk != mark.chunk) {
        ArenaChunk *chunk = arena->chunk;
        arena->chunk = chunk->previous;
        if (chunk->is_recycled)
            continue;
        if (chunk->size < OS_HUGE_PAGE && (!arena->spare || arena->spare->size < chunk->size)) {
            free_chunk(arena->spare);
            ASAN_POISON_MEMORY_REGION(chunk->bytes, chunk->size);
            arena->spare = chunk;
        } else {
            free_chunk(chunk);
        }
    }
    arena->used = mark.used;
    if (arena->chunk)
        ASAN_POISON_MEMORY_REGION(arena->chunk->bytes + mark.used, arena->chunk->size - mark.used);
}

void arena_free(Arena *arena)
{
    arena_rewind(arena, (ArenaMark){0});
    free_chunk(arena->spare);
    arena->spare = NULL;
}
