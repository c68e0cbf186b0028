/* Arb's inverse and product of square matrices, but that large ones skip their zeros and heed the
 * limits. */
#ifndef NH_POINT_SPARSE_BALLS_H
#define NH_POINT_SPARSE_BALLS_H

#include "base/env.h"
#include "point/dot.h"

/* Midpoints only, with no bound on the error. Destroys `matrix`. */
nh_status nh_balls_invert(bool *regular, acb_mat_t inverse, acb_mat_t matrix, nh_env *env,
                          slong prec);
/* Rigorous. It is `right` whose zeros save time. */
nh_status nh_balls_multiply(acb_mat_t product, const acb_mat_t left, const acb_mat_t right,
                            nh_env *env, slong prec);

#endif
