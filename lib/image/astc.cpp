#include "image/astc.h"

#define ASTCENC_DYNAMIC_LIBRARY // gives its functions the C names that the shared library has
#include <astcenc.h>

#include <new>

bool astc_decode_4x4(const uint8_t *blocks, size_t size, uint32_t width, uint32_t height,
                     uint8_t *rgba)
try {
    astcenc_config config;
    astcenc_context *context = nullptr;
    if (astcenc_config_init(ASTCENC_PRF_LDR, 4, 4, 1, ASTCENC_PRE_FASTEST,
                            ASTCENC_FLG_DECOMPRESS_ONLY, &config) != ASTCENC_SUCCESS ||
        astcenc_context_alloc(&config, 1, &context) != ASTCENC_SUCCESS)
        return false;
    void *slices[] = {rgba};
    astcenc_image image = {width, height, 1, ASTCENC_TYPE_U8, slices};
    const astcenc_swizzle swizzle = {ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};
    astcenc_error error = astcenc_decompress_image(context, blocks, size, &image, &swizzle, 0);
    astcenc_context_free(context);
    return error == ASTCENC_SUCCESS;
} catch (const std::bad_alloc &) {
    return false;
}
