/* Points from an installed solver: PHCpack's black box. */
#ifndef NH_PEER_SOLVER_H
#define NH_PEER_SOLVER_H

#include "germ/balls.h"

#define NH_SOLVER_NAME "phc -b"

/* Appends the file that phc leaves: a square system in the same variables, and its solutions, if it
 * found any. Surplus equations are mixed into the others, and missing ones are made up by general
 * hyperplanes, so the list may hold points that are no zeros, and may lack some. `groups` is NULL,
 * or each variable's homogeneous group from 1, and 0 for none. NH_EIO if phc is missing or fails.
 */
nh_status nh_run_solver(nh_text *listing, nh_env *env, const nh_ball_system *system,
                        const slong *groups);

/* The highest degree of a term that is not exactly 0; -1 for none. */
slong nh_ball_poly_degree(const nh_ball_poly *f);

#endif
