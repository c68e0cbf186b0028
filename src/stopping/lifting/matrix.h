/* A square matrix of power series that multiplies many vectors. Modulo a prime it keeps the
 * transforms of its entries. */
#ifndef NH_STOPPING_LIFTING_MATRIX_H
#define NH_STOPPING_LIFTING_MATRIX_H

#include "stopping/lifting/transform.h"
#include "stopping/lifting/univariate.h"

typedef struct {
    slong size;
    nh_univariate *entries;                       /* by rows */
    ulong **spectra[NH_MOST_TRANSFORM_LEVEL + 1]; /* of each size: for each entry, or NULL */
} nh_series_matrix;

/* To zero. The entries must not change after a product. */
void nh_series_matrix_init(nh_series_matrix *matrix, const nh_univariate_ring *ring, slong size);
/* Safe on {0}. */
void nh_series_matrix_clear(nh_series_matrix *matrix, const nh_univariate_ring *ring);

/* Into zeros: the terms of matrix * vector from t^low to below t^high, divided by t^low. Either
 * `low` is 0 in every product with this matrix and the vector lies below t^high, or else the vector
 * lies below t^low. */
nh_status nh_series_matrix_apply(nh_univariate *result, nh_series_matrix *matrix,
                                 nh_univariate_ring *ring, nh_transforms *transforms,
                                 const nh_univariate *vector, slong low, slong high);

#endif
