/* Analytic expressions rewritten at a point, so that their Taylor coefficients are plainly
 * algebraic: at pi/3, sin(x) becomes (sqrt(3)*cos(u) + sin(u))/2 with u = x - pi/3. */
#ifndef NH_EXPR_LOCALIZE_H
#define NH_EXPR_LOCALIZE_H

#include "expr/symbolic.h"

/* Sets *local to an expression with exact constants, and functions only where their series are
 * rational. At the algebraic parts of the coordinates it has the series that `expr` has at the
 * point. False, with nothing set, if none is found: also where `expr` is not analytic. */
bool nh_localize(nh_expr **local, nh_symbols *symbols, const nh_expr *expr,
                 const nh_symbolic *point);
/* The value of an expression with no variable; false if it has none of this kind. */
bool nh_localize_constant(nh_symbolic *value, nh_symbols *symbols, const nh_expr *expr);

#endif
