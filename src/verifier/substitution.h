/* The polynomials that analytic equations become when a list of rules gives their functions
 * variables of their own. */
#ifndef NH_VERIFIER_SUBSTITUTION_H
#define NH_VERIFIER_SUBSTITUTION_H

#include "verifier/contents.h"

/* Appends those that are not zero, after the step `analytic` has passed for the equations. The
 * variable of each rule has a column after those of the point. Returns how many of them are the
 * equations of roots. */
slong nh_substitute_rules(nh_sparse_list *polynomials, nh_checker *checker,
                          const nh_contents *contents, const nh_json *equations,
                          const nh_json *rules);

#endif
