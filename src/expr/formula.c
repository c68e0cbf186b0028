#include "expr/formula.h"

#include "expr/limits.h"

#define FIRST_BITS 128
#define RESOLVED_BITS 32

void nh_formulas_clear(nh_formulas *formulas)
{
    for (slong k = 0; k < formulas->count; k++) {
        nh_free(formulas->items[k].arguments);
        acb_clear(formulas->balls + k);
    }
    nh_free(formulas->items);
    nh_free(formulas->balls);
    *formulas = (nh_formulas){0};
}

static void evaluate(acb_t value, const nh_formula *formula, acb_srcptr balls,
                     const nh_tower *tower, slong prec)
{
    const slong *arguments = formula->arguments;
    switch (formula->kind) {
    case NH_EXPR_NUMBER:
        nh_number_field_embed(value, tower->field, tower->values + arguments[0], prec);
        break;
    case NH_EXPR_SUM:
        acb_zero(value);
        for (slong k = 0; k < formula->count; k++)
            acb_add(value, value, balls + arguments[k], prec);
        break;
    case NH_EXPR_PRODUCT:
        acb_one(value);
        for (slong k = 0; k < formula->count; k++)
            acb_mul(value, value, balls + arguments[k], prec);
        break;
    case NH_EXPR_NEGATE:
        acb_neg(value, balls + arguments[0]);
        break;
    case NH_EXPR_INVERT:
        acb_inv(value, balls + arguments[0], prec);
        break;
    case NH_EXPR_POWER:
        acb_pow(value, balls + arguments[0], balls + arguments[1], prec);
        break;
    case NH_EXPR_SQRT:
        acb_sqrt(value, balls + arguments[0], prec);
        break;
    case NH_EXPR_EXP:
        acb_exp(value, balls + arguments[0], prec);
        break;
    case NH_EXPR_LOG:
        acb_log(value, balls + arguments[0], prec);
        break;
    case NH_EXPR_SIN:
        acb_sin(value, balls + arguments[0], prec);
        break;
    case NH_EXPR_COS:
        acb_cos(value, balls + arguments[0], prec);
        break;
    case NH_EXPR_ATAN:
        acb_atan(value, balls + arguments[0], prec);
        break;
    default:
        acb_const_pi(value, prec);
    }
}

void nh_formulas_evaluate(acb_ptr balls, const nh_formulas *formulas, const nh_tower *tower,
                          slong prec)
{
    for (slong k = 0; k < formulas->count; k++)
        evaluate(balls + k, formulas->items + k, balls, tower, prec);
}

static bool same_formula(const nh_formula *formula, const nh_tower *tower, nh_expr_kind kind,
                         const slong *arguments, slong count)
{
    if (formula->kind != kind || formula->count != count)
        return false;
    if (kind == NH_EXPR_NUMBER)
        return fmpq_poly_equal(tower->values + formula->arguments[0], tower->values + arguments[0]);
    return count == 0 || memcmp(formula->arguments, arguments, (size_t)count * sizeof(slong)) == 0;
}

/* An upper bound on log2 of the absolute value, clamped to fit. */
static slong size_log2(const acb_t ball)
{
    mag_t size;
    mag_init(size);
    acb_get_mag(size, ball);
    const double bits = fmpz_get_d(MAG_EXPREF(size));
    mag_clear(size);
    return (slong)FLINT_MAX(-1e9, FLINT_MIN(1e9, bits));
}

static bool is_too_large(const acb_t argument)
{
    mag_t size;
    mag_init(size);
    acb_get_mag_lower(size, argument);
    const bool large = mag_get_d(size) > NH_MAX_FUNCTION_ARGUMENT;
    mag_clear(size);
    return large;
}

/* Raises the precision until the newest formula is clearly 0 or clearly not. */
static nh_status resolve_last(nh_formulas *formulas, nh_env *env, const nh_tower *tower)
{
    const nh_formula *formula = formulas->items + formulas->count - 1;
    acb_ptr ball = formulas->balls + formulas->count - 1;
    formulas->prec = FLINT_MAX(formulas->prec, FIRST_BITS);
    evaluate(ball, formula, formulas->balls, tower, formulas->prec);
    while (!acb_is_finite(ball) || acb_rel_accuracy_bits(ball) < RESOLVED_BITS) {
        if (formulas->prec >= NH_MAX_ZERO_TEST_BITS)
            break;
        formulas->prec *= 4;
        nh_formulas_evaluate(formulas->balls, formulas, tower, formulas->prec);
    }
    if (!acb_is_finite(ball) && formula->kind == NH_EXPR_ATAN)
        return nh_fail(env, NH_EINPUT, "atan has no value at I or -I");
    if (!acb_is_finite(ball))
        return nh_fail(env, NH_EINPUT, "%s a constant that is zero, or too near zero to tell",
                       formula->kind == NH_EXPR_LOG ? "the logarithm of" : "division by");
    const slong size = size_log2(ball);
    if (acb_rel_accuracy_bits(ball) < RESOLVED_BITS) {
        if (!acb_contains_zero(ball) || size > -NH_MAX_ZERO_TEST_BITS / 8)
            return nh_fail(env, NH_EINPUT,
                           "this constant cannot be evaluated: it lies on a branch cut, or loses "
                           "more than the limit of %d bits to cancellation",
                           NH_MAX_ZERO_TEST_BITS);
    } else if (FLINT_ABS(size) > NH_MAX_NUMBER_BITS) {
        return nh_fail(env, NH_EINPUT, "this constant is past the limit of 2^%d, or its inverse is",
                       NH_MAX_NUMBER_BITS);
    } else {
        formulas->height = FLINT_MAX(formulas->height, FLINT_ABS(size));
    }
    return nh_env_check(env);
}

nh_status nh_formulas_add(slong *formula, nh_formulas *formulas, nh_env *env, const nh_tower *tower,
                          nh_expr_kind kind, const slong *arguments, slong count)
{
    for (*formula = 0; *formula < formulas->count; ++*formula)
        if (same_formula(formulas->items + *formula, tower, kind, arguments, count))
            return NH_OK;
    if (formulas->count == NH_MAX_FORMULAS)
        return nh_fail(env, NH_EINPUT,
                       "constants with pi, exp, log, sin or cos are past the limit of %d different "
                       "parts; give them as decimals",
                       NH_MAX_FORMULAS);
    const bool bounded =
        kind == NH_EXPR_EXP || kind == NH_EXPR_SIN || kind == NH_EXPR_COS || kind == NH_EXPR_POWER;
    if (bounded && is_too_large(formulas->balls + arguments[count - 1]))
        return nh_fail(env, NH_EINPUT, "this %s is past the limit of %.0f in absolute value",
                       kind == NH_EXPR_POWER ? "exponent" : "function's argument",
                       NH_MAX_FUNCTION_ARGUMENT);

    NH_GROW(formulas->items, formulas->capacity, formulas->count + 1);
    NH_GROW(formulas->balls, formulas->ball_capacity, formulas->count + 1);
    formulas->items[*formula] = (nh_formula){kind, count, NH_NEW(slong, count), -1};
    for (slong k = 0; k < count; k++)
        formulas->items[*formula].arguments[k] = arguments[k];
    acb_init(formulas->balls + formulas->count++);
    if (kind == NH_EXPR_NUMBER)
        formulas->height =
            FLINT_MAX(formulas->height, nh_element_height(tower->values + arguments[0]));
    return resolve_last(formulas, env, tower);
}
