#include "texture/encode/astc.h"

#define ASTCENC_DYNAMIC_LIBRARY
#include <astcenc.h>

#include <new>

AstcEncoder *astc_encoder_create(AstcPreset preset, bool is_srgb, unsigned threads)
{
    astcenc_config config;
    if (astcenc_config_init(is_srgb ? ASTCENC_PRF_LDR_SRGB : ASTCENC_PRF_LDR, 4, 4, 1,
                            static_cast<float>(preset), ASTCENC_FLG_SELF_DECOMPRESS_ONLY,
                            &config) != ASTCENC_SUCCESS)
        return nullptr;
    try {
        astcenc_context *context = nullptr;
        astcenc_error error = astcenc_context_alloc(&config, threads, &context);
        return error == ASTCENC_SUCCESS ? context : nullptr;
    } catch (const std::bad_alloc &) {
        return nullptr;
    }
}

void astc_encoder_destroy(AstcEncoder *encoder)
{
    astcenc_context_free(encoder);
}

bool astc_encoder_run(AstcEncoder *encoder, unsigned thread, uint8_t *rgba, uint32_t width,
                      uint32_t height, uint8_t *blocks)
{
    void *slice = rgba;
    astcenc_image image = {width, height, 1, ASTCENC_TYPE_U8, &slice};
    const astcenc_swizzle swizzle = {ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};
    size_t size = (size_t{width} + 3) / 4 * ((size_t{height} + 3) / 4) * 16;
    return astcenc_compress_image(encoder, &image, &swizzle, blocks, size, thread) ==
           ASTCENC_SUCCESS;
}
