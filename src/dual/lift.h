/* A staircase taken to a known degree in one go, which over Q allows multi-modular arithmetic.
 *
 * Where fractions swell, the corners' normal forms are found modulo many primes and reconstructed.
 * They are then checked exactly against every generator and syzygy, so they define an ideal J that
 * contains I and has those corners. Rank can only drop modulo a prime, so I is no smaller than the
 * modular run says, which is as large as J. Hence I = J, up to that degree. */
#ifndef NH_DUAL_LIFT_H
#define NH_DUAL_LIFT_H

#include "dual/staircase.h"

/* A new staircase at `degree`, or, if that is negative, of a homogeneous system until it is
 * settled. It must not be extended. NULL on failure. */
nh_status nh_staircase_reach(nh_staircase **staircase, const nh_system *system, nh_order order,
                             slong degree);
/* The same for a system over Q, always through primes. */
nh_status nh_staircase_lift(nh_staircase **staircase, const nh_system *system, nh_order order,
                            slong degree);

/* Appends to `basis` the reduced Groebner basis of a homogeneous system in that system's ring:
 * monic, lead term first, by degree. Over Q and number fields it is exact. */
nh_status nh_homogeneous_basis(nh_system *basis, const nh_system *system, nh_order order);
/* Appends nh_staircase_element() for each corner at `degree`. Exact as above. */
nh_status nh_truncated_basis(nh_system *basis, const nh_system *system, nh_order order,
                             slong degree);

#endif
