/* The default method: strategies share the effort until one shows that no corner is missing. */
#ifndef NH_STOPPING_SEARCH_H
#define NH_STOPPING_SEARCH_H

#include "dual/outcome.h"
#include "germ/germ.h"
#include "stopping/route.h"

/* Budgets count operations, scaled to about a nanosecond. */
typedef struct {
    slong max_degree;     /* -1 for none */
    bool staircases_only; /* the first three strategies */
    bool seeks_component; /* it ends only with interpolated equations that have every corner */
    double budget;        /* past which it ends with NH_ELIMIT; 0 for none */
    double proof_budget;  /* what it goes on for, once it has an answer that is no proof */
} nh_search_limits;

/* As an nh_method_function, over `field`. An answer that is no proof is complete too, and stays so
 * at a limit. `route` is empty, and is filled in whatever the status. */
nh_status nh_find_corners(nh_outcome *outcome, nh_route *route, const nh_germ *germ,
                          nh_field *field, nh_search_limits limits);

/* The same on polynomials, by the strategies that need no more. */
nh_method_function nh_corners_of_system;

#endif
