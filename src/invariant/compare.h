/* An answer beside a list of polynomials that is said to be a standard basis of the same ideal. */
#ifndef NH_INVARIANT_COMPARE_H
#define NH_INVARIANT_COMPARE_H

#include "solve/solve.h"

typedef struct {
    slong count;          /* of polynomials in the list */
    nh_monomials corners; /* the minimal ones among the list's lead monomials */
    nh_hilbert series;
    slong stray;         /* the first element that is not in the local ideal; -1 for none */
    bool generates;      /* every equation lies in the local ideal of the list */
    slong corner_degree; /* the first degrees in which these differ; -1 where they agree */
    slong hilbert_degree;
    slong ideal_degree; /* the least d at which the two ideals differ modulo m^(d+1) */
    nh_evidence evidence;
} nh_comparison;

/* The list is the germ's extras, and `answer` is complete. Initialised whatever the status. */
nh_status nh_compare(nh_comparison *comparison, nh_env *env, const nh_germ *germ,
                     const nh_answer *answer);
void nh_comparison_clear(nh_comparison *comparison);
/* The first degree in which anything differs; -1 where all agrees. */
slong nh_comparison_degree(const nh_comparison *comparison);

#endif
