/* Any 64-bit processor: one limb product at a time, summed in 128 bits. */
#include "linalg/kernel.h"

#define TARGET
#define INLINE __attribute__((always_inline)) static inline
#define SIMD_LANES 2
#define PRODUCT_LANES 1
#define WINDOW 3
#define SIGNED_MULTIPLIER

typedef int64_t operand;
__extension__ typedef __int128 accumulator;

static bool runs_here(void)
{
    return true;
}

INLINE operand load(const int64_t *limb)
{
    return *limb;
}

INLINE operand broadcast(int64_t limb)
{
    return limb;
}

INLINE void multiply_add(accumulator *sum, operand a, operand b)
{
    *sum += (accumulator)a * b;
}

INLINE void flush(int64_t *high, int64_t *low, accumulator sum)
{
    *high += (int64_t)(sum >> NH_LIMB_BITS);
    *low += (int64_t)(sum & NH_LIMB_MASK);
}

#include "linalg/kernel_products.h"

const nh_kernel nh_kernel_portable = KERNEL_NAMED("portable");
