/* The Tjurina number of an isolated hypersurface singularity. */
#ifndef NH_INVARIANT_TJURINA_H
#define NH_INVARIANT_TJURINA_H

#include "solve/solve.h"

/* `germ` is that of the Jacobian ideal, with the polynomial as its extra, and `jacobian` is its
 * answer. What the number rests on is joined to *evidence. */
nh_status nh_tjurina_number(fmpz_t number, nh_evidence *evidence, nh_env *env, const nh_germ *germ,
                            const nh_answer *jacobian);

#endif
