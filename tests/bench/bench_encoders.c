// Our block encoders against stb_dxt, on one core:
//
//   bench_encoders [--quality fast|default|best] [--instructions baseline|avx2|avx512] PICTURE...
//
// A picture's name says what it is for: colour_*, alpha_* or normal_*. Speed is megapixels per CPU
// second, from each picture's best run. Quality is the mean of the pictures' PSNRs. The exit status
// is 1 if a target is missed; the targets are for the default quality and AVX2.
#include "base/bytes.h"
#include "base/os.h"
#include "image/decode.h"
#include "texture/encode/encode.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <stb_image.h>

// Compiled here with our flags, which makes it faster than the distribution's library.
#define STB_DXT_STATIC
#define STB_DXT_IMPLEMENTATION
#include <stb_dxt.h>

enum { RUNS = 7 };

typedef struct {
    const char *kind; // how its pictures' names begin
    PixelFormat format, peer_format;
    int channels;    // that count towards the PSNR
    int peer_mode;   // stb_dxt's, for quality. Speed is always against its normal mode
    double speed_up; // the least that is wanted
    double gain;     // in dB over the peer, or 0
    double psnr;     // the least that is wanted where there is no peer, or 0
} Row;

static const Row rows[] = {
    {"colour", PIXEL_BC1, PIXEL_BC1, 3, STB_DXT_HIGHQUAL, .speed_up = 6, .gain = 0.15},
    {"alpha", PIXEL_BC3, PIXEL_BC3, 4, STB_DXT_NORMAL, .speed_up = 5, .gain = 0.4},
    {"colour", PIXEL_BC4, PIXEL_BC4, 1, STB_DXT_NORMAL, .speed_up = 3.5, .gain = 0.8},
    {"normal", PIXEL_BC5, PIXEL_BC5, 2, STB_DXT_NORMAL, .speed_up = 3.5, .gain = 0.8},
    {"colour", PIXEL_BC7, PIXEL_BC1, 3, STB_DXT_NORMAL, .speed_up = 0.75, .psnr = 43.55},
    {"normal", PIXEL_BC7, PIXEL_BC1, 3, STB_DXT_NORMAL, .speed_up = 0.75},
    {"alpha", PIXEL_BC7, PIXEL_BC1, 4, STB_DXT_NORMAL, .speed_up = 0.5, .psnr = 41.5},
};

typedef struct {
    Worker *worker;
    EncodeOptions options;
    char **paths;
    int path_count;
} Bench;

typedef struct {
    double seconds, psnr;
} Score;

static void stb_block(uint8_t *block, const uint8_t texels[64], PixelFormat format, int mode)
{
    uint8_t channels[32];
    if (format == PIXEL_BC4) {
        for (size_t i = 0; i < 16; i++)
            channels[i] = texels[4 * i];
        stb_compress_bc4_block(block, channels);
    } else if (format == PIXEL_BC5) {
        for (size_t i = 0; i < 16; i++)
            memcpy(channels + 2 * i, texels + 4 * i, 2);
        stb_compress_bc5_block(block, channels);
    } else {
        stb_compress_dxt_block(block, texels, format == PIXEL_BC3, mode);
    }
}

static void stb_encode(const Surface *picture, const Surface *blocks, int mode)
{
    uint8_t *block = blocks->data;
    size_t block_size = pixels_size(blocks->format, 4, 4), width = picture->width;
    for (size_t y = 0; y < picture->height; y += 4) {
        for (size_t x = 0; x < width; x += 4, block += block_size) {
            uint8_t texels[64];
            for (size_t row = 0; row < 4; row++)
                memcpy(texels + 16 * row, picture->data + 4 * ((y + row) * width + x), 16);
            stb_block(block, texels, blocks->format, mode);
        }
    }
}

// Published figures for BC1 to BC5 round the mixed values, which lib/image rounds down.
static int mix(int first, int second, int index, int last)
{
    int step = index == 0 ? 0 : index == 1 ? last : index - 1;
    return (first * (last - step) + second * step + last / 2) / last;
}

static int rounded_bc1(const uint8_t *block, size_t texel, int channel)
{
    int bits = channel == 1 ? 6 : 5, shift = (const int[]){11, 5, 0}[channel], ends[2];
    for (size_t end = 0; end < 2; end++) {
        int code = load_u16(block + 2 * end) >> shift & ((1 << bits) - 1);
        ends[end] = code << (8 - bits) | code >> (2 * bits - 8);
    }
    int index = (int)(load_u32(block + 4) >> 2 * texel & 3);
    return mix(ends[0], ends[1], index, load_u16(block) >= load_u16(block + 2) ? 3 : 2);
}

static int rounded_bc4(const uint8_t *block, size_t texel)
{
    int index = (int)(load_u64(block) >> (16 + 3 * texel) & 7);
    if (block[0] > block[1])
        return mix(block[0], block[1], index, 7);
    return index >= 6 ? (index - 6) * 255 : mix(block[0], block[1], index, 5);
}

static int rounded_value(const Surface *blocks, size_t x, size_t y, int channel)
{
    size_t texel = y % 4 * 4 + x % 4, number = y / 4 * (blocks->width / 4) + x / 4;
    const uint8_t *block = blocks->data + number * pixels_size(blocks->format, 4, 4);
    if (blocks->format == PIXEL_BC1)
        return channel < 3 ? rounded_bc1(block, texel, channel) : 255;
    if (blocks->format == PIXEL_BC3)
        return channel < 3 ? rounded_bc1(block + 8, texel, channel) : rounded_bc4(block, texel);
    return rounded_bc4(block + 8 * channel, texel);
}

static double psnr(Arena *arena, const Surface *picture, const Surface *blocks, int channels)
{
    size_t texels = (size_t)picture->width * picture->height;
    uint8_t *decoded = arena_array(arena, uint8_t, 4 * texels);
    if (blocks->format == PIXEL_BC7 && !surface_to_rgba8(blocks, decoded))
        return NAN;
    double squares = 0;
    for (size_t i = 0; i < texels; i++) {
        for (int c = 0; c < channels; c++) {
            int value = blocks->format == PIXEL_BC7
                            ? decoded[4 * i + c]
                            : rounded_value(blocks, i % picture->width, i / picture->width, c);
            int miss = value - picture->data[4 * i + c];
            squares += miss * miss;
        }
    }
    return 10 * log10(255.0 * 255 * (double)texels * channels / fmax(squares, 1));
}

static Surface blocks_for(Arena *arena, const Surface *picture, PixelFormat format)
{
    size_t size = pixels_size(format, picture->width, picture->height);
    return (Surface){format, picture->width, picture->height, arena_array(arena, uint8_t, size)};
}

// The two take turns, so that they meet the same noise.
static void race(const Bench *bench, const Row *row, const Surface *picture, Score *ours,
                 Score *peers)
{
    Arena *arena = bench->worker->scratch;
    Surface our_blocks = blocks_for(arena, picture, row->format);
    Surface peer_blocks = blocks_for(arena, picture, row->peer_format);
    double our_best = INFINITY, peer_best = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        double start = os_cpu_seconds();
        encode_surface(bench->worker, picture, &our_blocks, bench->options);
        double middle = os_cpu_seconds();
        stb_encode(picture, &peer_blocks, STB_DXT_NORMAL);
        peer_best = fmin(peer_best, os_cpu_seconds() - middle);
        our_best = fmin(our_best, middle - start);
    }
    stb_encode(picture, &peer_blocks, row->peer_mode);
    ours->seconds += our_best;
    peers->seconds += peer_best;
    ours->psnr += psnr(arena, picture, &our_blocks, row->channels);
    peers->psnr += psnr(arena, picture, &peer_blocks, row->channels);
}

static Surface load_picture(const char *path)
{
    int width, height, channels;
    uint8_t *pixels = stbi_load(path, &width, &height, &channels, 4);
    if (!pixels || width % 4 || height % 4) {
        fprintf(stderr, "%s is not a picture whose sides are multiples of 4\n", path);
        exit(2);
    }
    return (Surface){PIXEL_RGBA8, (uint32_t)width, (uint32_t)height, pixels};
}

// Prints a line of the table, and tells whether its targets are met.
static bool run_row(const Bench *bench, const Row *row)
{
    Score ours = {0}, peers = {0};
    double megapixels = 0;
    int count = 0;
    for (int i = 0; i < bench->path_count; i++) {
        const char *slash = strrchr(bench->paths[i], '/');
        if (strncmp(slash ? slash + 1 : bench->paths[i], row->kind, strlen(row->kind)) != 0)
            continue;
        Surface picture = load_picture(bench->paths[i]);
        ArenaMark mark = arena_mark(bench->worker->scratch);
        race(bench, row, &picture, &ours, &peers);
        arena_rewind(bench->worker->scratch, mark);
        stbi_image_free(picture.data);
        megapixels += picture.width * 1e-6 * picture.height;
        count++;
    }
    if (count == 0)
        return true;

    double speed_up = peers.seconds / ours.seconds, quality = ours.psnr / count;
    double wanted = row->gain > 0 ? peers.psnr / count + row->gain : row->psnr;
    bool is_met = speed_up >= row->speed_up && quality >= wanted;
    printf("%-6s %-7s %7.1f %7.1f %6.2f %6.2f   %6.2f %6.2f %6.2f  %s\n",
           pixel_formats[row->format].name, row->kind, megapixels / ours.seconds,
           megapixels / peers.seconds, speed_up, row->speed_up, quality,
           row->gain > 0 ? peers.psnr / count : 0, wanted, is_met ? "met" : "MISSED");
    return is_met;
}

static int find_name(const char *const *names, int count, const char *name)
{
    for (int i = 0; i < count; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    fprintf(stderr, "unknown word \"%s\"\n", name);
    exit(2);
}

int main(int argc, char **argv)
{
    static const char *const options[] = {"--quality", "--instructions"};
    static const char *const qualities[QUALITY_COUNT] = {"default", "fast", "best"};
    static const char *const sets[INSTRUCTIONS_COUNT] = {"widest", "baseline", "avx2", "avx512"};
    Bench bench = {
        .options.instructions = INSTRUCTIONS_AVX2, .paths = argv + 1, .path_count = argc - 1};
    for (; bench.path_count >= 2 && bench.paths[0][0] == '-'; bench.path_count -= 2) {
        if (find_name(options, COUNT_OF(options), bench.paths[0]) == 0)
            bench.options.quality = find_name(qualities, QUALITY_COUNT, bench.paths[1]);
        else
            bench.options.instructions = find_name(sets, INSTRUCTIONS_COUNT, bench.paths[1]);
        bench.paths += 2;
    }
    if (bench.path_count == 0 || !processor_has(bench.options.instructions)) {
        fprintf(stderr, "give some pictures, and --instructions that this processor has\n");
        return 2;
    }
    bench.worker = pool_create(1);
    if (!bench.worker)
        return 2;

    printf("%s quality, %s\n", qualities[bench.options.quality], sets[bench.options.instructions]);
    puts("format kind       MP/s     stb  ratio wanted       dB    stb wanted");
    bool all_met = true;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        all_met &= run_row(&bench, &rows[i]);
    pool_destroy(bench.worker);
    return all_met ? 0 : 1;
}
