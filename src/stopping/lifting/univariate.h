/* Power series in one variable t over an exact field, on FLINT's dense polynomials. */
#ifndef NH_STOPPING_LIFTING_UNIVARIATE_H
#define NH_STOPPING_LIFTING_UNIVARIATE_H

#include "poly/poly.h"

/* Over a number field with generator a, place k * stride + j holds the coefficient of t^k a^j. */
typedef union {
    nmod_poly_struct modular;
    fmpq_poly_struct rational;
} nh_univariate;

typedef struct {
    nh_field *field;
    slong stride; /* wide enough for a product of two scalars */
    double work;  /* that the field has not been charged yet */
} nh_univariate_ring;

nh_univariate_ring nh_univariate_ring_over(nh_field *field);
/* Now and then charges the work to the field, and returns its status. */
nh_status nh_univariate_status(nh_univariate_ring *ring);

/* `count` zeros. */
nh_univariate *nh_univariate_new(const nh_univariate_ring *ring, slong count);
void nh_univariate_free(const nh_univariate_ring *ring, nh_univariate *series, slong count);

/* One more than the degree. */
slong nh_univariate_length(const nh_univariate_ring *ring, const nh_univariate *a);
/* The order of the first term; -1 for zero. */
slong nh_univariate_valuation(const nh_univariate_ring *ring, const nh_univariate *a);
double nh_univariate_bytes(const nh_univariate_ring *ring, const nh_univariate *a);

static inline void nh_univariate_swap(nh_univariate *a, nh_univariate *b)
{
    const nh_univariate first = *a;
    *a = *b;
    *b = first;
}

/* NULL stands for 1. */
void nh_univariate_set_scalar(const nh_univariate_ring *ring, nh_univariate *x, const void *scalar);
/* The terms of `a` from t^low to below t^high, divided by t^low. x may be a. */
void nh_univariate_slice(nh_univariate_ring *ring, nh_univariate *x, const nh_univariate *a,
                         slong low, slong high);
/* x += a * t^shift, or x -= that. x is not a. */
void nh_univariate_add(nh_univariate_ring *ring, nh_univariate *x, const nh_univariate *a,
                       slong shift, bool subtract);
/* x += a * b modulo t^order, or x -= that. x is neither. */
void nh_univariate_add_product(nh_univariate_ring *ring, nh_univariate *x, const nh_univariate *a,
                               const nh_univariate *b, slong order, bool subtract);
/* Appends the terms to f, a polynomial in one variable. */
void nh_univariate_get_poly(const nh_univariate_ring *ring, nh_poly *f, const nh_univariate *a);

#endif
