/* Standard bases, recovered from the dual space. */
#ifndef NH_INVARIANT_BASIS_H
#define NH_INVARIANT_BASIS_H

#include "base/strings.h"
#include "solve/solve.h"

/* Appends a minimal standard basis of the local ideal, in the ring of `equations`: monic, lead term
 * first, largest lead term first. `corners` is all the corners of that ideal, and
 * the theorem that showed this suggests the way. */
nh_status nh_recover_basis(nh_system *basis, const nh_system *equations,
                           const nh_monomials *corners, nh_theorem theorem);

/* The same, spelled; *basis is set only on NH_OK. `answer` is complete. */
nh_status nh_find_standard_basis(nh_strings *basis, nh_env *env, const nh_germ *germ,
                                 const nh_answer *answer);

#endif
