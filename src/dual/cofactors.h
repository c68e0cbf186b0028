/* Working on J in place of g*J, where g is the generators' greatest common divisor. */
#ifndef NH_DUAL_COFACTORS_H
#define NH_DUAL_COFACTORS_H

#include "dual/outcome.h"

/* Finds corners, or a standard basis, or both. `max_degree` is -1 for none. */
typedef nh_status nh_basis_method(nh_system *basis, nh_outcome *outcome, const nh_system *system,
                                  slong max_degree, void *context);

/* Runs `method` on the cofactors, if the system has a common factor, and multiplies that back into
 * the corners and into what is appended to `basis`, which may be NULL. Corners that the outcome
 * already holds are divided first. *order, unless NULL, is the factor's order, or 0. */
nh_status nh_on_cofactors(nh_system *basis, nh_outcome *outcome, slong *order,
                          const nh_system *system, slong max_degree, nh_basis_method *method,
                          void *context);

#endif
