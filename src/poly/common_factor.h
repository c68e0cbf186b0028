/* The greatest common divisor of a system. The lead monomials of g*J are those of J times that of
 * g, and J is often isolated, and so far easier, where g*J is not. */
#ifndef NH_POLY_COMMON_FACTOR_H
#define NH_POLY_COMMON_FACTOR_H

#include "poly/poly.h"

/* If the system is over Q, of modest size, and has a common factor that is not constant: sets
 * `factor`, appends the quotients, and returns true. */
bool nh_common_factor(nh_poly *factor, nh_system *quotients, const nh_system *system);

#endif
