// The layout of a KTX 2.0 file (Khronos, "KTX File Format Specification"). Private to this stage.
#pragma once

#define KTX2_SIGNATURE "\xABKTX 20\xBB\r\n\x1A\n"

// Offsets in the header.
enum {
    KTX2_AT_FORMAT = 12,
    KTX2_AT_TYPE_SIZE = 16,
    KTX2_AT_WIDTH = 20,
    KTX2_AT_HEIGHT = 24,
    KTX2_AT_DEPTH = 28,
    KTX2_AT_LAYERS = 32,
    KTX2_AT_FACES = 36,
    KTX2_AT_LEVEL_COUNT = 40,
    KTX2_AT_COMPRESSION = 44,
    KTX2_AT_DESCRIPTOR = 48, // an offset and a length
    KTX2_AT_KEY_VALUES = 56, // likewise
    KTX2_AT_LEVELS = 80,
    KTX2_LEVEL_SIZE = 24, // three u64: offset, length, and length when uncompressed
};
