/* Equations as a statement prints them. */
#ifndef NH_WRITE_PRINTED_H
#define NH_WRITE_PRINTED_H

#include "base/env.h"
#include "base/strings.h"
#include "expr/problem.h"

/* In the form that they were given in, with no named constant. A list that is too long to print is
 * {0}. At a projective point the variables are the homogeneous ones, and not the chart's. */
typedef struct {
    nh_strings variables, equations;
    nh_strings extras; /* the polynomial of member, or of a colon */
} nh_printed;

nh_printed nh_printed_new(nh_env *env, const nh_problem *problem, nh_expr *const *extras,
                          slong extra_count);
nh_printed nh_printed_copy(const nh_printed *printed);
void nh_printed_clear(nh_printed *printed);

#endif
