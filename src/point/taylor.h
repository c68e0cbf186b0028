/* The equations and their derivatives along power series through a position, in balls, a degree at
 * a time. Whatever this folder knows of the equations, it learns here. */
#ifndef NH_POINT_TAYLOR_H
#define NH_POINT_TAYLOR_H

#include "point/chart.h"

typedef struct {
    nh_chart *chart;
    const nh_circuit *circuit;
    slong prec;
    nh_stage last; /* that there is room for */
    acb_srcptr constants;
    acb_ptr fixed;         /* the stage of the parameters */
    acb_ptr *coefficients; /* for each monomial: the slices, and then the later stages */
    slong count, capacity;
} nh_taylor;

/* Evaluates the stages up to `last` at the position, whose balls may be wide. `taylor` is
 * initialised whatever the status. */
nh_status nh_taylor_init(nh_taylor *taylor, nh_chart *chart, acb_srcptr position, nh_stage last,
                         slong prec);
/* The largest ratio of two terms in one sum, with each variable at its scale. Terms that no scale
 * balances come into play only as far out as they are small. */
nh_status nh_measure_imbalance(slong *bits, nh_chart *chart);
/* NH_EINPUT names a function whose argument meets a pole or a cut. Its values are indeterminate. */
nh_status nh_taylor_check_analytic(const nh_taylor *taylor);
/* Safe on {0}. */
void nh_taylor_clear(nh_taylor *taylor);

/* A coefficient of a variable's series, for the caller to set. It starts as zero. */
acb_ptr nh_taylor_variable(nh_taylor *taylor, slong variable, slong monomial);
/* One coefficient of every node in the stages from `first` to `last`, given those of its proper
 * divisors. It may be done again once the variables have changed. */
void nh_taylor_evaluate(nh_taylor *taylor, const nh_monomial_table *table, slong monomial,
                        nh_stage first, nh_stage last);

acb_srcptr nh_taylor_node(const nh_taylor *taylor, slong node, slong monomial);
acb_srcptr nh_taylor_equation(const nh_taylor *taylor, slong equation, slong monomial);
/* Of the derivative by a coordinate in the user's own unit. */
acb_srcptr nh_taylor_slope(const nh_taylor *taylor, slong equation, slong variable, slong monomial);

#endif
