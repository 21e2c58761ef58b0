// What lanes_portable.h defines, with the same results, in AVX2 or AVX-512 instructions.
#pragma once

typedef X86_VECTOR Native;

INLINE Float float_min(Float a, Float b)
{
    return X86(min_ps)(a, b);
}

INLINE Float float_max(Float a, Float b)
{
    return X86(max_ps)(a, b);
}

INLINE Float float_sqrt(Float value)
{
    return X86(sqrt_ps)(value);
}

INLINE Int int_min(Int a, Int b)
{
    return (Int)X86(min_epi32)((Native)a, (Native)b);
}

INLINE Int int_max(Int a, Int b)
{
    return (Int)X86(max_epi32)((Native)a, (Native)b);
}

INLINE Pair pair_min(Pair a, Pair b)
{
    return (Pair)X86(min_epi16)((Native)a, (Native)b);
}

INLINE Pair pair_max(Pair a, Pair b)
{
    return (Pair)X86(max_epi16)((Native)a, (Native)b);
}

INLINE Pair pair_scale(Pair a, Pair b)
{
    return (Pair)X86(mulhi_epu16)((Native)a, (Native)b);
}

INLINE Int pair_dot(Pair a, Pair b)
{
    return (Int)X86(madd_epi16)((Native)a, (Native)b);
}

#if LANES == 8
#define EVERY_QUAD _mm256_broadcastsi128_si256

INLINE bool any_lane(Mask mask)
{
    return _mm256_movemask_epi8((Native)mask) != 0;
}
#else
#define EVERY_QUAD _mm512_broadcast_i32x4

INLINE bool any_lane(Mask mask)
{
    return _mm512_movepi32_mask((Native)mask) != 0;
}
#endif

// Transposes each quad of lanes on its own, as shuffles across quads are slow. So lane 4 * q + k
// holds block k * QUADS + q, until store_blocks undoes it.
enum { QUADS = LANES / 4 };

INLINE void transpose_quads(const Native in[4], Bits out[4])
{
    Native low01 = X86(unpacklo_epi32)(in[0], in[1]), high01 = X86(unpackhi_epi32)(in[0], in[1]);
    Native low23 = X86(unpacklo_epi32)(in[2], in[3]), high23 = X86(unpackhi_epi32)(in[2], in[3]);
    out[0] = (Bits)X86(unpacklo_epi64)(low01, low23);
    out[1] = (Bits)X86(unpackhi_epi64)(low01, low23);
    out[2] = (Bits)X86(unpacklo_epi64)(high01, high23);
    out[3] = (Bits)X86(unpackhi_epi64)(high01, high23);
}

INLINE void load_row(const uint8_t *pixels, Bits channels[4])
{
    const Native by_channel =
        EVERY_QUAD(_mm_setr_epi8(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
    Native rows[4];
    EACH (k, 4) {
        Native row;
        memcpy(&row, pixels + k * sizeof row, sizeof row);
        rows[k] = X86(shuffle_epi8)(row, by_channel);
    }
    transpose_quads(rows, channels);
}

INLINE void store_blocks(uint8_t *blocks, const Bits *words, int count)
{
    Native in[4];
    Bits out[4];
    EACH (word, 4)
        in[word] = (Native)words[word % count];
    transpose_quads(in, out);
    EACH (block, LANES)
        memcpy(blocks + 4 * count * block, (const uint8_t *)out + 16 * block, 4 * (size_t)count);
}
