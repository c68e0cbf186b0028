/* Bounds on the singular values of a sparse matrix in the floating field, at the cost of one sparse
 * elimination. Where they leave a gap, the dense SVD would only find the same rank. */
#ifndef NH_FIELD_SPARSE_RANK_H
#define NH_FIELD_SPARSE_RANK_H

#include "field/floating.h"

/* As logarithms: `rank` singular values are above `kept`, and the others no more than
 * NH_ZERO_BITS above `noise`. */
typedef struct {
    slong rank;
    double kept, noise;
} nh_rank_bounds;

/* Of a matrix whose largest entries are near 1. `kept` may be far too low, even -HUGE_VAL. */
nh_rank_bounds nh_bound_rank(nh_field *field, const nh_vec *rows, slong nrows, slong ncols);

#endif
