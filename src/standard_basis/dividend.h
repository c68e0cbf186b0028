/* A polynomial under division: multiples of others are added to it, and it gives up its terms in
 * order. Adding costs only the length of what is added. */
#ifndef NH_STANDARD_BASIS_DIVIDEND_H
#define NH_STANDARD_BASIS_DIVIDEND_H

#include "poly/poly.h"

typedef struct {
    nh_ring ring;
    nh_order order;
    nh_monomials seen;
    struct nh_dividend_slot *slots; /* one for each monomial seen, as are the coefficients */
    void *coeffs;
    slong *heap;
    slong count; /* in the heap; some may have cancelled */
    slong slot_capacity, coeff_capacity, heap_capacity;
    nh_exp *product;
    void *scratch;
} nh_dividend;

void nh_dividend_init(nh_dividend *h, nh_ring ring, nh_order order);
void nh_dividend_clear(nh_dividend *h);
/* Adds scalar * monomial * g, less the first `skipped` terms of g and all above `top_degree`. The
 * terms of g are in order. Returns the number of terms added. */
slong nh_dividend_add(nh_dividend *h, const void *scalar, const nh_exp *monomial, const nh_poly *g,
                      slong skipped, slong top_degree);
void nh_dividend_scale(nh_dividend *h, const void *scalar);
/* Removes the lead term; false if there is none. */
bool nh_dividend_pop(nh_dividend *h, nh_exp *monomial, void *coefficient);
/* The highest degree of a term; -1 for zero. */
slong nh_dividend_degree(const nh_dividend *h);

#endif
