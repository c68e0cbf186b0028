/* Bounds on the size and cost of a product or power of series, found before it is computed. */
#ifndef NH_POLY_SERIES_SIZE_H
#define NH_POLY_SERIES_SIZE_H

#include "poly/series.h"

/* The monomials of at most that degree; it stops counting far past any limit. */
double nh_simplex(double degree, double nvars);
/* Of the numerator and denominator together, for an exact scalar of characteristic 0; else 0. */
double nh_scalar_bits(const nh_field *field, const void *x);

/* The lowest and highest degree of a term in a nonzero series. */
typedef struct {
    slong low, high;
} nh_degrees;

nh_degrees nh_series_degrees(const nh_series_ring *ring, const nh_vec *x);
/* Adds the highest power of each variable in x to `powers`. */
void nh_series_add_powers(slong *powers, const nh_series_ring *ring, const nh_vec *x);
/* An upper bound on the pairs of terms whose product is not cut. */
double nh_series_pairs(const nh_series_ring *ring, const nh_vec *a, const nh_vec *b);

/* Each charges the ring's limits and asks for the memory; past a limit, NH_EINPUT with no place.
 * Operands are not zero. `places` is the length of a dense product, or 0 for one that goes by pairs
 * of terms. */
nh_status nh_series_allow_product(nh_series_ring *ring, const nh_vec *a, const nh_vec *b,
                                  double places);
nh_status nh_series_allow_power(nh_series_ring *ring, const nh_vec *a, slong exponent);

#endif
