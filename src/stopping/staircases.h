/* The three strategies that take a staircase up a degree at a time. */
#ifndef NH_STOPPING_STAIRCASES_H
#define NH_STOPPING_STAIRCASES_H

#include "stopping/state.h"

/* The terms that the first degrees need: all of them, if they are few. */
slong nh_first_terms_degree(const nh_germ *germ);
bool nh_forms_may_be_regular(const nh_search *search);

nh_status nh_step_forms(nh_search *search);
nh_status nh_step_staircase(nh_search *search);
nh_status nh_step_homogenized(nh_search *search);

/* Finds the corners up to a target in one go, which over Q is much faster. It asks no theorem, and
 * the staircase is not kept. */
nh_status nh_reach_target(nh_search *search, nh_target target);
/* Tries the theorems that read finitely many terms on the corners so far. */
nh_status nh_ask_theorems(nh_search *search, nh_strategy strategy);

#endif
