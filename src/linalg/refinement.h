/* Singular values alone, by refining each of the vectors that Jacobi finds in doubles. */
#ifndef NH_LINALG_REFINEMENT_H
#define NH_LINALG_REFINEMENT_H

#include "linalg/double_jacobi.h"

/* Sets the `rank` singular values of R, in no order, each to within 2^-prec of itself. Where they
 * lie too close together or too far apart for that, *found is false and nothing is set. `start` has
 * kept its transformation and has not run yet, and `loss` is what it reported. */
nh_status nh_refine_values(mpfr_ptr sigma, bool *found, nh_workers *workers, const nh_qr *qr,
                           nh_double_jacobi *start, slong loss, slong prec);

#endif
