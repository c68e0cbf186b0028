/* A finite algebra, or a module over one, as the matrices of its variables. */
#ifndef NH_STOPPING_CONTINUATION_FINITE_ALGEBRA_H
#define NH_STOPPING_CONTINUATION_FINITE_ALGEBRA_H

#include "stopping/continuation/arithmetic.h"

typedef struct {
    nh_arithmetic *arithmetic;
    slong nvars, length;
    acb_ptr matrices; /* by rows */
    acb_ptr one;
} nh_finite_algebra;

/* To zeros. */
void nh_finite_algebra_init(nh_finite_algebra *algebra, nh_arithmetic *arithmetic, slong nvars,
                            slong length);
/* Safe on {0}. */
void nh_finite_algebra_clear(nh_finite_algebra *algebra);

static inline acb_ptr nh_variable_matrix(const nh_finite_algebra *algebra, slong variable)
{
    return algebra->matrices + variable * algebra->length * algebra->length;
}

/* Takes pivots up to `rank`, or all that are clearly not zero if that is -1. Unless `closing` is
 * NULL, each one's multiples by its variables become rows too. NH_RETRY at an unclear pivot. */
nh_status nh_span_ideal(nh_elimination *ideal, slong rank, const nh_finite_algebra *closing);
/* Initialises `quotient`. The ideal is what the pivots' rows span. */
void nh_finite_algebra_quotient(nh_finite_algebra *quotient, const nh_finite_algebra *algebra,
                                const nh_elimination *ideal);

#endif
