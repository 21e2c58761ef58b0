// What a program costs on an AMD GPU, according to Mesa's RADV compiler. No GPU is needed.
#pragma once

#include "base/diag.h"
#include "shader/stage.h"

// The caller sets this variable to the chip's name before gpu_open, while it has one thread.
#define GPU_FAMILY_VARIABLE "RADV_FORCE_FAMILY"

typedef struct Gpu Gpu;

typedef struct {
    uint32_t instructions, code_bytes;
    uint32_t vector_registers, scalar_registers;
    uint32_t waves; // that fit on one SIMD at once
} GpuStatistics;

// The chips that can be asked for: "navi21"... Ends with NULL.
extern const char *const gpu_families[];

// Loads Vulkan. Returns NULL after reporting an unknown chip, or what to install.
Gpu *gpu_open(Arena *arena, Diags *diags, Str family);
void gpu_close(Gpu *gpu);

// `spirv` is untrusted and at any alignment; `name` is for diagnostics. `scratch` is not rewound.
// Returns false after reporting an error.
bool gpu_measure(Gpu *gpu, Arena *scratch, Diags *diags, Str name, const Str spirv[STAGE_COUNT],
                 GpuStatistics statistics[STAGE_COUNT]);
