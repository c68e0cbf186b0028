/* The little arithmetic that reading itself needs: Singular's ints, and minimal polynomials. */
#include "read/parse.h"

enum { MOST_STEPS = 20000, MOST_DEGREE = 64, MOST_BITS = 1 << 13 };

static slong bits_of(const fmpq_poly_t value)
{
    return FLINT_ABS(_fmpz_vec_max_bits(value->coeffs, value->length)) +
           (slong)fmpz_bits(value->den);
}

static bool is_small(const fmpq_poly_t value, slong power)
{
    return fmpq_poly_degree(value) * power <= MOST_DEGREE && bits_of(value) * power <= MOST_BITS;
}

static bool raise_to(fmpq_poly_t value, const fmpq_poly_t exponent)
{
    if (exponent->length > 1 || !fmpz_is_one(exponent->den) || bits_of(exponent) > 16)
        return false;
    const slong power = exponent->length ? fmpz_get_si(exponent->coeffs) : 0;
    if (power < 0 || !is_small(value, power))
        return false;
    fmpq_poly_pow(value, value, (ulong)power);
    return true;
}

static bool combine(fmpq_poly_t value, nh_expr_kind kind, const fmpq_poly_t next)
{
    if (kind == NH_EXPR_POWER)
        return raise_to(value, next);
    if (kind == NH_EXPR_SUM)
        fmpq_poly_add(value, value, next);
    else
        fmpq_poly_mul(value, value, next);
    return is_small(value, 1);
}

static bool evaluate(fmpq_poly_t value, const nh_expr *expr, slong *steps)
{
    if (++*steps > MOST_STEPS)
        return false;
    switch (expr->kind) {
    case NH_EXPR_NUMBER:
        fmpq_poly_set_fmpq(value, expr->value);
        return is_small(value, 1);
    case NH_EXPR_VARIABLE:
        fmpq_poly_zero(value);
        fmpq_poly_set_coeff_si(value, 1, 1);
        return expr->variable == 0;
    case NH_EXPR_NEGATE:
        if (!evaluate(value, expr->arguments[0], steps))
            return false;
        fmpq_poly_neg(value, value);
        return true;
    case NH_EXPR_INVERT:
        if (!evaluate(value, expr->arguments[0], steps) || value->length != 1)
            return false;
        fmpq_poly_inv(value, value);
        return true;
    case NH_EXPR_SUM:
    case NH_EXPR_PRODUCT:
    case NH_EXPR_POWER:
        break;
    default:
        return false;
    }
    fmpq_poly_t next;
    fmpq_poly_init(next);
    bool known = expr->count > 0 && evaluate(value, expr->arguments[0], steps);
    for (slong i = 1; known && i < expr->count; i++)
        known = evaluate(next, expr->arguments[i], steps) && combine(value, expr->kind, next);
    fmpq_poly_clear(next);
    return known;
}

bool nh_expr_get_fmpq_poly(fmpq_poly_t value, const nh_expr *expr)
{
    slong steps = 0;
    return evaluate(value, expr, &steps);
}
