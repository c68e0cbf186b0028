/* MPC scalars that know their noise.
 *
 * Beside each value runs its twin: the first-order change of that value when every rounding, and
 * the data within its uncertainty, is disturbed at random. A true value stays put under that
 * noise; a false one is no larger than it, and becomes an exact zero. Between the two, or when too
 * few bits are left to tell, the field's status becomes NH_RETRY. */
#ifndef NH_FIELD_FLOATING_H
#define NH_FIELD_FLOATING_H

#include "field/field.h"
#include "field/rough.h"

typedef struct {
    mpc_t value; /* its limbs are ours: never clear, resize or swap it */
    mp_limb_t *limbs;
    nh_rough rough; /* the value again, for the twin's arithmetic */
    nh_rough noise;
} nh_float;

/* Rounds a ball. Its radius counts as noise, and a ball around 0 gives 0. */
void nh_float_set_acb(nh_field *field, void *x, const acb_t ball);
void nh_float_conj(const nh_field *field, void *x, const void *a);

/* What the field's own files share. */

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
