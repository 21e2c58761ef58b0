// Chooses a kernel, and feeds it a picture's blocks.
#include "texture/encode/encode.h"

#include "texture/encode/astc.h"
#include "texture/encode/kernel.h"

#include <stdatomic.h>
#include <string.h>

enum { SIDE = 4, TEXEL_BYTES = 4, BLOCK_ROW_BYTES = SIDE * TEXEL_BYTES };

// Enough work to be worth starting a thread for. A multiple of every kernel's lanes.
enum { BLOCKS_PER_JOB = 8192, SLOW_BLOCKS_PER_JOB = 1024 };

typedef struct {
    const Surface *picture, *blocks;
    EncodeOptions options;
    const Kernel *kernel;
    size_t across, count, per_job; // in blocks
} Task;

bool processor_has(InstructionSet instructions)
{
#ifdef __x86_64__
    if (instructions == INSTRUCTIONS_AVX2)
        return __builtin_cpu_supports("avx2");
    if (instructions == INSTRUCTIONS_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
               __builtin_cpu_supports("avx512dq");
#endif
    return instructions == INSTRUCTIONS_WIDEST || instructions == INSTRUCTIONS_BASELINE;
}

static const Kernel *choose_kernel(InstructionSet wanted)
{
    static const Kernel *const kernels[INSTRUCTIONS_COUNT] = {
#ifdef __x86_64__
        [INSTRUCTIONS_AVX512] = &kernel_avx512,
        [INSTRUCTIONS_AVX2] = &kernel_avx2,
#endif
        [INSTRUCTIONS_BASELINE] = &kernel_baseline,
    };
    InstructionSet chosen = wanted == INSTRUCTIONS_WIDEST ? INSTRUCTIONS_COUNT - 1 : wanted;
    while (!processor_has(chosen))
        chosen--;
    return kernels[chosen];
}

// Copies one block. Where it overhangs the picture, the texels that it does have are repeated.
static void gather_block(const Task *task, size_t block, uint8_t *to, size_t stride)
{
    const Surface *picture = task->picture;
    size_t left = block % task->across * SIDE, top = block / task->across * SIDE;
    size_t width = MIN(picture->width - left, SIDE), height = MIN(picture->height - top, SIDE);
    for (size_t y = 0; y < SIDE; y++) {
        const uint8_t *row =
            picture->data + ((top + y % height) * picture->width + left) * TEXEL_BYTES;
        for (size_t x = 0; x < SIDE; x++)
            memcpy(to + y * stride + x * TEXEL_BYTES, row + x % width * TEXEL_BYTES, TEXEL_BYTES);
    }
}

// Encodes up to one group through a copy: for edges, and rows shorter than a group.
static size_t encode_gathered(const Task *task, size_t first, size_t end)
{
    uint8_t pixels[SIDE][MAX_LANES * BLOCK_ROW_BYTES] = {0}, blocks[MAX_LANES * 16];
    size_t count = MIN(end - first, task->kernel->lanes);
    for (size_t i = 0; i < count; i++)
        gather_block(task, first + i, (uint8_t *)pixels + i * BLOCK_ROW_BYTES, sizeof pixels[0]);
    Strip strip = {(uint8_t *)pixels, sizeof pixels[0], 1, blocks};
    task->kernel->encode(strip, task->blocks->format, task->options);
    size_t block_size = pixels_size(task->blocks->format, SIDE, SIDE);
    memcpy(task->blocks->data + first * block_size, blocks, count * block_size);
    return count;
}

// Encodes the whole groups that lie inside the picture, up to the end of the row. There may be
// none.
static size_t encode_in_place(const Task *task, size_t first, size_t end)
{
    const Surface *picture = task->picture;
    size_t column = first % task->across, top = first / task->across * SIDE;
    if (top + SIDE > picture->height)
        return 0;
    size_t stride = (size_t)picture->width * TEXEL_BYTES;
    Strip strip = {
        .pixels = picture->data + top * stride + column * BLOCK_ROW_BYTES,
        .stride = stride,
        .groups = MIN(picture->width / SIDE - column, end - first) / task->kernel->lanes,
        .blocks = task->blocks->data + first * pixels_size(task->blocks->format, SIDE, SIDE),
    };
    task->kernel->encode(strip, task->blocks->format, task->options);
    return strip.groups * task->kernel->lanes;
}

static void encode_job(Worker *worker, void *context, size_t index)
{
    (void)worker;
    const Task *task = context;
    size_t next = index * task->per_job, end = MIN(next + task->per_job, task->count);
    while (next < end) {
        size_t done = encode_in_place(task, next, end);
        next += done ? done : encode_gathered(task, next, end);
    }
}

typedef struct {
    const Surface *picture;
    uint8_t *blocks;
    AstcEncoder *encoder;
    atomic_bool failed;
} AstcTask;

static void astc_job(Worker *worker, void *context, size_t index)
{
    (void)worker;
    AstcTask *task = context;
    if (!astc_encoder_run(task->encoder, (unsigned)index, task->picture->data, task->picture->width,
                          task->picture->height, task->blocks))
        task->failed = true;
}

// libastcenc shares out the blocks itself, among however many threads turn up.
static bool encode_astc(Worker *worker, const Task *task)
{
    static const AstcPreset presets[QUALITY_COUNT] = {[QUALITY_FAST] = ASTC_FASTEST,
                                                      [QUALITY_DEFAULT] = ASTC_FAST,
                                                      [QUALITY_BEST] = ASTC_THOROUGH};
    size_t threads = MIN(task->count / SLOW_BLOCKS_PER_JOB + 1, (size_t)pool_size(worker));
    AstcTask astc = {
        .picture = task->picture,
        .blocks = task->blocks->data,
        .encoder = astc_encoder_create(presets[task->options.quality], task->options.is_srgb,
                                       (unsigned)threads),
    };
    if (!astc.encoder)
        return false;
    parallel_for(worker, threads, astc_job, &astc);
    astc_encoder_destroy(astc.encoder);
    return !astc.failed;
}

bool encode_surface(Worker *worker, const Surface *picture, const Surface *blocks,
                    EncodeOptions options)
{
    bool is_slow = blocks->format == PIXEL_BC7 || options.quality == QUALITY_BEST;
    Task task = {
        .picture = picture,
        .blocks = blocks,
        .options = options,
        .kernel = choose_kernel(options.instructions),
        .across = ((size_t)picture->width + SIDE - 1) / SIDE,
        .per_job = is_slow ? SLOW_BLOCKS_PER_JOB : BLOCKS_PER_JOB,
    };
    task.count = task.across * (((size_t)picture->height + SIDE - 1) / SIDE);
    if (blocks->format == PIXEL_ASTC_4X4)
        return encode_astc(worker, &task);
    parallel_for(worker, (task.count + task.per_job - 1) / task.per_job, encode_job, &task);
    return true;
}
