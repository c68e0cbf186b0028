/* Affine charts of a problem in projective space, or in a product of such spaces. */
#ifndef NH_EXPR_PROJECTIVE_H
#define NH_EXPR_PROJECTIVE_H

#include "expr/problem.h"

/* The homogeneous group of a variable, from 1; 0 for an affine one. Where the input declares no
 * groups, all the variables make one. */
static inline slong nh_group_of(const nh_problem *problem, slong variable)
{
    return problem->groups ? problem->groups[variable] : 1;
}
slong nh_group_count(const nh_problem *problem);

/* A chart is given by `fixed`: for each variable, whether it is the one of its group that is 1. */

/* Chooses a chart, and gives the point in it, for nh_point_clear(). NH_EINPUT if all the
 * coordinates of a group are 0. */
nh_status nh_point_in_chart(nh_point *affine, bool *fixed, nh_env *env, const nh_problem *problem,
                            const nh_point *point);
/* A new reference to the expression in the chart's variables. */
nh_expr *nh_expr_in_chart(nh_expr *expr, const bool *fixed, slong nvars);
/* Borrows the names and all else but the equations. */
void nh_problem_in_chart(nh_problem *affine, const nh_problem *problem, const bool *fixed);
void nh_chart_problem_clear(nh_problem *affine);

#endif
