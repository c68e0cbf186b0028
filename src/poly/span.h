/* Polynomials as the rows of a matrix, with a column for each monomial. */
#ifndef NH_POLY_SPAN_H
#define NH_POLY_SPAN_H

#include "poly/poly.h"

typedef struct {
    nh_ring ring;
    nh_monomials columns;
    nh_vec *rows;
    slong nrows;
} nh_span;

/* Polynomials lead with their first monomial in the local order, and functionals with their last.
 */
typedef enum { NH_POLYNOMIALS, NH_FUNCTIONALS } nh_side;

/* The order of the computation, on the ring and on its homogenization. */
static inline nh_order nh_local_order(nh_ring ring)
{
    return (nh_order){ring.nvars, ring.field->env->tie, false};
}

static inline nh_order nh_homogenized_order(nh_ring ring)
{
    return (nh_order){ring.nvars + 1, ring.field->env->tie, true};
}

/* The columns are the monomials that occur, lead monomial first. */
void nh_span_init(nh_span *span, const nh_system *system, nh_order order, nh_side side);
void nh_span_clear(nh_span *span);

/* Into an empty vector: the coefficients of f on those of its monomials that are among `columns`.
 */
void nh_poly_to_vec(nh_ring ring, nh_vec *vector, const nh_poly *f, const nh_monomials *columns);
/* The same for the terms of f * monomial up to `degree`, which join `columns` where they are new. A
 * NULL monomial stands for 1. */
void nh_multiple_to_vec(nh_ring ring, nh_vec *vector, const nh_poly *f, const nh_exp *monomial,
                        nh_monomials *columns, slong degree);
/* Appends the terms of `vector` to f, in the order of the columns. */
void nh_poly_push_vec(nh_ring ring, nh_poly *f, const nh_vec *vector, const nh_monomials *columns);
/* Appends the term 1*monomial. */
void nh_poly_push_monomial(nh_ring ring, nh_poly *f, const nh_exp *monomial);
/* Turns the order of the terms around. */
void nh_poly_reverse(nh_ring ring, nh_poly *f);

/* Appends the polynomials less their constant terms, leaving out those with no other term. */
void nh_system_append_vanishing(nh_system *system, const nh_system *source);
/* Initialises `leads` to the first monomial of each polynomial. */
void nh_system_leads(nh_monomials *leads, const nh_system *system);

/* Appends to `reduced` the reduced echelon basis of the span of `system`: monic, lead term first,
 * and in the local order of the lead monomials. */
nh_status nh_system_reduce(nh_system *reduced, const nh_system *system, nh_order order,
                           nh_side side);

#endif
