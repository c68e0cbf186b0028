/* The default method: staircases climbed until a stopping theorem applies. */
#ifndef NH_DUAL_CLIMB_H
#define NH_DUAL_CLIMB_H

#include "dual/outcome.h"

nh_method_function nh_climb;

/* Appends to `basis` the reduced Groebner basis of a homogeneous system in that system's ring:
 * monic, lead term first, by degree. Over Q and number fields it is exact. */
nh_status nh_homogeneous_basis(nh_system *basis, const nh_system *system, nh_order order);
/* Appends nh_staircase_element() for each corner at `degree`. Exact as above. */
nh_status nh_truncated_basis(nh_system *basis, const nh_system *system, nh_order order,
                             slong degree);

#endif
