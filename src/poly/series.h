/* Power series in several variables over any field, cut above a degree. A series is an nh_vec whose
 * indices are the numbers that its ring gives to monomials as they occur. One thread uses a ring.
 */
#ifndef NH_POLY_SERIES_H
#define NH_POLY_SERIES_H

#include "poly/algebra.h"
#include "poly/poly.h"

/* As a degree: nothing is cut. */
#define NH_ALL_TERMS WORD_MAX

typedef struct {
    uint64_t key; /* a hash that is additive in the exponents */
    slong degree;
} nh_series_monomial;

/* It points to itself, and so stays where it is. */
typedef struct {
    nh_field *field; /* borrowed */
    slong nvars, degree;
    nh_algebra algebra; /* its operations; they count in the field's work */

    bool limited; /* if set, what is past poly/limits.h gives NH_EINPUT */
    double work;  /* used of those limits */

    slong count, capacity, slot_bits; /* monomial 0 is 1 */
    nh_series_monomial *monomials;
    nh_exp *exps;
    int32_t *slots;
    void *one;
} nh_series_ring;

void nh_series_ring_init(nh_series_ring *ring, nh_ring polynomials, slong degree);
void nh_series_ring_clear(nh_series_ring *ring);

static inline const nh_exp *nh_series_exps(const nh_series_ring *ring, slong number)
{
    return ring->exps + number * ring->nvars;
}

/* The number of a monomial that is not one of the ring's own pointers. */
int32_t nh_series_number(nh_series_ring *ring, const nh_exp *monomial);
/* The numbers of monomial `factor` times each of `count` others. */
void nh_series_multiply_numbers(int32_t *products, nh_series_ring *ring, int32_t factor,
                                const int32_t *numbers, slong count);

/* Results are zero to begin with. */
void nh_series_from_poly(nh_vec *x, nh_series_ring *ring, const nh_poly *f);
/* value + the variable; without the variable if that is -1, and a NULL value is 0. */
void nh_series_coordinate(nh_vec *x, nh_series_ring *ring, const void *value, slong variable);
/* Moves the terms into f, lead term first in the order ds, and leaves x zero. */
void nh_series_to_poly(nh_poly *f, const nh_series_ring *ring, nh_vec *x);
/* As nh_vec_push(), in any order; nh_series_sort() then makes a series of the entries. */
void *nh_series_push(nh_vec *x, const nh_series_ring *ring, int32_t number);
void nh_series_sort(nh_vec *x, const nh_series_ring *ring);

/* The operations of the ring's algebra. */
nh_status nh_series_sum(void *ring, void *x, const nh_product *products, slong count);
nh_status nh_series_power(void *ring, void *x, const void *a, slong exponent);
nh_status nh_series_function(void *ring, void *x, const void *a, nh_function f);

#endif
