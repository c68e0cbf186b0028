/* Exact arithmetic on constants, within the limit on one number. */
#include "expr/constants.h"

#include "expr/limits.h"

static nh_status check_bits(nh_env *env, double bits)
{
    if (bits <= NH_MAX_NUMBER_BITS)
        return NH_OK;
    return nh_fail(env, NH_EINPUT, "this number is too large: it is past the limit of %d bits",
                   NH_MAX_NUMBER_BITS);
}

nh_status nh_constants_mul(fmpq_poly_t x, const nh_constants *constants, nh_env *env,
                           const fmpq_poly_t a, const fmpq_poly_t b)
{
    NH_TRY(check_bits(env, (double)(nh_element_height(a) + nh_element_height(b)) *
                               (double)FLINT_MAX(a->length, b->length)));
    nh_number_field_mul(x, constants->tower.field, a, b);
    return NH_OK;
}

static nh_status invert(fmpq_poly_t x, const nh_constants *constants, nh_env *env)
{
    if (fmpq_poly_is_zero(x))
        return nh_fail(env, NH_EINPUT, "division by zero");
    /* An algebraic inverse is taller by a factor of the degree, and slow to find. */
    const double degree = (double)nh_number_field_degree(constants->tower.field);
    if (x->length > 1)
        NH_TRY(check_bits(env, (double)nh_element_height(x) * degree * degree));
    nh_number_field_inv(x, constants->tower.field, x);
    return NH_OK;
}

/* By squaring, so that a power that is too large is noticed early, and one of I or -1 never is. */
static nh_status raise_to(fmpq_poly_t x, const nh_constants *constants, nh_env *env,
                          const fmpz_t exponent)
{
    if (!fmpz_fits_si(exponent))
        return nh_fail(env, NH_EINPUT, "this exponent is too large: it is past the limit of 2^%d",
                       FLINT_BITS - 1);
    if (fmpz_sgn(exponent) < 0)
        NH_TRY(invert(x, constants, env));
    const ulong signed_power = (ulong)fmpz_get_si(exponent);
    const ulong power = fmpz_sgn(exponent) < 0 ? -signed_power : signed_power;
    fmpq_poly_t base;
    fmpq_poly_init(base);
    fmpq_poly_swap(base, x);
    fmpq_poly_one(x);
    nh_status status = NH_OK;
    for (slong bit = (slong)FLINT_BIT_COUNT(power) - 1; bit >= 0 && status == NH_OK; bit--) {
        status = nh_constants_mul(x, constants, env, x, x);
        if (status == NH_OK && (power >> bit & 1))
            status = nh_constants_mul(x, constants, env, x, base);
    }
    fmpq_poly_clear(base);
    return status;
}

static nh_status take_radical(fmpq_poly_t x, nh_constants *constants, nh_env *env, slong index)
{
    slong position = nh_tower_keep(&constants->tower, x);
    NH_TRY(nh_tower_radical(&position, &constants->tower, env, position, index));
    fmpq_poly_set(x, constants->tower.values + position);
    return NH_OK;
}

/* x holds the base. */
static nh_status exact_power(fmpq_poly_t x, bool *exact, nh_constants *constants, nh_env *env,
                             const fmpq_poly_t exponent)
{
    *exact = exponent->length <= 1 && fmpz_cmp_si(exponent->den, NH_MAX_FIELD_DEGREE) <= 0;
    if (!*exact)
        return NH_OK;
    if (fmpq_poly_is_zero(exponent)) {
        fmpq_poly_one(x);
        return NH_OK;
    }
    if (!fmpz_is_one(exponent->den))
        NH_TRY(take_radical(x, constants, env, fmpz_get_si(exponent->den)));
    return raise_to(x, constants, env, exponent->coeffs);
}

/* x holds the first argument. */
static nh_status exact_fold(fmpq_poly_t x, bool *exact, nh_constants *constants, nh_env *env,
                            const nh_expr *expr)
{
    fmpq_poly_t operand;
    fmpq_poly_init(operand);
    nh_status status = NH_OK;
    for (slong k = 1; k < expr->count && status == NH_OK; k++) {
        nh_constants_exact(operand, constants, expr->arguments[k]);
        if (expr->kind == NH_EXPR_POWER) {
            status = exact_power(x, exact, constants, env, operand);
        } else if (expr->kind == NH_EXPR_PRODUCT) {
            status = nh_constants_mul(x, constants, env, x, operand);
        } else {
            fmpq_poly_add(x, x, operand);
            status = check_bits(env, (double)nh_element_height(x));
        }
        if (status == NH_OK)
            status = nh_env_check(env);
    }
    fmpq_poly_clear(operand);
    return status;
}

nh_status nh_constants_operate(fmpq_poly_t x, bool *exact, nh_constants *constants, nh_env *env,
                               const nh_expr *expr)
{
    *exact = true;
    if (expr->count > 0)
        nh_constants_exact(x, constants, expr->arguments[0]);
    else
        fmpq_poly_set_si(x, expr->kind == NH_EXPR_PRODUCT);
    switch (expr->kind) {
    case NH_EXPR_IMAGINARY:
        fmpq_poly_set_si(x, -1);
        return take_radical(x, constants, env, 2);
    case NH_EXPR_SQRT:
        return take_radical(x, constants, env, 2);
    case NH_EXPR_NEGATE:
        fmpq_poly_neg(x, x);
        return NH_OK;
    case NH_EXPR_INVERT:
        return invert(x, constants, env);
    case NH_EXPR_EXP:
    case NH_EXPR_COS:
    case NH_EXPR_SIN:
    case NH_EXPR_ATAN:
        *exact = fmpq_poly_is_zero(x);
        fmpq_poly_set_si(x, expr->kind == NH_EXPR_EXP || expr->kind == NH_EXPR_COS);
        return NH_OK;
    case NH_EXPR_LOG:
        *exact = fmpq_poly_is_one(x);
        fmpq_poly_zero(x);
        return NH_OK;
    case NH_EXPR_PI:
        *exact = false;
        return NH_OK;
    default:
        return exact_fold(x, exact, constants, env, expr);
    }
}
