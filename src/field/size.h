/* Magnitudes of any exponent, for estimates. They are rounded to nearest, so no proof uses them:
 * proofs take Arb's mag_t. */
#ifndef NH_FIELD_SIZE_H
#define NH_FIELD_SIZE_H

#include <math.h>

#include "base/env.h"

typedef struct {
    double log2;
} nh_size;

#define NH_SIZE_ZERO ((nh_size){-INFINITY})
#define NH_SIZE_ONE ((nh_size){0})
#define NH_SIZE_INFINITE ((nh_size){INFINITY})

static inline nh_size nh_size_of(double value)
{
    return (nh_size){log2(value)};
}

static inline nh_size nh_size_2exp(slong exponent)
{
    return (nh_size){(double)exponent};
}

static inline double nh_size_value(nh_size a)
{
    return exp2(a.log2);
}

static inline bool nh_size_is_zero(nh_size a)
{
    return a.log2 == -INFINITY;
}

static inline bool nh_size_less(nh_size a, nh_size b)
{
    return a.log2 < b.log2;
}

static inline nh_size nh_size_min(nh_size a, nh_size b)
{
    return nh_size_less(b, a) ? b : a;
}

static inline nh_size nh_size_max(nh_size a, nh_size b)
{
    return nh_size_less(a, b) ? b : a;
}

/* Zero times anything is zero, and so is zero over anything. */
static inline nh_size nh_size_mul(nh_size a, nh_size b)
{
    return nh_size_is_zero(a) || nh_size_is_zero(b) ? NH_SIZE_ZERO : (nh_size){a.log2 + b.log2};
}

static inline nh_size nh_size_div(nh_size a, nh_size b)
{
    return nh_size_mul(a, (nh_size){-b.log2});
}

static inline nh_size nh_size_scale(nh_size a, double factor)
{
    return nh_size_mul(a, nh_size_of(factor));
}

static inline nh_size nh_size_pow(nh_size a, double exponent)
{
    return (nh_size){a.log2 * exponent};
}

/* The least power of two that is no smaller, clamped to what a precision can be. */
static inline slong nh_size_exponent(nh_size a)
{
    return (slong)ceil(fmax(fmin(a.log2, 1e12), -1e12));
}

nh_size nh_size_add(nh_size a, nh_size b);
nh_size nh_size_of_mag(const mag_t a);
void nh_size_get_mag(mag_t bound, nh_size a);

/* The Euclidean length of `count` balls: at its most, at its least, and of the radii alone. */
nh_size nh_length(acb_srcptr x, slong count);
nh_size nh_least_length(acb_srcptr x, slong count);
nh_size nh_radius(acb_srcptr x, slong count);

/* Adds to the radius of both parts. */
void nh_widen(acb_t x, nh_size size);
void nh_set_size(acb_t x, nh_size size);
/* A pseudo-random number of this modulus. */
void nh_random_phase(acb_t x, uint64_t *seed, nh_size size);

#endif
