/* The strategies that follow what passes through the point: by its equations, by its power series,
 * and along a path. */
#ifndef NH_STOPPING_COMPONENT_H
#define NH_STOPPING_COMPONENT_H

#include "stopping/state.h"

/* Finds equations of the component. If they are new, they replace the inner search. */
nh_status nh_step_interpolation(nh_search *search);
/* Starts the inner search, on the ideal that has the component's equations too. */
nh_status nh_start_inner(nh_search *search);
/* The same for all the relations, and a round of Mora's algorithm on that ideal. */
nh_status nh_start_related(nh_search *search);
nh_status nh_step_relations(nh_search *search);
/* Concludes if the inner search has ended with our corners, and drops it if it has others. */
nh_status nh_compare_inner(nh_search *search);

/* The same two for the search on the relaxation of an analytic germ, which must have one. */
nh_status nh_start_relaxed(nh_search *search, slong terms_degree);
nh_status nh_compare_relaxed(nh_search *search);

/* NH_EXHAUSTED where a larger budget may do. */
nh_status nh_step_lifting(nh_search *search);
nh_status nh_step_continuation(nh_search *search, double budget);

#endif
