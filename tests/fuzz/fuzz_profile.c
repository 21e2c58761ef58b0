// A profile is refused with an error, or has a name that cannot leave the pack.
#include "build/profile.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    Diags diags = {.arena = &arena};
    Profile profile;
    bool is_read =
        profile_parse(&arena, &diags, STR("a.json"), (Str){(const char *)data, size}, &profile);
    if (is_read != (diags.error_count == 0) ||
        (is_read &&
         (!pack_path_is_inside(profile.name) || str_find_char(profile.name, '/') != STR_NONE)))
        abort();
    arena_free(&arena);
    return 0;
}
