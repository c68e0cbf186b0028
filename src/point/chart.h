/* The equations near one approximate point: units for its coordinates, and Taylor coefficients.
 * Lengths here and in the search are sizes (see field/jet.h), measured in those units. */
#ifndef NH_POINT_CHART_H
#define NH_POINT_CHART_H

#include "field/tolerant.h"
#include "germ/model.h"

typedef struct {
    nh_env *env;
    const nh_model *model;
    slong nvars;
    slong *units;             /* coordinate i is measured in 2^units[i] */
    double coefficient_error; /* relative; -INFINITY for exact coefficients */
    slong noises;             /* in each jet: none for exact coefficients */
    slong degree;             /* of the equations */
    slong guard;              /* bits that cancellation in the equations takes near the point */
    slong hidden;             /* and the most that it could take from any condition */
    slong prec;               /* of the coefficients so far */
    nh_ball_system equations, extras;
} nh_chart;

/* With units of 1. */
void nh_chart_init(nh_chart *chart, nh_env *env, const nh_model *model, slong degree);
void nh_chart_clear(nh_chart *chart);

double nh_chart_distance(const nh_chart *chart, acb_srcptr a, acb_srcptr b);
/* Adds `step`, which is in the chart's units, to the midpoints. `moved` may be `point`. */
void nh_chart_move(acb_ptr moved, const nh_chart *chart, acb_srcptr point, acb_srcptr step,
                   slong prec);

/* Appends the polynomials moved to `point`, with every term up to `degree` that is there for a
 * general point, to systems over a field of jets. Each slope and noise of a jet takes its move of
 * the point from the next `nvars` entries of `moves`, in the chart's units. `extras` may be NULL.
 */
nh_status nh_chart_expand(nh_system *equations, nh_system *extras, nh_chart *chart,
                          acb_srcptr point, acb_srcptr moves, slong degree);

/* Appends to `expansion` the terms of f(x + point) up to `degree`. With a `seed`, each coefficient
 * of f is first multiplied by a random number of size `error`. */
nh_status nh_taylor(nh_ball_poly *expansion, nh_env *env, const nh_ball_poly *f, acb_srcptr point,
                    slong degree, slong prec, uint64_t *seed, double error);

/* For each variable, the power of two that best evens out the sizes of the coefficients. */
void nh_natural_units(slong *units, const nh_ball_system *equations);

#endif
