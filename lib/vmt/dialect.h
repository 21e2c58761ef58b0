// How a VMT is to be read, and for what machine.
#pragma once

#include <stdbool.h>

typedef enum {
    DIALECT_COMMON,  // slips of the pen are read as they were meant
    DIALECT_SDK2013, // as the engine reads them
} Dialect;

// What key prefixes and fallback blocks test. It is always a Windows PC.
typedef struct {
    int dx_level;  // 60, 70, 80, 81, 90 or 95
    int gpu_level; // shader detail, 0 to 3
    bool hdr;
} Machine;

#define MACHINE_DEFAULT ((Machine){.dx_level = 95, .gpu_level = 3, .hdr = false})
