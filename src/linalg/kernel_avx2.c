/* AVX2: four limb products from three signed 32-bit multiplications of halves, after Karatsuba. */
#include "linalg/kernel.h"

#ifdef NH_X86_KERNELS
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define INLINE TARGET __attribute__((always_inline)) static inline
#define SIMD_LANES 4
#define PRODUCT_LANES 4
#define WINDOW 3
#define SIGNED_MULTIPLIER

#define HALF_BITS (NH_LIMB_BITS / 2)
#define HALF_MASK (NH_LIMB_MASK >> HALF_BITS)

typedef struct {
    __m256i low, high, both;
} operand, accumulator;

static bool runs_here(void)
{
    return __builtin_cpu_supports("avx2");
}

/* Only the low 32 bits of each word are multiplied, so a logical shift keeps the sign. */
INLINE operand split(__m256i limbs)
{
    const __m256i low = limbs & HALF_MASK, high = _mm256_srli_epi64(limbs, HALF_BITS);
    return (operand){low, high, low + high};
}

INLINE operand load(const int64_t *limbs)
{
    return split(_mm256_loadu_si256((const __m256i *)limbs));
}

INLINE operand broadcast(int64_t limb)
{
    return split(_mm256_set1_epi64x(limb));
}

INLINE void multiply_add(accumulator *sum, operand a, operand b)
{
    sum->low += _mm256_mul_epi32(a.low, b.low);
    sum->high += _mm256_mul_epi32(a.high, b.high);
    sum->both += _mm256_mul_epi32(a.both, b.both);
}

INLINE void add_to(int64_t *limbs, __m256i value)
{
    _mm256_storeu_si256((__m256i *)limbs, _mm256_loadu_si256((const __m256i *)limbs) + value);
}

INLINE void flush(int64_t *high, int64_t *low, accumulator sum)
{
    const __m256i middle = sum.both - sum.low - sum.high;
    add_to(high, sum.high + (middle >> HALF_BITS));
    add_to(low, sum.low + ((middle & HALF_MASK) << HALF_BITS));
}

#include "linalg/kernel_loops.h"

const nh_kernel nh_kernel_avx2 = KERNEL_NAMED("avx2");
#endif
