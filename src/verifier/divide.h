/* The division algorithm, with the remainder of each monomial worked out only once. */
#ifndef NH_VERIFIER_DIVIDE_H
#define NH_VERIFIER_DIVIDE_H

#include "verifier/sparse.h"

/* Rule k replaces leads[k] by rests[k], and the first rule that applies is used. Monomials past
 * `top_degree` are dropped, and so is a tag times a monomial of positive degree. */
typedef struct {
    const slong *leads;
    const nh_sparse *rests;
    slong count, top_degree;
    nh_sparse *remainders; /* by monomial */
    slong capacity;
} nh_divider;

void nh_divider_clear(nh_divider *divider);
/* Replaces f by its remainder. No sum may be in progress. */
void nh_divide(nh_checker *checker, nh_divider *divider, nh_sparse *f);

#endif
