/* Comparing an answer with what is said to be a standard basis of the same ideal. */
#ifndef NH_INVARIANT_COMPARE_H
#define NH_INVARIANT_COMPARE_H

#include "invariant/findings.h"

/* The list is the germ's extras, and `answer` is complete. Initialised whatever the status. */
nh_status nh_compare(nh_comparison *comparison, nh_env *env, const nh_germ *germ,
                     const nh_answer *answer);
void nh_comparison_clear(nh_comparison *comparison);
/* The first degree in which anything differs; -1 where all agrees. */
slong nh_comparison_degree(const nh_comparison *comparison);
const char *nh_basis_source_name(nh_basis_source source);

#endif
