/* The greatest common divisor of a system. The lead monomials of g*J are those of J times that of
 * g, and J is often isolated, and so far easier, where g*J is not. */
#ifndef NH_POLY_COMMON_FACTOR_H
#define NH_POLY_COMMON_FACTOR_H

#include "poly/poly.h"

/* Whether the system is over Q, of modest size, and has a common factor that is not constant. If
 * so, each polynomial is `factor` times its quotient, and those start empty. */
bool nh_divide_by_gcd(nh_poly *factor, nh_system *quotients, const nh_system *system);
/* The same, but the local ideal is `factor` times that of `quotients`, which start empty and vanish
 * at the origin if the system does. The factor is monic, lead term first, and may be 1. */
bool nh_common_factor(nh_poly *factor, nh_system *quotients, const nh_system *system);
/* Multiplies the polynomials from position `first` on by the factor, and sorts their terms. */
void nh_restore_factor(nh_system *system, slong first, const nh_poly *factor);
/* Multiplies each monomial by the factor's lead to the power 1 or -1. */
void nh_shift_by_factor(nh_monomials *monomials, const nh_poly *factor, int power);

#endif
