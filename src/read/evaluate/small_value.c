/* The little arithmetic that reading itself needs: indices, conditions and minimal polynomials. */
#include "read/evaluate/value.h"

enum { MOST_STEPS = 20000, MOST_DEGREE = 64, MOST_BITS = 1 << 13 };

typedef struct {
    slong steps;
    bool at_point; /* each variable is given a number */
} evaluation;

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

static bool evaluate(fmpq_poly_t value, const nh_expr *expr, evaluation *state)
{
    if (++state->steps > MOST_STEPS)
        return false;
    switch (expr->kind) {
    case NH_EXPR_DECIMAL:
    case NH_EXPR_NUMBER:
        fmpq_poly_set_fmpq(value, expr->value);
        return is_small(value, 1) && (state->at_point || expr->kind == NH_EXPR_NUMBER);
    case NH_EXPR_VARIABLE:
        fmpq_poly_zero(value);
        if (state->at_point)
            fmpq_poly_set_ui(value, (ulong)(expr->variable * (expr->variable + 90) + 541));
        else
            fmpq_poly_set_coeff_si(value, 1, 1);
        return state->at_point || expr->variable == 0;
    case NH_EXPR_NEGATE:
        if (!evaluate(value, expr->arguments[0], state))
            return false;
        fmpq_poly_neg(value, value);
        return true;
    case NH_EXPR_INVERT:
        if (!evaluate(value, expr->arguments[0], state) || value->length != 1)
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
    bool known = expr->count > 0 && evaluate(value, expr->arguments[0], state);
    for (slong i = 1; known && i < expr->count; i++)
        known = evaluate(next, expr->arguments[i], state) && combine(value, expr->kind, next);
    fmpq_poly_clear(next);
    return known;
}

bool nh_expr_get_fmpq_poly(fmpq_poly_t value, const nh_expr *expr)
{
    return evaluate(value, expr, &(evaluation){0});
}

static bool get_number(nh_parser *parser, nh_value scalar, bool at_point, fmpq_t number)
{
    if (scalar.kind != NH_SCALAR || (scalar.expr->polynomial && !at_point))
        return false;
    evaluation state = {.at_point = at_point};
    fmpq_poly_t value;
    fmpq_poly_init(value);
    const bool known = evaluate(value, scalar.expr, &state);
    fmpq_poly_get_coeff_fmpq(number, value, 0);
    fmpq_poly_clear(value);
    return nh_spend(parser, 8 * state.steps) && known;
}

bool nh_get_rational(nh_parser *parser, nh_value value, fmpq_t rational)
{
    return get_number(parser, value, false, rational);
}

bool nh_get_integer(nh_parser *parser, nh_value value, slong *integer)
{
    fmpq_t number;
    fmpq_init(number);
    const bool whole = get_number(parser, value, false, number) &&
                       fmpz_is_one(fmpq_denref(number)) && fmpz_bits(fmpq_numref(number)) <= 31;
    if (whole)
        *integer = fmpz_get_si(fmpq_numref(number));
    fmpq_clear(number);
    return whole;
}

bool nh_is_nonzero(nh_parser *parser, nh_value value)
{
    fmpq_t number;
    fmpq_init(number);
    const bool nonzero = get_number(parser, value, true, number) && !fmpq_is_zero(number);
    fmpq_clear(number);
    return nonzero;
}
