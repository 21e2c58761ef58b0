// Block compression. The bytes depend only on the picture and the options: not on the processor,
// the compiler or the number of threads.
#pragma once

#include "base/worker.h"
#include "image/image.h"

typedef enum { QUALITY_DEFAULT, QUALITY_FAST, QUALITY_BEST, QUALITY_COUNT } Quality;

typedef enum {
    INSTRUCTIONS_WIDEST, // that this processor has
    INSTRUCTIONS_BASELINE,
    INSTRUCTIONS_AVX2,
    INSTRUCTIONS_AVX512,
    INSTRUCTIONS_COUNT
} InstructionSet;

// Zeroed is the default.
typedef struct {
    Quality quality;
    bool has_one_bit_alpha;      // BC1: alpha under 128 is transparent. Otherwise alpha is ignored
    bool is_srgb;                // ASTC: the blocks will be sampled as sRGB
    InstructionSet instructions; // for tests; a processor that lacks it takes the next narrower
} EncodeOptions;

bool processor_has(InstructionSet instructions);

// Compresses an RGBA8 picture of any size into `blocks`, which has the same width and height and
// room for its format: BC1, BC3, BC4 (from red), BC5 (from red and green), BC7 or ASTC 4x4. Large
// pictures are shared among idle workers. Returns false if memory ran out, which only ASTC needs.
//
// In BC4, BC5 and the alpha of BC3 and BC7, 0 and 255 come back exactly.
bool encode_surface(Worker *worker, const Surface *picture, const Surface *blocks,
                    EncodeOptions options);
