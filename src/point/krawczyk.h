/* Proofs in ball arithmetic that equations have one simple zero near a point, or none.
 *
 * With Y near the inverse of the Jacobian J, let t bound the norm of 1 - Y J on a polydisc of
 * radius r, and h that of Y f at its centre. If h + t r < r, then x - Y f(x) contracts the
 * polydisc, so f has exactly one zero in it, which is simple and within h / (1 - t) of the centre.
 * Parameters are balls, so this holds for every system within their uncertainty. */
#ifndef NH_POINT_KRAWCZYK_H
#define NH_POINT_KRAWCZYK_H

#include "point/approximation.h"
#include "point/located.h"
#include "point/taylor.h"

/* As many equations as unknowns. The other variables keep their values. */
typedef struct {
    nh_chart *chart;
    slong size, prec;
    slong *rows, *columns;
    acb_ptr position;
    acb_mat_t inverse; /* gives steps in the chart's units */
} nh_square;

/* The first `size` equations and variables, which the caller may change, at nvars coordinates. */
void nh_square_init(nh_square *square, nh_chart *chart, slong size, acb_srcptr point, slong prec);
void nh_square_clear(nh_square *square);

/* Sets the inverse, and applies the contraction until the point rests. False unless each step is
 * within `reach` and far shorter than the last. */
nh_status nh_square_refine(bool *converged, nh_square *square, nh_size reach);

typedef struct {
    bool proved;
    nh_size margin;  /* 1 / t */
    acb_ptr balls;   /* around the zero; the caller's */
    acb_ptr spelled; /* likewise, for the coefficients as they are spelled; may be NULL */
    nh_size radius;  /* of those, in the chart's units */
    nh_reality reality;
} nh_enclosure;

/* On a polydisc of at least this radius in every variable, wider if the zero's blur calls for it.
 * The Jacobian is shown to stay regular under offsets up to `noise`. */
nh_status nh_krawczyk(nh_enclosure *enclosure, const nh_square *square, nh_size radius,
                      double noise);

/* The position with the coordinates widened by `radius`, and the offsets by `noise`. */
void nh_widen_position(acb_ptr box, const nh_chart *chart, acb_srcptr position, nh_size radius,
                       double noise);

/* The largest of a few radii from `reach` down to `least`, within which the equations are proved to
 * have no zero under offsets up to `noise`; or zero. */
nh_status nh_exclude(nh_size *radius, nh_chart *chart, acb_srcptr point, nh_size reach,
                     nh_size least, double noise);

#endif
