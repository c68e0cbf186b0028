/* The default method: staircases climbed until a stopping theorem applies. */
#ifndef NH_STOPPING_CLIMB_H
#define NH_STOPPING_CLIMB_H

#include "dual/outcome.h"

/* At the degree limit it gives NH_ELIMIT. */
nh_method_function nh_climb;

/* How a climb ended, for each group of variables. {0} is no plan. */
typedef struct {
    struct nh_hint *hints;
    slong count;
} nh_itinerary;

void nh_itinerary_clear(nh_itinerary *plan);
/* Climbs the generators' own staircases, and no others, however long that takes. */
nh_itinerary nh_itinerary_local(slong nvars);
/* Whether those staircases are what finished, in every group. */
bool nh_itinerary_is_local(const nh_itinerary *plan);
/* nh_climb(), which tries first what worked over another field, and notes what works now.
 * Either plan may be NULL. */
nh_status nh_climb_planned(nh_outcome *outcome, const nh_system *system, slong max_degree,
                           const nh_itinerary *follow, nh_itinerary *note);

/* Joins all of f's variables in `groups` (see base/sort.h). Returns one, or -1 for a constant. */
slong nh_join_variables(slong *groups, nh_ring ring, const nh_poly *f);

#endif
