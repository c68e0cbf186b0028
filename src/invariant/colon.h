/* Colon ideals and saturations in the local ring. Each appends generators to a system in the ring
 * of `equations`, whose constant terms are ignored. */
#ifndef NH_INVARIANT_COLON_H
#define NH_INVARIANT_COLON_H

#include "poly/poly.h"

/* I : g, for g outside I. `nilpotency` is a k with m^k inside I, or -1 where I is not isolated. */
nh_status nh_colon(nh_system *colon, const nh_system *equations, const nh_poly *g,
                   slong nilpotency);

/* I : l^infinity for the linear form l, the last variable plus slopes[i] times each other one. The
 * result is in the coordinates that have l in place of the last variable. */
nh_status nh_saturate(nh_system *saturation, const nh_system *equations, const fmpq *slopes);

/* A k with I : x^k = I : x^infinity, for the variable x. */
nh_status nh_saturation_index(slong *index, const nh_system *equations, slong variable);

#endif
