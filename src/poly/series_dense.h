/* Products of exact series that fill their box of exponents, as FLINT's products in one variable.
 */
#ifndef NH_POLY_SERIES_DENSE_H
#define NH_POLY_SERIES_DENSE_H

#include "poly/series.h"

/* Sets the zero x to a*b, unless that is better done by pairs of terms; *done tells which. */
nh_status nh_series_dense_product(nh_vec *x, bool *done, nh_series_ring *ring, const nh_vec *a,
                                  const nh_vec *b);

#endif
