/* The strategies that work on all the terms, over an exact field: Mora's algorithm and syzygies. */
#ifndef NH_STOPPING_SYMBOLIC_H
#define NH_STOPPING_SYMBOLIC_H

#include "stopping/state.h"

nh_status nh_step_mora(nh_search *search);
/* The steps are the same over any field, whatever else has run, so their number tells the route. */
nh_status nh_step_syzygies(nh_search *search);
/* Whether there are corners or syzygies that the criterion has not been tried with. */
bool nh_criterion_is_stale(const nh_search *search);
nh_status nh_step_criterion(nh_search *search);

#endif
