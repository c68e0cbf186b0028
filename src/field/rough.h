/* Complex doubles with an exponent of any size, in which the floating field carries its noise. */
#ifndef NH_FIELD_ROUGH_H
#define NH_FIELD_ROUGH_H

#include <math.h>

#include "base/numbers.h"

/* (re + im*I) * 2^exponent, with the larger part near 1 unless both are 0. */
typedef struct {
    double re, im;
    slong exponent;
} nh_rough;

/* Zero has an exponent below all others, so that sums and comparisons need no special case. */
#define NH_ROUGH_ZERO ((nh_rough){0, 0, -(WORD(1) << 40)})

/* 2^-drop for drop >= 0, or 0 where that is negligible. */
static inline double nh_rough_fade(slong drop)
{
    const uint64_t bits = drop > 900 ? 0 : (uint64_t)(1023 - drop) << 52;
    double scale = 0;
    memcpy(&scale, &bits, sizeof scale);
    return scale;
}

static inline nh_rough nh_rough_normal(nh_rough a)
{
    const double size = fabs(a.re) > fabs(a.im) ? fabs(a.re) : fabs(a.im);
    if (size < 0x1p-800)
        return NH_ROUGH_ZERO;
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    const slong shift = (slong)(bits >> 52) - 1022;
    bits = (uint64_t)(1023 - shift) << 52;
    double scale = 0;
    memcpy(&scale, &bits, sizeof scale);
    return (nh_rough){a.re * scale, a.im * scale, a.exponent + shift};
}

static inline nh_rough nh_rough_neg(nh_rough a)
{
    return (nh_rough){-a.re, -a.im, a.exponent};
}

/* Neither this nor the sum is normalised. */
static inline nh_rough nh_rough_mul(nh_rough a, nh_rough b)
{
    return (nh_rough){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re,
                      a.exponent + b.exponent};
}

static inline nh_rough nh_rough_add(nh_rough a, nh_rough b)
{
    const slong top = FLINT_MAX(a.exponent, b.exponent);
    const double x = nh_rough_fade(top - a.exponent), y = nh_rough_fade(top - b.exponent);
    return (nh_rough){a.re * x + b.re * y, a.im * x + b.im * y, top};
}

#endif
