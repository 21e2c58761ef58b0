#include "build/output/record.h"

#include "base/bytes.h"

// Seven bits to a byte, the lowest first; the top bit says that more follow.
void record_int(Buf *record, int64_t value)
{
    uint8_t bytes[10];
    size_t count = 0;
    uint64_t rest = (uint64_t)value;
    for (; rest > 0x7F; rest >>= 7)
        bytes[count++] = (uint8_t)(rest | 0x80);
    bytes[count++] = (uint8_t)rest;
    buf_bytes(record, bytes, count);
}

void record_hash(Buf *record, Hash hash)
{
    store_u64(buf_extend(record, 8), hash.low);
    store_u64(buf_extend(record, 8), hash.high);
}

void record_str(Buf *record, Str text)
{
    record_int(record, (int64_t)text.len);
    buf_append(record, text);
    buf_char(record, '\0');
}

int64_t take_int(RecordReader *reader)
{
    uint64_t value = 0;
    for (int shift = 0; shift < 64 && reader->rest.len && !reader->failed; shift += 7) {
        uint8_t byte = (uint8_t)*reader->rest.ptr++;
        reader->rest.len--;
        value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte <= 0x7F)
            return (int64_t)value;
    }
    reader->failed = true;
    return 0;
}

Hash take_hash(RecordReader *reader)
{
    reader->failed |= reader->rest.len < sizeof(Hash);
    if (reader->failed)
        return (Hash){0};
    Hash hash = {load_u64(reader->rest.ptr), load_u64(reader->rest.ptr + 8)};
    reader->rest = str_skip(reader->rest, sizeof(Hash));
    return hash;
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

// 0 and the text, or how far back from here the text was first written.
void record_shared_str(Buf *record, Map *places, Str text)
{
    const size_t *place = map_get(places, text);
    record_int(record, place ? (int64_t)(record->len - *place) : 0);
    if (place)
        return;
    map_put(record->arena, places, text,
            arena_copy(record->arena, &record->len, sizeof record->len));
    record_str(record, text);
}

Str take_shared_str(RecordReader *reader)
{
    Str record = reader->whole;
    size_t here = record.len - reader->rest.len;
    uint64_t distance = (uint64_t)take_int(reader);
    if (distance == 0)
        return take_str(reader);
    RecordReader earlier = {.rest = str_skip(record, here - MIN(distance, here)),
                            .failed = distance > here};
    Str text = take_str(&earlier);
    reader->failed |= earlier.failed;
    return text;
}

Str record_seal(Arena *arena, Hash purpose, Str payload)
{
    Buf sealed = buf_with_room(arena, payload.len + 2 * sizeof(Hash));
    record_hash(&sealed, hash_more_str(purpose, payload));
    record_str(&sealed, payload);
    return (Str){sealed.ptr, sealed.len};
}

bool record_unseal(Str *bytes, Hash purpose, RecordReader *payload)
{
    RecordReader reader = {*bytes, *bytes};
    Hash checksum = take_hash(&reader);
    Str content = take_str(&reader);
    if (reader.failed || !hash_equal(checksum, hash_more_str(purpose, content)))
        return false;
    *bytes = reader.rest;
    *payload = (RecordReader){content, content};
    return true;
}
