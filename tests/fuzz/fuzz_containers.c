// KTX2, DDS, PSD, and the PNGs that we decode ourselves.
#include "base/bytes.h"
#include "fuzz_picture.h"
#include "image/png.h"

#include <libdeflate.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// A mutated chunk would seldom get past its checksum.
static void mend_checksums(uint8_t *png, size_t size)
{
    for (size_t at = PNG_SIGNATURE_SIZE; at + PNG_CHUNK_OVERHEAD <= size;) {
        size_t length = load_u32_big(png + at);
        if (length > size - at - PNG_CHUNK_OVERHEAD)
            return;
        uint32_t sum = __builtin_bswap32(libdeflate_crc32(0, png + at + 4, 4 + length));
        memcpy(png + at + 8 + length, &sum, sizeof sum);
        at += PNG_CHUNK_OVERHEAD + length;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { AT_DEPTH = 24, AT_INTERLACE = 28 };
    Str bytes = {(const char *)data, size};
    if (str_starts_with(bytes, STR("\xABKTX")) || str_starts_with(bytes, STR("DDS ")) ||
        str_starts_with(bytes, STR("8BPS"))) {
        fuzz_picture(bytes);
    } else if (str_starts_with(bytes, STR(PNG_SIGNATURE)) && size > AT_INTERLACE &&
               data[AT_DEPTH] == 8 && !data[AT_INTERLACE]) {
        Arena arena = {0};
        uint8_t *png = arena_copy(&arena, data, size);
        mend_checksums(png, size);
        fuzz_picture((Str){(const char *)png, size});
        arena_free(&arena);
    }
    return 0;
}
