/* Constants that have no exact value, as a straight-line program for ball arithmetic. */
#ifndef NH_EXPR_FORMULA_H
#define NH_EXPR_FORMULA_H

#include "expr/expr.h"
#include "number_field/tower.h"

/* An operation on earlier formulas. NH_EXPR_NUMBER has one argument, a value of the tower. */
typedef struct {
    nh_expr_kind kind;
    slong count;
    slong *arguments;
    slong unknown; /* its number among those that stand in polynomials, or -1 */
} nh_formula;

/* {0} is empty. */
typedef struct {
    nh_formula *items;
    acb_ptr balls; /* at `prec` bits, which tell each from 0 unless it is taken for 0 */
    slong count, capacity, ball_capacity, prec;
    slong unknown_count;
    slong height; /* the bits that it takes to see the smallest beside the largest */
} nh_formulas;

void nh_formulas_clear(nh_formulas *formulas);
/* Finds or adds a formula. NH_EINPUT, with no place named, if it has no value or is too large. */
nh_status nh_formulas_add(slong *formula, nh_formulas *formulas, nh_env *env, const nh_tower *tower,
                          nh_expr_kind kind, const slong *arguments, slong count);
/* One ball for each formula, computed at `prec` bits. */
void nh_formulas_evaluate(acb_ptr balls, const nh_formulas *formulas, const nh_tower *tower,
                          slong prec);

#endif
