/* Complex doubles with an exponent of any size, in which the floating field carries its noise. */
#ifndef NH_FIELD_ROUGH_H
#define NH_FIELD_ROUGH_H

#include <math.h>

#include "field/floating.h"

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

/* Sets x->rough from x->value, and x->noise to `noise` plus a disturbance near 2^rounding.
 * `noise` is as it was summed, with the exponent of its largest term. */
void nh_float_finish(nh_field *field, nh_float *x, nh_rough noise, slong rounding);
/* Records a gap between a value kept and a value dropped. */
void nh_floating_note_gap(nh_field *field, slong bits);

/* How far a value must stand above its noise not to be zero, and to be trusted. The noise is
 * complex even for real data, so it falls 16 bits short of its usual size once in 2^32 times. */
#define NH_ZERO_BITS 16
#define NH_TRUSTED_BITS 32

/* How far below the terms that made it the noise must lie for a value to be called zero. */
static inline slong nh_floating_least_gap(const nh_field *field)
{
    return FLINT_MAX(field->prec / 2, 64);
}

void nh_floating_sum(nh_field *field, nh_vec *result, const nh_term *terms, slong count,
                     slong width);
/* The same, given by index the sum of those terms that have a scalar. */
void nh_floating_finish_sum(nh_field *field, nh_vec *result, const nh_term *terms, slong count,
                            mpc_srcptr products);
bool nh_floating_sum_batch(nh_field *field, const nh_sum *sums, slong count, slong width);
void nh_floating_factor(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols);

#endif
