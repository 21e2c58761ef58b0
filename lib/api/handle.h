// What is behind a vmtc_pack, and how a call through vmtc.h runs.
#pragma once

#include "base/worker.h"
#include "pack/pack.h"
#include "vmtc.h"

// Public and private enumerations are converted by casts, which these lines keep honest.
#define ASSERT_SAME(public, private) _Static_assert((int)(public) == (int)(private), #public)

struct vmtc_pack {
    Worker *worker;  // of a pool of one, whose `keep` arena holds what is handed out
    Worker *builder; // of the pool that compiled a pack in memory, and so holds it
    Arena last_read; // for vmtc_read

    const Pack *pack; // never NULL, but may be empty
    vmtc_target *targets;
    LIST(const vmtc_diagnostic *) diagnostics;
    Map files;    // of PackFile, by path
    Map damaged;  // the files that have been reported, by path
    Map shaders;  // the bytes of those that have been read, by path
    Map blocks;   // of vmtc_block, by name
    Map variants; // that have been found
};

// The body of a public function. What it adds to `diags` is published when it returns.
typedef vmtc_status Call(vmtc_pack *handle, Diags *diags, void *context);

// Runs a call as a job, so that lack of memory is a status and scratch memory is given back.
vmtc_status handle_call(vmtc_pack *handle, Call *call, void *context);

// Makes an empty handle, and runs `call` on it.
vmtc_status handle_create(vmtc_pack **handle, Call *call, void *context);

// Makes `pack` the handle's content. False if it is NULL.
bool handle_adopt(vmtc_pack *handle, const Pack *pack);

void handle_publish(vmtc_pack *handle, const Diags *diags);

// pack_read, but a file is reported only once, so that a call in every frame uses no more memory.
bool handle_read(vmtc_pack *handle, Arena *arena, Diags *diags, const PackFile *file, Str *content);

// Copies a caller's struct that starts with its size, and zeroes the fields that it lacks. False if
// it is smaller than in the first release, or sets a field that this release does not know.
bool copy_sized(void *copy, size_t size, const void *given, size_t first_size);

// For `first_size`: the size that a struct had when `last` was its last field. Such a struct must
// not end in padding, where an older program would leave junk for a newer field to read.
#define SIZE_UP_TO(Type, last) (offsetof(Type, last) + sizeof((Type){0}.last))
