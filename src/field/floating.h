/* MPC scalars that know their noise.
 *
 * Beside each value runs its twin: the first-order change of that value when every rounding, and
 * the data within its uncertainty, is disturbed at random. A true value stays put under that
 * noise; a false one is no larger than it, and becomes an exact zero. Between the two, or when too
 * few bits are left to tell, the field's status becomes NH_RETRY. */
#ifndef NH_FIELD_FLOATING_H
#define NH_FIELD_FLOATING_H

#include "field/field.h"

/* (re + im*I) * 2^exponent, with the larger part near 1 unless both are 0. */
typedef struct {
    double re, im;
    slong exponent;
} nh_rough;

typedef struct {
    mpc_t value; /* its limbs are ours: never clear, resize or swap it */
    mp_limb_t *limbs;
    nh_rough rough; /* the value again, for the twin's arithmetic */
    nh_rough noise;
} nh_float;

/* Rounds a ball. Its radius counts as noise, and a ball around 0 gives 0. */
void nh_float_set_acb(nh_field *field, void *x, const acb_t ball);
void nh_float_conj(const nh_field *field, void *x, const void *a);

#endif
