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
    size_t block_bytes;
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

// Blocks that follow one another in a row of blocks.
typedef struct {
    size_t row, first, count;
} Run;

// Copies of blocks from anywhere, which wait until there is one for each lane.
typedef struct {
    uint8_t pixels[SIDE][MAX_LANES * BLOCK_ROW_BYTES];
    Run runs[MAX_LANES]; // where each goes
    size_t count;
} Group;

static size_t stride_of(const Task *task)
{
    return (size_t)task->picture->width * TEXEL_BYTES;
}

static const uint8_t *first_texel(const Task *task, Run run)
{
    return task->picture->data + run.row * SIDE * stride_of(task) + run.first * BLOCK_ROW_BYTES;
}

static uint8_t *first_block(const Task *task, Run run)
{
    return task->blocks->data + (run.row * task->across + run.first) * task->block_bytes;
}

// How many of the run's blocks do not overhang the picture.
static size_t whole_blocks(const Task *task, Run run)
{
    size_t across = (run.row + 1) * SIDE <= task->picture->height ? task->picture->width / SIDE : 0;
    return run.first < across ? MIN(run.count, across - run.first) : 0;
}

static inline bool equals_next_block(const uint8_t *texels, size_t stride)
{
    uint64_t __attribute__((vector_size(BLOCK_ROW_BYTES))) left, right, differs = {0};
    for (size_t y = 0; y < SIDE; y++, texels += stride) {
        memcpy(&left, texels, sizeof left);
        memcpy(&right, texels + sizeof left, sizeof right);
        differs |= left ^ right;
    }
    return (differs[0] | differs[1]) == 0;
}

// Whether a sample shows enough equal neighbours to pay for copying the other blocks. BC4 and BC5
// pass over a flat block faster than it could be compared.
static bool is_flat(const Task *task, Run run)
{
    enum { SPACING = 16 };
    if (pixel_formats[task->blocks->format].channels <= 2)
        return false;
    const uint8_t *texels = first_texel(task, run);
    size_t count = whole_blocks(task, run), equal = 0;
    for (size_t i = 0; i + 1 < count; i += SPACING)
        equal += equals_next_block(texels + i * BLOCK_ROW_BYTES, stride_of(task));
    return 3 * equal * SPACING > count;
}

// The run's first block, and those after it that are the same.
static Run equal_start(const Task *task, Run run)
{
    const uint8_t *texels = first_texel(task, run);
    size_t most = whole_blocks(task, run), stride = stride_of(task);
    for (run.count = 1; run.count < most && equals_next_block(texels, stride); run.count++)
        texels += BLOCK_ROW_BYTES;
    return run;
}

static void encode_group(const Task *task, Group *group)
{
    uint8_t blocks[MAX_LANES * 16];
    Strip strip = {(uint8_t *)group->pixels, sizeof group->pixels[0], 1, blocks};
    task->kernel->encode(strip, task->blocks->format, task->options);
    size_t size = task->block_bytes;
    for (size_t i = 0; i < group->count; i++) {
        uint8_t *to = first_block(task, group->runs[i]);
        for (size_t at = 0, end = group->runs[i].count * size; at < end; at += 8)
            memcpy(to + at, blocks + i * size + (at & (size - 1)), 8);
    }
    group->count = 0;
}

// For a run of equal blocks. Where one overhangs the picture, the texels that it has are repeated.
static void add_to_group(const Task *task, Group *group, Run run)
{
    size_t width = MIN(task->picture->width - run.first * SIDE, SIDE);
    size_t height = MIN(task->picture->height - run.row * SIDE, SIDE);
    for (size_t y = 0, row = 0; y < SIDE; y++, row = row + 1 < height ? row + 1 : 0) {
        const uint8_t *from = first_texel(task, run) + row * stride_of(task);
        uint8_t *to = group->pixels[y] + group->count * BLOCK_ROW_BYTES;
        if (width == SIDE)
            memcpy(to, from, BLOCK_ROW_BYTES);
        for (size_t x = 0; width < SIDE && x < SIDE; x++)
            memcpy(to + x * TEXEL_BYTES, from + x % width * TEXEL_BYTES, TEXEL_BYTES);
    }
    group->runs[group->count++] = run;
    if (group->count == task->kernel->lanes)
        encode_group(task, group);
}

// Encodes as many whole groups as the run starts with, straight from the picture. Gives the number
// of blocks.
static size_t encode_in_place(const Task *task, Run run)
{
    Strip strip = {first_texel(task, run), stride_of(task),
                   whole_blocks(task, run) / task->kernel->lanes, first_block(task, run)};
    task->kernel->encode(strip, task->blocks->format, task->options);
    return strip.groups * task->kernel->lanes;
}

// A block's bytes depend on its own texels alone, so the way that it takes makes no difference.
static void encode_run(const Task *task, Group *group, Run run, bool seeks_repeats)
{
    size_t done = seeks_repeats ? 0 : encode_in_place(task, run);
    while (done < run.count) {
        Run equal = equal_start(task, (Run){run.row, run.first + done, run.count - done});
        add_to_group(task, group, equal);
        done += equal.count;
    }
}

static void encode_job(Worker *worker, void *context, size_t index)
{
    (void)worker;
    const Task *task = context;
    Group group = {0};
    size_t next = index * task->per_job, end = MIN(next + task->per_job, task->count);
    for (Run last = {0}; next < end; next += last.count) {
        size_t column = next % task->across;
        Run run = {next / task->across, column, MIN(task->across - column, end - next)};
        // The last row is much like this one, and is in the cache.
        encode_run(task, &group, run, is_flat(task, last.count ? last : run));
        last = run;
    }
    if (group.count)
        encode_group(task, &group);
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
        .block_bytes = pixel_formats[blocks->format].block_bytes,
    };
    task.count = task.across * (((size_t)picture->height + SIDE - 1) / SIDE);
    if (blocks->format == PIXEL_ASTC_4X4)
        return encode_astc(worker, &task);
    parallel_for(worker, (task.count + task.per_job - 1) / task.per_job, encode_job, &task);
    return true;
}
