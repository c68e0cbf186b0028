/* Standard bases, recovered from the dual space. */
#ifndef NH_INVARIANT_BASIS_H
#define NH_INVARIANT_BASIS_H

#include "write/report.h"

/* Appends a minimal standard basis of the local ideal, in the ring of `equations`: monic, lead term
 * first, largest lead term first. `corners` is all the corners of that ideal. */
nh_status nh_recover_basis(nh_system *basis, const nh_system *equations,
                           const nh_monomials *corners);

/* Adds `standard_basis` and its rows. `answer` is complete. */
nh_status nh_report_basis(nh_report *report, nh_env *env, const nh_germ *germ,
                          const nh_answer *answer);

#endif
