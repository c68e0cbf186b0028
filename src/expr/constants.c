#include "expr/constants.h"

#include "poly/program.h"

#define MEANINGS 3 /* a node's entry is its meaning + MEANINGS * its value or formula */
#define GUARD_BITS 64
#define MOST_GUARD_BITS 65536

void nh_constants_init(nh_constants *constants, const nh_number_field *base)
{
    *constants = (nh_constants){.height = 0};
    nh_tower_init(&constants->tower, base);
}

void nh_constants_clear(nh_constants *constants)
{
    nh_tower_clear(&constants->tower);
    nh_formulas_clear(&constants->formulas);
    nh_pointer_map_clear(&constants->meanings);
}

nh_status nh_place_error(nh_env *env, nh_status status, const nh_expr *expr)
{
    return nh_fail_at(env, status, (nh_input_place){expr->source, expr->line, expr->column});
}

nh_meaning nh_constants_meaning(const nh_constants *constants, const nh_expr *expr)
{
    if (nh_expr_is_literal(expr))
        return NH_MEANS_EXACT;
    if (expr->kind == NH_EXPR_VARIABLE)
        return NH_MEANS_POLYNOMIAL;
    return (nh_meaning)(nh_pointer_map_find(&constants->meanings, expr) % MEANINGS);
}

slong nh_constants_position(const nh_constants *constants, const nh_expr *expr)
{
    return nh_pointer_map_find(&constants->meanings, expr) / MEANINGS;
}

void nh_constants_record(nh_constants *constants, const nh_expr *expr, nh_meaning meaning,
                         slong position)
{
    nh_pointer_map_add(&constants->meanings, expr, meaning + MEANINGS * position);
}

void nh_constants_exact(fmpq_poly_t value, const nh_constants *constants, const nh_expr *expr)
{
    if (nh_expr_is_literal(expr))
        fmpq_poly_set_fmpq(value, expr->value);
    else
        fmpq_poly_set(value, constants->tower.values + nh_constants_position(constants, expr));
}

nh_formula *nh_constants_formula(const nh_constants *constants, const nh_expr *expr)
{
    return constants->formulas.items + nh_constants_position(constants, expr);
}

slong nh_constants_keep(nh_constants *constants, const nh_expr *expr)
{
    if (!nh_expr_is_literal(expr))
        return nh_constants_position(constants, expr);
    fmpq_poly_t value;
    fmpq_poly_init(value);
    fmpq_poly_set_fmpq(value, expr->value);
    const slong position = nh_tower_keep(&constants->tower, value);
    fmpq_poly_clear(value);
    return position;
}

slong nh_constants_height(const nh_constants *constants)
{
    return FLINT_MIN(FLINT_MAX(constants->height, constants->formulas.height), MOST_GUARD_BITS);
}

/* So that sin(pi) is shown as 0, and not as its rounding error. */
static void centre_on_zero(arb_t part)
{
    if (!arb_contains_zero(part))
        return;
    mag_mul_2exp_si(arb_radref(part), arb_radref(part), 1);
    arf_zero(arb_midref(part));
}

void nh_constants_get_acb(acb_ptr values, const nh_constants *constants, nh_expr *const *exprs,
                          slong count, slong prec)
{
    const nh_formulas *formulas = &constants->formulas;
    acb_ptr balls = _acb_vec_init(formulas->count + 1);
    /* The survey's precision was enough for a few bits, so it bounds what cancellation costs. */
    nh_formulas_evaluate(balls, formulas, &constants->tower, prec + formulas->prec + GUARD_BITS);
    fmpq_poly_t exact;
    fmpq_poly_init(exact);
    for (slong k = 0; k < count; k++) {
        if (nh_constants_meaning(constants, exprs[k]) == NH_MEANS_FORMULA) {
            acb_set(values + k, balls + nh_constants_position(constants, exprs[k]));
            centre_on_zero(acb_realref(values + k));
            centre_on_zero(acb_imagref(values + k));
        } else {
            nh_constants_exact(exact, constants, exprs[k]);
            nh_number_field_embed(values + k, constants->tower.field, exact, prec);
        }
    }
    fmpq_poly_clear(exact);
    _acb_vec_clear(balls, formulas->count + 1);
}
