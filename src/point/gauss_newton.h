/* Gauss-Newton refinement of a position, with its decisions frozen. */
#ifndef NH_POINT_GAUSS_NEWTON_H
#define NH_POINT_GAUSS_NEWTON_H

#include "point/zero.h"

typedef enum {
    NH_FIT_HOLDS,   /* every condition does, with a misfit up to NH_POSSIBLE_MISFIT */
    NH_FIT_SLOW,    /* some vanish to a higher order, and the strides for them are used up */
    NH_FIT_REFUTED, /* they cannot be met within reach */
    NH_FIT_STRAYED, /* the steps left the reach, or came to the zero that was to be avoided */
    NH_FIT_LOST
} nh_fit;

/* A zero, with a radius in which there is no other, and the work after which to stop looking. */
typedef struct {
    acb_srcptr position;
    nh_size radius;
    double work;
    slong order; /* its multiplicity, if it has breadth one; or 0 */
} nh_known_zero;

typedef struct {
    acb_srcptr origin;
    nh_size reach;   /* from the origin */
    nh_size horizon; /* a blur past this says nothing of the point */
    slong bits;      /* of accuracy, with exact coefficients */
    /* A condition that no pivot pins down may be tiny only since it vanishes to a high order
     * nearby. It must be zero at this precision. */
    slong hidden_bits;
    slong strides;
    const nh_known_zero *avoid; /* may be NULL */
} nh_fit_limits;

nh_status nh_gauss_newton(nh_fit *fit, nh_zero *zero, nh_chart *chart, const nh_fit_limits *limits);

/* Refines a zero whose conditions hold to `bits`. NH_UNDECIDED if they fail on the way. */
nh_status nh_sharpen(nh_zero *zero, nh_chart *chart, slong bits);

#endif
