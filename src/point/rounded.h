/* The corners under rounded coefficients, from the nearby system that has the most structure. */
#ifndef NH_POINT_ROUNDED_H
#define NH_POINT_ROUNDED_H

#include "dual/outcome.h"
#include "point/specialize.h"

/* Specializes to ever higher degrees, until the staircase closes, the equations are a regular
 * sequence, or continuation leaves no room for another corner. `outcome` is empty, and stays
 * partial if that would cost too much. NH_UNDECIDED if a component holds only near the point. */
nh_status nh_find_rounded_corners(nh_outcome *outcome, nh_finding *finding, nh_vicinity *vicinity);

#endif
