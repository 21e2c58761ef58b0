// Mesa, which we did not write, must decode every block format as we do. The test has a
// context of its own because the renderer falls back on our decoders.
#define _POSIX_C_SOURCE 200809L // NOLINT(bugprone-reserved-identifier)

#include "image/decode.h"
#include "support/test.h"
#include "texture/encode/encode.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>

#include <math.h>
#include <stdlib.h>

enum { SIDE = 128, VALUES = SIDE * SIDE * 4 };

typedef struct {
    PixelFormat format;
    GLenum gl_format;
    bool has_encoder;
    float tolerance; // out of 255. ASTC decodes to 16 bits, which may be narrowed either way
} BlockFormat;

static const BlockFormat formats[] = {
    {PIXEL_BC1, GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, true},
    {PIXEL_BC2, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, false},
    {PIXEL_BC3, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, true},
    {PIXEL_BC4, GL_COMPRESSED_RED_RGTC1, true},
    {PIXEL_BC5, GL_COMPRESSED_RG_RGTC2, true},
    {PIXEL_BC6H, GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, false},
    {PIXEL_BC7, GL_COMPRESSED_RGBA_BPTC_UNORM, true},
    {PIXEL_ASTC_4X4, GL_COMPRESSED_RGBA_ASTC_4x4_KHR, true, .tolerance = 1},
};

// Softpipe has Mesa's exact decoders. Llvmpipe mixes with 8-bit weights, and is up to 2/255 off.
// The context stays until the test's process ends: unloading the driver would look like a leak.
static void open_gl(void)
{
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    setenv("GALLIUM_DRIVER", "softpipe", 1);
    static const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
                                     EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    ck_assert(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    ck_assert(context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
}

static Surface random_surface(PixelFormat format, uint64_t seed)
{
    size_t size = pixels_size(format, SIDE, SIDE);
    Surface surface = {format, SIDE, SIDE, arena_array(fixture.arena, uint8_t, size)};
    for (size_t i = 0; i < size; i++)
        surface.data[i] = (uint8_t)random_next(&seed);
    return surface;
}

// A ramp under noise that grows from none at the left. The upper half is opaque.
static Surface varied_picture(void)
{
    Surface picture = random_surface(PIXEL_RGBA8, 1);
    for (int i = 0; i < VALUES; i++) {
        int x = i / 4 % SIDE, y = i / 4 / SIDE;
        int value = y / 4 * (i % 4 + 5) + (picture.data[i] - 128) * x * x / (SIDE * SIDE);
        picture.data[i] = i % 4 == 3 && y < SIDE / 2 ? 255 : (uint8_t)MIN(MAX(value, 0), 255);
    }
    return picture;
}

static void assert_driver_agrees(const BlockFormat *format, const Surface *blocks)
{
    float *ours = arena_array(fixture.arena, float, VALUES);
    float *drivers = arena_array(fixture.arena, float, VALUES);
    ck_assert(surface_to_float(blocks, ours));
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format->gl_format, SIDE, SIDE, 0,
                           (GLsizei)surface_size(blocks), blocks->data);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, drivers);
    ck_assert_uint_eq(glGetError(), GL_NO_ERROR);
    for (int i = 0; i < VALUES; i++)
        if (!(fabsf(ours[i] - drivers[i]) * 255 <= format->tolerance + 0.001f))
            ck_abort_msg("%s, texel %d, channel %d: we give %g, and the driver %g",
                         pixel_formats[format->format].name, i / 4, i % 4, ours[i], drivers[i]);
}

START_TEST(the_driver_decodes_what_we_encode)
{
    open_gl();
    Surface picture = varied_picture();
    for (const BlockFormat *f = formats; f < formats + COUNT_OF(formats); f++) {
        for (Quality q = 0; f->has_encoder && q < QUALITY_COUNT; q++) {
            Surface blocks = random_surface(f->format, 2);
            EncodeOptions options = {.quality = q, .has_one_bit_alpha = true};
            ck_assert(encode_surface(fixture.worker, &picture, &blocks, options));
            assert_driver_agrees(f, &blocks);
        }
    }
}
END_TEST

// Random ASTC blocks are left out, as nearly all are illegal.
START_TEST(the_driver_decodes_random_blocks_as_we_do)
{
    open_gl();
    for (const BlockFormat *f = formats; f->format != PIXEL_ASTC_4X4; f++) {
        for (uint64_t seed = 0; seed < 8; seed++) {
            Surface blocks = random_surface(f->format, seed);
            assert_driver_agrees(f, &blocks);
        }
    }
}
END_TEST

TEST_MAIN(the_driver_decodes_what_we_encode, the_driver_decodes_random_blocks_as_we_do)
