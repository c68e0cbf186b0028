/* AVX-512 IFMA: either half of eight 52-bit products in one instruction. */
#include "linalg/kernel.h"

#ifdef NH_X86_KERNELS
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512ifma")))
#define INLINE TARGET __attribute__((always_inline)) static inline
#define SIMD_LANES 8
#define PRODUCT_LANES 8
#define WINDOW 8

typedef __m512i operand;
typedef struct {
    __m512i low, high;
} accumulator;

static bool runs_here(void)
{
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512ifma");
}

INLINE operand load(const int64_t *limbs)
{
    return _mm512_loadu_si512(limbs);
}

INLINE operand broadcast(int64_t limb)
{
    return _mm512_set1_epi64(limb);
}

INLINE void multiply_add(accumulator *sum, operand a, operand b)
{
    sum->low = _mm512_madd52lo_epu64(sum->low, a, b);
    sum->high = _mm512_madd52hi_epu64(sum->high, a, b);
}

/* The multiplier reads a negative first limb as 2^52 more than it is. */
INLINE void mend_sign(accumulator *sum, operand first_limb, operand other)
{
    const __mmask8 negative = _mm512_cmplt_epi64_mask(first_limb, _mm512_setzero_si512());
    sum->high = _mm512_mask_sub_epi64(sum->high, negative, sum->high, other);
}

/* Where two first limbs meet, one correction takes the other limb as the multiplier read it. */
INLINE void mend_first_sign(accumulator *sum, operand first_limb, operand other, bool may_be_first)
{
    mend_sign(sum, first_limb,
              may_be_first ? _mm512_and_si512(other, broadcast(NH_LIMB_MASK)) : other);
}

INLINE void flush(int64_t *high, int64_t *low, accumulator sum)
{
    _mm512_storeu_si512(high, _mm512_add_epi64(load(high), sum.high));
    _mm512_storeu_si512(low, _mm512_add_epi64(load(low), sum.low));
}

#include "linalg/kernel_products.h"

const nh_kernel nh_kernel_ifma = KERNEL_NAMED("ifma");
#endif
