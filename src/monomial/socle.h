/* The s-corners of a monomial ideal. */
#ifndef NH_MONOMIAL_SOCLE_H
#define NH_MONOMIAL_SOCLE_H

#include "monomial/monomial.h"

/* The monomials outside the ideal that every variable carries into it. `socle` is initialised
 * whatever the status. */
nh_status nh_ideal_socle(nh_monomials *socle, nh_env *env, const nh_monomials *ideal);

#endif
