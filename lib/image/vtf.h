// The layout of a Valve Texture Format file, versions 7.0 to 7.6. Private to this stage.
#pragma once

#include "image/layout.h"

// Offsets in the header.
enum {
    VTF_AT_MAJOR = 4,
    VTF_AT_MINOR = 8,
    VTF_AT_HEADER_SIZE = 12,
    VTF_AT_WIDTH = 16,
    VTF_AT_HEIGHT = 18,
    VTF_AT_FLAGS = 20,
    VTF_AT_FRAMES = 24,
    VTF_AT_FIRST_FRAME = 26,
    VTF_AT_REFLECTIVITY = 32,
    VTF_AT_BUMP_SCALE = 48,
    VTF_AT_FORMAT = 52,
    VTF_AT_MIPS = 56,
    VTF_AT_THUMBNAIL_FORMAT = 57,
    VTF_AT_THUMBNAIL_WIDTH = 61,
    VTF_AT_THUMBNAIL_HEIGHT = 62,
    VTF_AT_DEPTH = 63,          // from 7.2
    VTF_AT_RESOURCE_COUNT = 68, // from 7.3
    VTF_AT_RESOURCES = 80,
    VTF_RESOURCE_SIZE = 8,
};

enum { VTF_TAG_THUMBNAIL = 0x01, VTF_TAG_IMAGE = 0x30 };

// The pixel formats that the writer uses by name.
enum { VTF_BGR888 = 3, VTF_I8 = 5, VTF_BGRA8888 = 12, VTF_DXT1 = 13 };
enum { VTF_FIRST_BRANCH_FORMAT = 30 }; // from here on, the engine's branches disagree
#define VTF_NO_FORMAT UINT32_MAX

// NULL if a file of version 7.`minor` has no such format.
const Layout *vtf_layout(uint32_t id, uint32_t minor);

// The format that stores `format` unconverted in that version, or VTF_NO_FORMAT.
uint32_t vtf_format_id(PixelFormat format, uint32_t minor);

static inline uint32_t vtf_fixed_header_size(uint32_t minor)
{
    return minor < 2 ? 64 : 80;
}
