/* Subspaces of polynomials, by exact elimination. A space over the number field is kept as one over
 * the rationals. */
#ifndef NH_VERIFIER_SPAN_H
#define NH_VERIFIER_SPAN_H

#include "verifier/sparse.h"

/* {0} is the zero space. */
typedef struct {
    nh_sparse *rows; /* by the monomial that each leads with */
    slong capacity;
} nh_subspace;

/* Adds monomial * f, up to degree `top`, and returns whether it was new. */
bool nh_subspace_add(nh_checker *checker, nh_subspace *space, slong monomial, const nh_sparse *f,
                     slong top);
/* Whether a polynomial of the space leads with the monomial. */
bool nh_subspace_has_lead(const nh_subspace *space, slong monomial);
void nh_subspace_clear(nh_subspace *space);

#endif
