/* The second pass over expressions: products and powers multiplied out, within expr/limits.h. */
#ifndef NH_EXPR_EXPAND_H
#define NH_EXPR_EXPAND_H

#include "expr/constants.h"
#include "number_field/algebraic_number.h"

/* A polynomial over the constants' field, in the variables and then the formulas that were made
 * unknowns. Term k is coeffs[k], which may be zero, times monomial k. */
typedef struct {
    nh_monomials monomials;
    fmpq_poly_struct *coeffs;
    slong capacity;
} nh_expanded;

void nh_expanded_clear(nh_expanded *f);
/* The coefficient of `monomial`, which is added as a zero if new. */
fmpq_poly_struct *nh_expanded_term(nh_expanded *f, const nh_exp *monomial);

/* Expands surveyed expressions into `count` results, which are initialised whatever the status. */
nh_status nh_expand(nh_expanded *results, nh_constants *constants, nh_env *env,
                    nh_expr *const *exprs, slong count, slong nvars);
/* Replaces the coefficients of f by those of the polynomial in a root(), which must fit. */
nh_status nh_expand_univariate(nh_relative *f, nh_constants *constants, nh_env *env, nh_expr *expr);

#endif
