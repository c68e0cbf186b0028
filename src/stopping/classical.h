/* The algorithms of Krone, "Numerical Algorithms for Dual Bases of Positive-Dimensional Ideals". */
#ifndef NH_STOPPING_CLASSICAL_H
#define NH_STOPPING_CLASSICAL_H

#include "dual/outcome.h"

/* Truncated dual spaces, complete only where a local stopping theorem applies. */
nh_method_function nh_macaulay, nh_mourrain;
/* The dual spaces of the homogenized generators, complete at every point. */
nh_method_function nh_homogenize, nh_sylvester, nh_sylvester_mourrain;

#endif
