// The encoders for AVX-512.
#include "texture/encode/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES      16
#define TARGET     __attribute__((target("avx512f,avx512bw,avx512dq")))
#define X86(name)  _mm512_##name
#define X86_VECTOR __m512i
#include "texture/encode/kernel_body.h"

const Kernel kernel_avx512 = {LANES, encode_strip};
#endif
