/* What a command at projective points asks of its input, and adds to its results. */
#ifndef NH_BATCH_PROJECTIVE_H
#define NH_BATCH_PROJECTIVE_H

#include "expr/problem.h"
#include "write/result.h"

/* NH_EINPUT, with its place, for one that is not homogeneous in each group of the problem. */
nh_status nh_require_homogeneous(nh_env *env, const nh_problem *problem, nh_expr *const *exprs,
                                 slong count);
/* For a result that was found in the chart `fixed`. */
void nh_name_chart(nh_result *result, const nh_problem *problem, const bool *fixed);

#endif
