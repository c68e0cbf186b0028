/* Between MPFR numbers and the fixed-point numbers of kernel.h. */
#ifndef NH_LINALG_LIMBS_H
#define NH_LINALG_LIMBS_H

#include "linalg/kernel.h"

static inline slong nh_limbs_for(slong bits)
{
    return (bits + NH_LIMB_BITS - 1) / NH_LIMB_BITS;
}

/* The least e with count < 2^e. */
static inline slong nh_bits_in(slong count)
{
    return count > 0 ? 64 - __builtin_clzll((unsigned long long)count) : 0;
}

/* For exponents up to 1023. What would be subnormal, and slow, is 0. */
static inline double nh_power_of_two(slong exponent)
{
    const uint64_t bits = exponent > -1023 ? (uint64_t)(exponent + 1023) << 52 : 0;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* A number's `count` limbs lie `stride` words apart, and are carried. */

/* x * 2^-exponent, which must be below 1 in size, rounded toward zero. */
void nh_limbs_set(int64_t *limbs, slong stride, slong count, mpfr_srcptr x, slong exponent);
/* x = the number * 2^exponent, rounded to nearest. */
void nh_limbs_get(mpfr_ptr x, const int64_t *limbs, slong stride, slong count, slong exponent);
/* The negative of `from`, which may be the same place. */
void nh_limbs_negate(int64_t *to, const int64_t *from, slong stride, slong count);
/* x * 2^-exponent, which must be below 1 in size. */
double nh_scaled_double(mpfr_srcptr x, slong exponent);
/* x = value * 2^exponent, where the value is first cut toward zero to a multiple of 2^unit. The
 * value is finite, and x has 53 bits or more. */
void nh_set_cut_double(mpfr_ptr x, double value, slong unit, slong exponent);

#endif
