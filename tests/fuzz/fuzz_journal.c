// A journal's checksum only finds accidents, so the input is sealed first, as a forger would do.
#include "build/output/journal.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    Str sealed = record_seal(&arena, journal_layout(), (Str){(const char *)data, size});
    Journal journal;
    if (journal_decode(&arena, sealed, &journal) &&
        !journal_decode(&arena, journal_encode(&arena, &journal), &journal))
        abort();
    log_decode(&arena, sealed, &journal.files);
    for (size_t i = 0; i < journal.files.count; i++)
        if (!pack_path_is_inside(journal.files.items[i].path))
            abort();
    arena_free(&arena);
    return 0;
}
