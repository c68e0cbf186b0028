/* The algebra R / (I + m^(d+1)), and its dual: the truncated dual space of I. */
#ifndef NH_DUAL_QUOTIENT_H
#define NH_DUAL_QUOTIENT_H

#include "dual/staircase.h"

typedef struct {
    nh_ring ring;
    nh_order order;
    nh_staircase *staircase;
    nh_monomials standard; /* its basis, in the local order */
    bool whole;            /* some degree had no standard monomial, so this is all of R / I */
} nh_quotient;

/* At degree 0. Borrows `system`, whose constant terms are ignored. */
void nh_quotient_init(nh_quotient *quotient, const nh_system *system, nh_order order);
void nh_quotient_clear(nh_quotient *quotient);
/* Goes up to `degree`, or until it is whole. */
nh_status nh_quotient_raise(nh_quotient *quotient, slong degree);

/* Into an empty vector: the coordinates of g * monomial. A NULL g stands for 1. */
nh_status nh_quotient_product(nh_vec *product, nh_quotient *quotient, const nh_poly *g,
                              const nh_exp *monomial);
/* Appends the reduced dual basis, lead term first; element k leads with standard monomial k. Where
 * that has more than `most_terms` terms in all, it appends nothing. */
nh_status nh_quotient_dual(nh_system *basis, nh_quotient *quotient, slong most_terms);

#endif
