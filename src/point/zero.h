/* A position, with the structure that it is meant to have. */
#ifndef NH_POINT_ZERO_H
#define NH_POINT_ZERO_H

#include "point/conditions.h"

/* A misfit is the length of the parameters' offsets over 1 + sqrt(constraints on them). Errors that
 * fill their uncertainties evenly leave about 0.5, and never more than this. */
#define NH_LIKELY_MISFIT 2.0
/* Up to here the coefficients may only be worse than they look, and the question stays open. */
#define NH_POSSIBLE_MISFIT 32.0

/* {0} is none. */
typedef struct {
    slong width;
    acb_ptr position; /* midpoints only */
    nh_decisions decisions;
    slong prec;
    nh_size radius; /* within which the conditions are taken to be linear */

    /* From Gauss-Newton refinement. */
    slong accuracy; /* of the coordinates, in bits below the units; 0 until the conditions hold */
    slong codimension; /* of the points that meet them */
    slong firm;        /* and of those that meet the firm ones: see linearization.h */
    slong order;       /* to which some were seen to vanish; 1 if all vanish simply */
    slong depth;       /* bits below the units at which the nearest pivot vanishes */
    nh_size stride;    /* the last step that was longer than the radius */
    acb_ptr tangents;  /* NH_SAMPLES random steps of about unit length along those points */

    /* With parameters. */
    double misfit;
    nh_constraints constraints; /* on the offsets, for the structure to hold nearby */
    acb_ptr wobbles; /* NH_SAMPLES random unit changes in the offsets that keep it, as steps */
    nh_size blur;    /* how far those move the point */
    /* NH_SAMPLES steps that the noise of conditions which are not firm allows, and their length. */
    acb_ptr plays;
    nh_size play;
    bool loose; /* in some direction no condition leaves its noise within reach */
} nh_zero;

/* At the first `count` entries of a position, with decisions of degree 0. */
void nh_zero_init(nh_zero *zero, const nh_chart *chart, acb_srcptr position, slong count,
                  nh_size radius);
/* Safe on {0}, which it leaves. */
void nh_zero_clear(nh_zero *zero);
/* Replaces `zero` by `source`, which is left {0}. */
void nh_zero_move(nh_zero *zero, nh_zero *source);

/* Balls around the coordinates: of their accuracy, and `blurs` times their blur. */
void nh_zero_balls(acb_ptr balls, const nh_zero *zero, const nh_chart *chart, double blurs);
/* The largest relative change in a coefficient. */
nh_size nh_zero_backward_error(const nh_zero *zero, const nh_chart *chart);

/* The radii of the samples that a decision is made with. */
typedef struct {
    nh_size along, anywhere; /* of the point: along the tangents, and in any direction */
    double kept, free;       /* of the offsets: along the wobbles, and in any direction */
    double play;
} nh_spread;

/* Sets NH_SAMPLES steps. */
void nh_zero_samples(acb_ptr samples, const nh_zero *zero, const nh_chart *chart, nh_spread spread);

#endif
