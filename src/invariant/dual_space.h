/* A basis of one dual space. */
#ifndef NH_INVARIANT_DUAL_SPACE_H
#define NH_INVARIANT_DUAL_SPACE_H

#include "invariant/findings.h"

/* The truncated dual space of that degree or, if found->sylvester, the Sylvester dual. `whole` says
 * that it is known to be all of the dual space. What it rests on is joined to *evidence. */
nh_status nh_find_dual_space(nh_dual_space *found, nh_evidence *evidence, nh_env *env,
                             const nh_germ *germ, slong degree, bool whole);
/* Turns the functionals into differential operators, where dx is the derivative by x. */
nh_strings nh_spell_operators(nh_system *functionals, char *const *names);

#endif
