/* Doing over another field only what a search found to work. A route is a suggestion: every step is
 * taken and every theorem tested afresh. */
#ifndef NH_STOPPING_FOLLOW_H
#define NH_STOPPING_FOLLOW_H

#include "dual/outcome.h"
#include "germ/germ.h"
#include "stopping/route.h"

/* Into an empty outcome. A complete route that does not end in a theorem here gives NH_RETRY; but
 * continuation is not repeated, and leaves the outcome partial. NH_EXHAUSTED past `budget`, which
 * is as in search.h. */
nh_status nh_follow_route(nh_outcome *outcome, const nh_germ *germ, nh_field *field,
                          const nh_route *route, double budget);

/* Finds the corners that the route's check meets, and asks no theorem. */
nh_status nh_check_route(nh_outcome *outcome, const nh_germ *germ, nh_field *field,
                         const nh_route *route);

#endif
