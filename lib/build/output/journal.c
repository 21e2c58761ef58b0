#include "build/output/journal.h"

#include <string.h>

Hash journal_layout(void)
{
    return hash_str(STR("vmtc journal 1"));
}

Hash stamp_of(const FileInfo *info)
{
    uint64_t facts[] = {
        info->kind,   info->size,  (uint64_t)info->modified_ns, (uint64_t)info->changed_ns,
        info->device, info->inode,
    };
    return hash_bytes(facts, sizeof facts);
}

static void record_plain(Buf *record, const void *data, size_t size)
{
    record_str(record, (Str){data, size});
}

// For a struct with neither pointers nor padding.
static void take_plain(RecordReader *reader, void *data, size_t size)
{
    Str bytes = take_str(reader);
    reader->failed |= bytes.len != size;
    if (!reader->failed)
        memcpy(data, bytes.ptr, size);
}

static void record_file(Buf *record, const OutputFile *file)
{
    record_str(record, file->path);
    record_hash(record, file->key);
    record_hash(record, file->hash);
    record_int(record, (int64_t)file->size);
    record_hash(record, file->stamp);
}

static void take_file(RecordReader *reader, OutputFile *file)
{
    file->path = take_str(reader);
    file->key = take_hash(reader);
    file->hash = take_hash(reader);
    file->size = (uint64_t)take_int(reader);
    file->stamp = take_hash(reader);
    reader->failed |= !pack_path_is_inside(file->path);
}

static void record_input(Buf *record, Map *places, const VfsUse *input)
{
    record_shared_str(record, places, input->path);
    record_int(record, input->is_bare_root);
    record_int(record, input->info.kind);
    record_int(record, (int64_t)input->info.size);
    record_int(record, input->info.modified_ns);
    record_int(record, input->info.changed_ns);
    record_int(record, (int64_t)input->info.device);
    record_int(record, (int64_t)input->info.inode);
}

static int64_t take_below(RecordReader *reader, int64_t limit)
{
    int64_t value = take_int(reader);
    reader->failed |= value < 0 || value >= limit;
    return reader->failed ? 0 : value;
}

static void take_input(RecordReader *reader, VfsUse *input)
{
    input->path = take_shared_str(reader);
    input->is_bare_root = take_below(reader, 2);
    input->info.kind = (FileKind)take_below(reader, FILE_FOLDER + 1);
    input->info.size = (uint64_t)take_int(reader);
    input->info.modified_ns = take_int(reader);
    input->info.changed_ns = take_int(reader);
    input->info.device = (uint64_t)take_int(reader);
    input->info.inode = (uint64_t)take_int(reader);
}

static void record_diag(Buf *record, Map *places, const Diag *diag)
{
    record_int(record, diag->id);
    record_shared_str(record, places, diag->path);
    record_int(record, diag->line);
    record_int(record, diag->column);
    record_shared_str(record, places, diag->message);
    record_shared_str(record, places, diag->hint);
    record_shared_str(record, places, diag->excerpt);
    record_int(record, diag->mark_start);
    record_int(record, diag->mark_length);
}

static void take_diag(RecordReader *reader, Diag *diag)
{
    diag->id = (DiagId)take_below(reader, DIAG_COUNT);
    diag->path = take_shared_str(reader);
    diag->line = (uint32_t)take_int(reader);
    diag->column = (uint32_t)take_int(reader);
    diag->message = take_shared_str(reader);
    diag->hint = take_shared_str(reader);
    diag->excerpt = take_shared_str(reader);
    diag->mark_start = (uint32_t)take_int(reader);
    diag->mark_length = (uint32_t)take_int(reader);
}

Str journal_encode(Arena *arena, const Journal *journal)
{
    // About enough, so that a large one is seldom moved.
    Buf record = buf_with_room(
        arena, 128 * (journal->files.count + journal->inputs.count + journal->diags.list.count));
    Map places = {0};
    record_int(&record, (int64_t)journal->files.count);
    for (size_t i = 0; i < journal->files.count; i++)
        record_file(&record, &journal->files.items[i]);
    record_hash(&record, journal->tool);
    record_hash(&record, journal->boot);
    record_int(&record, (int64_t)journal->pictures.count);
    for (size_t i = 0; i < journal->pictures.count; i++)
        record_plain(&record, &journal->pictures.items[i], sizeof(KnownPicture));
    record_hash(&record, journal->request);
    record_plain(&record, &journal->summary, sizeof journal->summary);
    record_int(&record, (int64_t)journal->inputs.count);
    for (size_t i = 0; i < journal->inputs.count; i++)
        record_input(&record, &places, &journal->inputs.items[i]);
    record_int(&record, (int64_t)journal->diags.list.count);
    for (size_t i = 0; i < journal->diags.list.count; i++)
        record_diag(&record, &places, &journal->diags.list.items[i]);
    return record_seal(arena, journal_layout(), buf_str(&record));
}

static void take_files(Arena *arena, RecordReader *reader, OutputFiles *files)
{
    list_reserve(arena, files, take_count(reader));
    while (files->count < files->capacity && !reader->failed)
        take_file(reader, list_push(arena, files));
}

static void take_pictures(Arena *arena, RecordReader *reader, Journal *journal)
{
    list_reserve(arena, &journal->pictures, take_count(reader));
    while (journal->pictures.count < journal->pictures.capacity && !reader->failed)
        take_plain(reader, list_push(arena, &journal->pictures), sizeof(KnownPicture));
}

static void take_inputs(Arena *arena, RecordReader *reader, VfsUses *inputs)
{
    list_reserve(arena, inputs, take_count(reader));
    while (inputs->count < inputs->capacity && !reader->failed)
        take_input(reader, list_push(arena, inputs));
}

static void take_diags(Arena *arena, RecordReader *reader, Diags *diags)
{
    diags->arena = arena;
    list_reserve(arena, &diags->list, take_count(reader));
    while (diags->list.count < diags->list.capacity && !reader->failed) {
        Diag diag = {0};
        take_diag(reader, &diag);
        diags_add(diags, &diag);
    }
}

bool journal_decode(Arena *arena, Str bytes, Journal *journal)
{
    *journal = (Journal){0};
    RecordReader reader = {0};
    OutputFiles files = {0};
    if (!record_unseal(&bytes, journal_layout(), &reader))
        return false;
    take_files(arena, &reader, &files);
    if (reader.failed)
        return false;

    journal->tool = take_hash(&reader);
    journal->boot = take_hash(&reader);
    take_pictures(arena, &reader, journal);
    journal->request = take_hash(&reader);
    take_plain(&reader, &journal->summary, sizeof journal->summary);
    take_inputs(arena, &reader, &journal->inputs);
    take_diags(arena, &reader, &journal->diags);
    if (reader.failed) // another version of vmtc may have written it, and its files are still known
        *journal = (Journal){0};
    journal->files = files;
    return true;
}

Str log_entry(Arena *arena, const OutputFile *file)
{
    Buf record = {.arena = arena};
    record_file(&record, file);
    return record_seal(arena, journal_layout(), buf_str(&record));
}

size_t log_decode(Arena *arena, Str log, OutputFiles *files)
{
    size_t sound = 0;
    RecordReader reader = {0};
    for (Str rest = log; record_unseal(&rest, journal_layout(), &reader);
         sound = log.len - rest.len) {
        OutputFile file = {0};
        take_file(&reader, &file);
        if (reader.failed)
            break;
        *list_push(arena, files) = file;
    }
    return sound;
}
