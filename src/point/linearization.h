/* The conditions of a zero to first order, and which of them to solve for the coordinates.
 *
 * A condition is firm if its gradient, less those of the firm ones before it, stays clear of zero
 * throughout the zero's radius, and throughout the blur that its own noise causes. Newton's method
 * converges quadratically on the firm ones. The rest repeat them, or vanish to a higher order. */
#ifndef NH_POINT_LINEARIZATION_H
#define NH_POINT_LINEARIZATION_H

#include "point/zero.h"

#define NH_SLOP_BITS 16 /* a coordinate stands for a ball of so many units in its last place */

/* The columns after those of the gradient. */
enum { NH_VALUE, NH_BENDS, NH_NOISES = NH_BENDS + 2, NH_OTHER_COLUMNS = NH_NOISES + NH_SAMPLES };

typedef struct {
    nh_chart *chart;
    nh_zero *zero;
    nh_conditions conditions;
    nh_ball_lu system;
    slong firm;     /* the first pivots */
    bool *was_firm; /* for each condition; they keep their places while they can */

    acb_ptr bends; /* what two random steps of length `radius` add to the linear part */
    nh_size radius;
    nh_complex *noises; /* NH_SAMPLES random changes in the offsets */
} nh_linearization;

/* Borrows both. */
void nh_linearization_init(nh_linearization *linear, nh_chart *chart, nh_zero *zero);
void nh_linearization_clear(nh_linearization *linear);

/* These two give NH_RETRY if a pivot of the decisions is lost. */
nh_status nh_linearize(nh_linearization *linear);
/* Eliminates the firm conditions afresh. None with a blur past `reach` is firm. */
nh_status nh_take_firm_conditions(nh_linearization *linear, nh_size reach);

/* Of what the elimination has left of a row. */
static inline acb_ptr nh_remainder(const nh_linearization *linear, slong row, slong column)
{
    return nh_entry(&linear->system, row, linear->chart->nvars + column);
}

/* The largest entry of the gradient: at its least, and at its most. */
nh_size nh_remaining_slope(const nh_linearization *linear, slong row, slong *steepest);
nh_size nh_greatest_slope(const nh_linearization *linear, slong row);
nh_size nh_remaining_noise(const nh_linearization *linear, slong row);
nh_size nh_remaining_curvature(const nh_linearization *linear, slong row);

/* Does to a vector on the conditions what the elimination did to the columns. */
void nh_reduce_vector(acb_ptr vector, const nh_linearization *linear);
/* The shortest step in the coordinates that cancels the pivots' entries of a reduced vector, or of
 * the values if that is NULL. */
void nh_shortest_step(acb_ptr step, const nh_linearization *linear, acb_srcptr reduced);
/* How long a step the rounding errors in the values could call for. */
nh_size nh_step_error(const nh_linearization *linear);
/* Leaves of a step what changes no pivot's condition. */
void nh_keep_tangent_part(acb_ptr step, const nh_linearization *linear);
/* The conditions at the position plus a step of `count` entries, less their values and the linear
 * part in the coordinates. Not reduced. */
nh_status nh_departure(acb_ptr departure, const nh_linearization *linear, acb_srcptr step,
                       slong count);

/* Whether a simple zero has no other within `radius`, as far as the bending of the equations shows.
 * Unlike a pivot's change, this is not misled by a Jacobian of large condition. */
nh_status nh_is_alone(bool *alone, nh_zero *zero, nh_chart *chart, nh_size radius, nh_size reach);

#endif
