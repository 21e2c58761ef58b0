// The encoders for AVX2.
#include "texture/encode/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES      8
#define TARGET     __attribute__((target("avx2")))
#define X86(name)  _mm256_##name
#define X86_VECTOR __m256i
#include "texture/encode/kernel_body.h"

const Kernel kernel_avx2 = {LANES, encode_strip};
#endif
