/* Constants of the form a + b*pi + c*log(d) + e*atan(f) + ..., with algebraic a to f. They are
 * enough to see that sin(pi/3) or exp(2*log(3)) is algebraic, and that log(2) - log(2) is 0. */
#ifndef NH_EXPR_SYMBOLIC_H
#define NH_EXPR_SYMBOLIC_H

#include "expr/constants.h"

#define NH_MAX_SYMBOLS 8 /* in one value */

/* An algebraic number is its position in the tower of the constants. */
typedef struct {
    slong algebraic, count;
    struct nh_symbol_multiple {
        nh_expr_kind function; /* or NH_EXPR_PI */
        slong argument, coefficient;
    } multiples[NH_MAX_SYMBOLS];
} nh_symbolic;

/* Once something is past a limit or has no such form, `failed` is set, and all results are safe
 * but meaningless. */
typedef struct {
    nh_constants constants;
    nh_env *env;
    bool failed;
    slong zero, one;
    nh_expr *nodes; /* holds those that the constants know, so that no address is used again */
} nh_symbols;

/* The field starts as `base`, which may be NULL. */
void nh_symbols_init(nh_symbols *symbols, nh_env *env, const nh_number_field *base);
void nh_symbols_clear(nh_symbols *symbols);

/* It goes stale when another number is made. */
static inline const fmpq_poly_struct *nh_symbols_at(const nh_symbols *symbols, slong number)
{
    return symbols->constants.tower.values + number;
}

/* A new reference to a node that means this number. */
nh_expr *nh_symbols_node(nh_symbols *symbols, slong number);
/* An operation on no, one or two numbers; -1 stands for none. */
slong nh_symbols_operate(nh_symbols *symbols, nh_expr_kind kind, slong a, slong b);

/* x += scale * a. */
void nh_symbolic_add(nh_symbolic *x, nh_symbols *symbols, const nh_symbolic *a, slong scale);
/* The symbol for a function of a number, or a simpler value for it. */
nh_symbolic nh_symbolic_function(nh_symbols *symbols, nh_expr_kind function, slong argument);
/* These fail unless the results are algebraic by the addition theorems. */
slong nh_symbolic_exp(nh_symbols *symbols, const nh_symbolic *a);
void nh_symbolic_cos_sin(slong *cosine, slong *sine, nh_symbols *symbols, const nh_symbolic *angle);

#endif
