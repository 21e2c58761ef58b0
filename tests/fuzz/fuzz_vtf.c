#include "fuzz_picture.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Str bytes = {(const char *)data, size};
    if (str_starts_with(bytes, STR("VTF")))
        fuzz_picture(bytes);
    return 0;
}
