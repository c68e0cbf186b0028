/* The proof that a basis is a standard basis, and generates the same ideal as some polynomials. */
#ifndef NH_VERIFIER_BASIS_H
#define NH_VERIFIER_BASIS_H

#include "verifier/divide.h"
#include "verifier/generators.h"
#include "verifier/invariants.h"

typedef struct {
    nh_checker *checker;
    const nh_contents *contents;
    const nh_sparse_list *basis;
    /* Rule 0 reduces by the minimal polynomial. Rule k, for the basis element g_k, replaces its
     * lead monomial by (that monomial - g_k) + e_k. */
    slong *leads;
    nh_sparse *rests;
    nh_divider divider;
    /* The relations among the e_k so far, modulo the prime: echelon[k] is NULL or starts at k. */
    ulong **echelon;
    slong rank;
} nh_proof;

/* The step `basis`, which makes the rules. The elements are to be homogeneous if `graded`. */
void nh_proof_init(nh_proof *p, const nh_generators *generators, const nh_sparse_list *basis,
                   bool graded);
void nh_proof_clear(nh_proof *p);
/* Into an empty list: the minimal lead monomials, once the homogenizer is 1. */
void nh_proof_corners(nh_corners *corners, const nh_proof *p);
/* The steps `equations`, `pairs` and `rank`, with the terms above degree `top` dropped. */
void nh_check_generation(nh_proof *p, const nh_sparse_list *equations, slong top);
/* The same for generators, after a check that no lead lies above `top`. */
void nh_check_truncation(nh_proof *p, const nh_generators *generators, slong top);
/* After that: replaces f by its remainder. */
void nh_proof_reduce(nh_proof *p, nh_sparse *f);

#endif
