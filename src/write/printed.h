/* Equations as a statement prints them. */
#ifndef NH_WRITE_PRINTED_H
#define NH_WRITE_PRINTED_H

#include "base/env.h"
#include "base/strings.h"
#include "expr/problem.h"

/* In the form that they were given in, with no named constant. {0} if they are too long to print.
 * They have been compiled without error. */
nh_strings nh_spell_for_print(nh_env *env, const nh_problem *problem, nh_expr *const *exprs,
                              slong count);

#endif
