/* The second pass over expressions: it makes them a program, and multiplies nothing out. */
#ifndef NH_EXPR_COMPILE_H
#define NH_EXPR_COMPILE_H

#include "expr/constants.h"
#include "poly/program.h"

/* Numbers the formulas that stand beside variables, and returns how many there are. */
slong nh_number_formulas(nh_constants *constants, nh_expr *const *exprs, slong count);
/* Appends an output for each surveyed expression. The program is over the field of the constants,
 * and its inputs after the variables are the numbered formulas. With the `names` of the variables,
 * errors in running it will name the function at fault. */
nh_status nh_compile(nh_program *program, const nh_constants *constants, nh_expr *const *exprs,
                     slong count, char *const *names);

#endif
