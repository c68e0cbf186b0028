/* The equations near one approximate point, for one thread.
 *
 * A position is a vector of the coordinates and then the parameters' offsets. Offsets are in units
 * of their uncertainties. Steps and distances measure each coordinate in the chart's unit for it.
 */
#ifndef NH_POINT_CHART_H
#define NH_POINT_CHART_H

#include "point/circuit.h"
#include "point/dot.h"
#include "point/monomial_table.h"

#define NH_FIRST_PREC 128 /* the most that Arb multiplies in registers */

/* What the points of one system share. */
typedef struct {
    nh_family family;
    nh_circuit circuit;
    acb_ptr data; /* to NH_FIRST_PREC bits */
    acb_ptr uncertainties;
    nh_size *scales;
} nh_equations;

/* `equations` must not move, and is initialised whatever the status. */
nh_status nh_equations_init(nh_equations *equations, nh_env *env, const nh_model *model);
void nh_equations_clear(nh_equations *equations);

typedef struct {
    nh_env *env;
    const nh_equations *equations;
    slong nvars, nparams;
    slong count;  /* of equations, with the slices */
    slong *units; /* coordinate i is measured in 2^units[i] */
    slong prec;   /* at which decisions are made */

    /* Linear equations after the others: nvars coefficients and a constant for each. */
    acb_ptr slices;
    slong slice_count;

    struct nh_rounded_data {
        slong prec;
        acb_ptr data;
    } * rounded;
    slong rounded_count, rounded_capacity;
    nh_monomial_table *tables; /* by the number of variables */
    nh_dot dot;
    uint64_t seed;
} nh_chart;

/* With units of 1. */
void nh_chart_init(nh_chart *chart, nh_env *env, const nh_equations *equations);
/* Safe on {0}. */
void nh_chart_clear(nh_chart *chart);
/* Replaces the slices by `count` that are zero. */
void nh_chart_set_slices(nh_chart *chart, slong count);

/* Lends the circuit's data. */
nh_status nh_chart_data(acb_srcptr *data, nh_chart *chart, slong prec);
nh_monomial_table *nh_chart_table(nh_chart *chart, slong nvars);

static inline slong nh_chart_width(const nh_chart *chart)
{
    return chart->nvars + chart->nparams;
}

/* Between the coordinates of two positions. */
nh_size nh_chart_distance(const nh_chart *chart, acb_srcptr a, acb_srcptr b);
/* Adds the midpoints of the first `count` entries of a step. */
void nh_chart_move(acb_ptr position, const nh_chart *chart, acb_srcptr step, slong count,
                   slong prec);
/* A step of about this length in a random direction. */
void nh_chart_random_step(acb_ptr step, nh_chart *chart, nh_size length);

#endif
