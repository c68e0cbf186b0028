/* The stopping theorems. */
#ifndef NH_DUAL_STOPPING_H
#define NH_DUAL_STOPPING_H

#include "dual/outcome.h"

/* The three local theorems, given every corner up to `degree`; NH_STOP_NONE if none applies. */
nh_status nh_local_theorem(nh_theorem *theorem, const nh_system *system,
                           const nh_monomials *corners, slong degree);

#endif
