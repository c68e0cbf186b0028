/* Finding some zero near a position, with as much of its structure as it takes to converge fast. */
#ifndef NH_POINT_SEARCH_H
#define NH_POINT_SEARCH_H

#include "point/approximation.h"
#include "point/gauss_newton.h"

typedef struct {
    nh_chart *chart;
    const nh_approximation *given;
    nh_size reach;
    nh_size error;              /* the distance to the nearest zero so far */
    const nh_known_zero *avoid; /* may be NULL */
    bool frozen; /* slow refinement goes on with its decisions, since no multiple zero is likely */
} nh_vicinity;

/* Decides afresh at the zero's position. The samples and the position of the question are filled
 * in. Decisions that cannot be made at this precision have degree 0. */
nh_status nh_decide_at(nh_decisions *decisions, nh_size *margin, const nh_zero *zero,
                       nh_chart *chart, nh_spread spread, nh_question question);

/* Refines to within `reach` of the given point. Where that is slow, it decides again, nearer the
 * zero and to a higher degree. The fit is never NH_FIT_SLOW. */
nh_status nh_converge(nh_fit *fit, nh_zero *zero, nh_vicinity *vicinity, nh_size reach);

/* Converges within the vicinity, and clears the zero unless it holds with a likely misfit. */
nh_status nh_try_zero(nh_zero *zero, nh_vicinity *vicinity);

/* Each takes a `zero` that is {0}, and leaves it so unless it finds one. */

/* Tries the structures that ever larger errors in the given point allow, from `radius` up. */
nh_status nh_find_zero(nh_zero *zero, nh_vicinity *vicinity, nh_size radius);
/* From a random point at this distance from a position, which may lead to any zero nearby. */
nh_status nh_find_zero_at_random(nh_zero *zero, nh_vicinity *vicinity, acb_srcptr position,
                                 slong count, nh_size distance);

#endif
