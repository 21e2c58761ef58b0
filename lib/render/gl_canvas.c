#include "render/gl_canvas.h"

#include "image/color.h"

enum { BACKDROP_SQUARES = 11, ROWS_PER_READ = 32 };

static GLsizei samples_across(const Canvas *canvas)
{
    return (GLsizei)(canvas->width * canvas->samples);
}

static GLsizei samples_down(const Canvas *canvas)
{
    return (GLsizei)(canvas->height * canvas->samples);
}

bool canvas_open(Canvas *canvas, Diags *diags)
{
    GLsizei width = samples_across(canvas), height = samples_down(canvas);
    glGenTextures(1, &canvas->color);
    glBindTexture(GL_TEXTURE_2D, canvas->color);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
    glTexImage2D(GL_TEXTURE_2D, 0, canvas->is_float ? GL_RGBA32F : GL_RGBA16, width, height, 0,
                 GL_RGBA, canvas->is_float ? GL_FLOAT : GL_UNSIGNED_SHORT, NULL);
    glGenRenderbuffers(1, &canvas->depth);
    glBindRenderbuffer(GL_RENDERBUFFER, canvas->depth);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT32F, width, height);
    glGenFramebuffers(1, &canvas->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, canvas->color, 0);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, canvas->depth);
    glViewport(0, 0, width, height);
    bool is_complete = glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
    return (glGetError() == GL_NO_ERROR && is_complete) ||
           diag_file(diags, DIAG_DRAW_FAILED, STR(""), "the GL driver cannot make a %dx%d target",
                     width, height);
}

void canvas_close(Canvas *canvas)
{
    glDeleteFramebuffers(1, &canvas->framebuffer);
    glDeleteRenderbuffers(1, &canvas->depth);
    glDeleteTextures(1, &canvas->color);
}

// What an 8-bit target holds once it is cleared to `linear`.
static float held_value(const Canvas *canvas, float linear)
{
    uint8_t byte = srgb_byte_from_linear(linear);
    return canvas->is_linear ? srgb_byte_to_linear[byte] : byte / 255.0f;
}

static void fill(const Canvas *canvas, Vec3 color)
{
    glClearColor(held_value(canvas, color.x), held_value(canvas, color.y),
                 held_value(canvas, color.z), 1);
    glDepthMask(GL_TRUE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

void canvas_clear(const Canvas *canvas, Vec3 background, bool with_backdrop)
{
    static const Vec3 dark = {0.055f, 0.062f, 0.080f}, light = {0.150f, 0.160f, 0.185f};
    fill(canvas, with_backdrop ? dark : background);
    if (!with_backdrop)
        return;
    // In whole pixels and with equal margins, so that a canvas and its flipped copy agree.
    int width = (int)canvas->width, height = (int)canvas->height, samples = (int)canvas->samples;
    int side = MAX(width, height) / BACKDROP_SQUARES + 1;
    side += (height - side) % 2 != 0;
    glEnable(GL_SCISSOR_TEST);
    for (int square = 0; square < BACKDROP_SQUARES * BACKDROP_SQUARES; square += 2) {
        int column = square % BACKDROP_SQUARES - BACKDROP_SQUARES / 2;
        int row = square / BACKDROP_SQUARES - BACKDROP_SQUARES / 2;
        glScissor(((width - side) / 2 + column * side) * samples,
                  ((height - side) / 2 + row * side) * samples, side * samples, side * samples);
        fill(canvas, light);
    }
    glDisable(GL_SCISSOR_TEST);
}

// `first` is the index of the pixel's first sample in `band`.
static Vec3 mean_of_samples(const Canvas *canvas, const void *band, size_t first, size_t *nan_count)
{
    float sum[4] = {0}, count = (float)(canvas->samples * canvas->samples);
    for (size_t y = 0; y < canvas->samples; y++) {
        for (size_t x = 0; x < canvas->samples; x++) {
            size_t at = 4 * (first + y * (size_t)samples_across(canvas) + x);
            bool is_nan = false;
            for (size_t c = 0; c < 4; c++) {
                float value = canvas->is_float ? ((const float *)band)[at + c]
                                               : ((const uint16_t *)band)[at + c] / 65535.0f;
                is_nan |= isnan(value);
                sum[c] += value > 0 ? MIN(value, 1) : 0;
            }
            *nan_count += is_nan;
        }
    }
    return (Vec3){sum[0] / count, sum[1] / count, sum[2] / count};
}

static void resolve_row(const Canvas *canvas, const void *band, size_t first, uint8_t *out,
                        size_t *nan_count)
{
    uint8_t (*encode)(float) = canvas->is_linear ? srgb_byte_from_linear : byte_from_unit;
    Vec3 last = {0};
    uint32_t pixel = 0;
    for (size_t x = 0; x < canvas->width; x++) {
        Vec3 mean = mean_of_samples(canvas, band, first + x * canvas->samples, nan_count);
        if (x == 0 || !vec_equal(mean, last)) // much of a picture is background
            pixel = encode(mean.x) | encode(mean.y) << 8 | encode(mean.z) << 16 | 0xFF000000u;
        last = mean;
        store_u32(out + 4 * x, pixel);
    }
}

bool canvas_read(const Canvas *canvas, Arena *arena, Diags *diags, Surface *picture,
                 size_t *nan_count)
{
    size_t width = canvas->width, height = canvas->height, samples = canvas->samples;
    *picture = (Surface){PIXEL_RGBA8, canvas->width, canvas->height,
                         arena_try_alloc(arena, width * height * 4)};
    void *band =
        arena_try_alloc(arena, width * samples * samples * ROWS_PER_READ * sizeof(float[4]));
    if (!picture->data || !band)
        return diag_file(diags, DIAG_OUT_OF_MEMORY, STR(""), "no memory for the picture");
    for (size_t row = 0; row < height; row++) { // from the bottom, as GL counts
        size_t row_in_band = row % ROWS_PER_READ;
        if (row_in_band == 0)
            glReadPixels(0, (GLint)(row * samples), samples_across(canvas),
                         (GLsizei)(MIN(height - row, ROWS_PER_READ) * samples), GL_RGBA,
                         canvas->is_float ? GL_FLOAT : GL_UNSIGNED_SHORT, band);
        resolve_row(canvas, band, row_in_band * width * samples * samples,
                    picture->data + (height - 1 - row) * width * 4, nan_count);
    }
    return gl_succeeded(diags, STR(""), "read the picture back");
}
