#include "build/output/record.h"

#include "base/bytes.h"

void record_int(Buf *record, int64_t value)
{
    store_u64(buf_extend(record, 8), (uint64_t)value);
}

void record_hash(Buf *record, Hash hash)
{
    record_int(record, (int64_t)hash.low);
    record_int(record, (int64_t)hash.high);
}

void record_str(Buf *record, Str text)
{
    record_int(record, (int64_t)text.len);
    buf_append(record, text);
    buf_char(record, '\0');
}

int64_t take_int(RecordReader *reader)
{
    reader->failed |= reader->rest.len < 8;
    if (reader->failed)
        return 0;
    uint64_t value = load_u64(reader->rest.ptr);
    reader->rest = str_skip(reader->rest, 8);
    return (int64_t)value;
}

Hash take_hash(RecordReader *reader)
{
    uint64_t low = (uint64_t)take_int(reader);
    return (Hash){low, (uint64_t)take_int(reader)};
}

size_t take_count(RecordReader *reader)
{
    uint64_t count = (uint64_t)take_int(reader);
    reader->failed |= count > reader->rest.len;
    return reader->failed ? 0 : count;
}

Str take_str(RecordReader *reader)
{
    size_t length = take_count(reader);
    if (reader->failed || length == reader->rest.len || reader->rest.ptr[length] != '\0') {
        reader->failed = true;
        return STR("");
    }
    Str text = str_slice(reader->rest, 0, length);
    reader->rest = str_skip(reader->rest, length + 1);
    return text;
}

Str record_seal(Arena *arena, Hash purpose, Str payload)
{
    Buf sealed = {.arena = arena};
    record_hash(&sealed, hash_more_str(purpose, payload));
    record_str(&sealed, payload);
    return (Str){sealed.ptr, sealed.len};
}

bool record_unseal(Str *bytes, Hash purpose, Str *payload)
{
    RecordReader reader = {*bytes};
    Hash checksum = take_hash(&reader);
    *payload = take_str(&reader);
    if (reader.failed || !hash_equal(checksum, hash_more_str(purpose, *payload)))
        return false;
    *bytes = reader.rest;
    return true;
}
