/* When one more corner would lower the dimension or the multiplicity of a monomial ideal. */
#ifndef NH_MONOMIAL_FORCED_H
#define NH_MONOMIAL_FORCED_H

#include "monomial/monomial.h"

/* The least D such that every standard monomial past degree D lies in a cone of the top dimension.
 * It is -1 if there is none, or if the ideal has too many components to tell. */
nh_status nh_ideal_forced_degree(slong *degree, nh_env *env, const nh_monomials *ideal);

#endif
