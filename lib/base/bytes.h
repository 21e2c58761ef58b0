// Fields at any alignment, little-endian unless named big. The caller has checked the bounds.
#pragma once

#include <stdint.h>

static inline uint16_t load_u16(const void *at)
{
    const uint8_t *b = at;
    return (uint16_t)(b[0] | b[1] << 8);
}

static inline uint32_t load_u32(const void *at)
{
    return load_u16(at) | (uint32_t)load_u16((const uint8_t *)at + 2) << 16;
}

static inline uint64_t load_u64(const void *at)
{
    return load_u32(at) | (uint64_t)load_u32((const uint8_t *)at + 4) << 32;
}

static inline uint16_t load_u16_big(const void *at)
{
    return __builtin_bswap16(load_u16(at));
}

static inline uint32_t load_u32_big(const void *at)
{
    return __builtin_bswap32(load_u32(at));
}

static inline void store_u16(void *at, uint16_t value)
{
    uint8_t *b = at;
    b[0] = (uint8_t)value;
    b[1] = (uint8_t)(value >> 8);
}

static inline void store_u32(void *at, uint32_t value)
{
    store_u16(at, (uint16_t)value);
    store_u16((uint8_t *)at + 2, (uint16_t)(value >> 16));
}

static inline void store_u64(void *at, uint64_t value)
{
    store_u32(at, (uint32_t)value);
    store_u32((uint8_t *)at + 4, (uint32_t)(value >> 32));
}
