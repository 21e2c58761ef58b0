// The binary form of what builds remember. A sealed record carries a checksum, so damage shows.
#pragma once

#include "base/hash.h"
#include "base/map.h"

void record_int(Buf *record, int64_t value);
void record_hash(Buf *record, Hash hash);
void record_str(Buf *record, Str text);

// For text that may recur, and must outlive `places`, which starts zeroed.
void record_shared_str(Buf *record, Map *places, Str text);

// Past the end, each of the functions that follow gives zero and sets `failed`.
typedef struct {
    Str whole, rest;
    bool failed;
} RecordReader;

int64_t take_int(RecordReader *reader);
Hash take_hash(RecordReader *reader);
Str take_str(RecordReader *reader); // NUL-terminated, and not copied
Str take_shared_str(RecordReader *reader);
size_t take_count(RecordReader *reader); // of items to come, so never more than the bytes left

// `purpose` goes into the checksum, so that a record cannot pass for another.
Str record_seal(Arena *arena, Hash purpose, Str payload);

// Takes one sealed record off the front of `bytes`. False if there is no whole, sound one.
bool record_unseal(Str *bytes, Hash purpose, RecordReader *payload);
