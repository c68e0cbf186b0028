/* The proof that a basis is a standard basis, and generates the same ideal as the equations. */
#ifndef NH_VERIFIER_BASIS_H
#define NH_VERIFIER_BASIS_H

#include "verifier/contents.h"
#include "verifier/divide.h"

#define NH_REJECT(checker, step, ...) nh_checker_fail(checker, NH_EINPUT, step, __VA_ARGS__)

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

/* Makes rule 0. */
void nh_proof_init(nh_proof *p, nh_checker *checker, const nh_contents *contents,
                   const nh_sparse_list *basis);
void nh_proof_clear(nh_proof *p);
/* The step `basis`, which makes the other rules. */
void nh_check_basis(nh_proof *p);
/* The step `equations`. */
void nh_check_equations(nh_proof *p, const nh_sparse_list *equations);
/* The steps `pairs` and `rank`. */
void nh_check_generation(nh_proof *p);

#endif
