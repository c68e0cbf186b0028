/* The functions that are defined by others: tan(x) is sin(x)/cos(x), and so on. Each definition has
 * the poles and cuts of the principal branch, and no others. */
#ifndef NH_EXPR_FUNCTIONS_H
#define NH_EXPR_FUNCTIONS_H

#include "expr/expr.h"

/* The number of such a function, from 1, by any of its names: asinh, arcsinh, arsinh, ArcSinh.
 * 0 if there is none. */
int nh_defined_function(const char *name);
const char *nh_defined_function_name(int function);
/* Its definition at `argument`, whose reference it takes over. */
nh_expr *nh_expr_define(int function, nh_expr *argument, const char *source, int line, int column);

#endif
