/* The first pass over expressions: it checks them, and gives each constant part its meaning. */
#ifndef NH_EXPR_SURVEY_H
#define NH_EXPR_SURVEY_H

#include "expr/constants.h"

/* The field may grow with each call. Errors name their place. */
nh_status nh_constants_survey(nh_constants *constants, nh_env *env, const nh_expr *expr);
/* The same for expressions that may hold no variable. */
nh_status nh_constants_survey_values(nh_constants *constants, nh_env *env, nh_expr *const *exprs,
                                     slong count);

/* `count` constant expressions, each to `prec` bits or else a tiny ball around 0. */
nh_status nh_exprs_get_acb(acb_ptr values, nh_env *env, nh_expr *const *exprs, slong count,
                           slong prec);

nh_status nh_exprs_notation(nh_notation *notation, nh_env *env, nh_expr *const *exprs, slong count);

#endif
