#include "expr/symbolic.h"

#include "expr/survey.h"

#define ROOT_BITS 128
#define MOST_DENOMINATOR 180 /* of an angle's multiple of pi; the field's degree limits it too */
#define MOST_MULTIPLE 64     /* of an arctangent in an angle */

static slong keep_fraction(nh_symbols *symbols, slong numerator, slong denominator)
{
    fmpq_poly_t value;
    fmpq_poly_init(value);
    fmpq_poly_set_si(value, numerator);
    fmpq_poly_scalar_div_si(value, value, denominator);
    const slong number = nh_tower_keep(&symbols->constants.tower, value);
    fmpq_poly_clear(value);
    return number;
}

void nh_symbols_init(nh_symbols *symbols, nh_env *env, const nh_number_field *base)
{
    *symbols = (nh_symbols){.env = env, .nodes = nh_expr_new(NH_EXPR_SUM, NULL, 0, 0)};
    nh_constants_init(&symbols->constants, base);
    symbols->zero = keep_fraction(symbols, 0, 1);
    symbols->one = keep_fraction(symbols, 1, 1);
}

void nh_symbols_clear(nh_symbols *symbols)
{
    nh_constants_clear(&symbols->constants);
    nh_expr_free(symbols->nodes);
}

nh_expr *nh_symbols_node(nh_symbols *symbols, slong number)
{
    nh_expr *node = nh_expr_new(NH_EXPR_ROOT, NULL, 0, 0);
    nh_constants_record(&symbols->constants, node, NH_MEANS_EXACT, number);
    nh_expr_push(symbols->nodes, node);
    return nh_expr_share(node);
}

slong nh_symbols_operate(nh_symbols *symbols, nh_expr_kind kind, slong a, slong b)
{
    if (symbols->failed)
        return symbols->one;
    nh_expr *node = nh_expr_new(kind, NULL, 0, 0);
    nh_expr_push(symbols->nodes, node);
    if (a >= 0)
        nh_expr_push(node, nh_symbols_node(symbols, a));
    if (b >= 0)
        nh_expr_push(node, nh_symbols_node(symbols, b));
    symbols->failed = nh_constants_survey(&symbols->constants, symbols->env, node) != NH_OK ||
                      nh_constants_meaning(&symbols->constants, node) != NH_MEANS_EXACT;
    return symbols->failed ? symbols->one : nh_constants_position(&symbols->constants, node);
}

static bool is_zero(const nh_symbols *symbols, slong a)
{
    return fmpq_poly_is_zero(nh_symbols_at(symbols, a));
}

static slong times(nh_symbols *symbols, slong a, slong b)
{
    if (a == symbols->one || b == symbols->one)
        return a == symbols->one ? b : a;
    return nh_symbols_operate(symbols, NH_EXPR_PRODUCT, a, b);
}

static slong plus(nh_symbols *symbols, slong a, slong b)
{
    if (is_zero(symbols, a) || is_zero(symbols, b))
        return is_zero(symbols, a) ? b : a;
    return nh_symbols_operate(symbols, NH_EXPR_SUM, a, b);
}

static slong minus(nh_symbols *symbols, slong a)
{
    return nh_symbols_operate(symbols, NH_EXPR_NEGATE, a, -1);
}

static void add_multiple(nh_symbolic *x, nh_symbols *symbols, struct nh_symbol_multiple term)
{
    for (slong k = 0; k < x->count; k++) {
        const struct nh_symbol_multiple own = x->multiples[k];
        if (own.function == term.function &&
            fmpq_poly_equal(nh_symbols_at(symbols, own.argument),
                            nh_symbols_at(symbols, term.argument))) {
            term.coefficient = plus(symbols, term.coefficient, own.coefficient);
            x->multiples[k] = x->multiples[--x->count];
            break;
        }
    }
    if (is_zero(symbols, term.coefficient))
        return;
    if (x->count < NH_MAX_SYMBOLS)
        x->multiples[x->count++] = term;
    else
        symbols->failed = true;
}

void nh_symbolic_add(nh_symbolic *x, nh_symbols *symbols, const nh_symbolic *a, slong scale)
{
    x->algebraic = plus(symbols, x->algebraic, times(symbols, scale, a->algebraic));
    for (slong k = 0; k < a->count; k++) {
        struct nh_symbol_multiple term = a->multiples[k];
        term.coefficient = times(symbols, scale, term.coefficient);
        add_multiple(x, symbols, term);
    }
}

/* cos(pi*p/q), as a root of its minimal polynomial. */
static slong cos_pi(nh_symbols *symbols, slong p, slong q)
{
    fmpq_t turns;
    fmpq_init(turns);
    fmpq_set_si(turns, p, 2 * (ulong)q);
    fmpz_poly_t doubled; /* has twice the cosine as a root */
    fmpz_poly_init(doubled);
    fmpz_poly_cos_minpoly(doubled, fmpz_get_ui(fmpq_denref(turns)));
    nh_relative f;
    nh_relative_init(&f, NULL, fmpz_poly_degree(doubled));
    for (slong k = 0; k <= f.degree; k++) {
        fmpz_mul_2exp(doubled->coeffs + k, doubled->coeffs + k, (ulong)k);
        fmpq_poly_set_fmpz(f.coeffs + k, doubled->coeffs + k);
    }
    acb_t near;
    acb_init(near);
    fmpq_mul_2exp(turns, turns, 1);
    arb_cos_pi_fmpq(acb_realref(near), turns, ROOT_BITS);
    slong number = symbols->one;
    if (f.degree == 1)
        number = keep_fraction(symbols, -fmpz_get_si(doubled->coeffs), 2);
    else if (symbols->failed || f.degree > NH_MAX_FIELD_DEGREE ||
             nh_tower_root(&number, &symbols->constants.tower, symbols->env, f.coeffs, f.degree + 1,
                           near) != NH_OK)
        symbols->failed = true;
    acb_clear(near);
    nh_relative_clear(&f);
    fmpz_poly_clear(doubled);
    fmpq_clear(turns);
    return symbols->failed ? symbols->one : number;
}

/* A point on the unit circle. */
typedef struct {
    slong cos, sin;
} rotation;

static rotation compose(nh_symbols *symbols, rotation a, rotation b)
{
    const slong sines = minus(symbols, times(symbols, a.sin, b.sin));
    const slong cosines = times(symbols, a.cos, b.cos), mixed = times(symbols, a.cos, b.sin);
    return (rotation){plus(symbols, cosines, sines),
                      plus(symbols, mixed, times(symbols, a.sin, b.cos))};
}

static rotation multiple_of_pi(nh_symbols *symbols, slong coefficient)
{
    const fmpq_poly_struct *r = nh_symbols_at(symbols, coefficient);
    if (r->length != 1 || fmpz_cmp_si(r->den, MOST_DENOMINATOR) > 0) {
        symbols->failed = true;
        return (rotation){symbols->one, symbols->zero};
    }
    const slong q = fmpz_get_si(r->den), p = (slong)fmpz_fdiv_ui(r->coeffs, 2 * (ulong)q);
    const slong cosine = cos_pi(symbols, p, q);
    return (rotation){cosine, cos_pi(symbols, q - 2 * p, 2 * q)};
}

/* (1 + I*tangent)^m, scaled to length 1: an even m needs no square root. */
static rotation multiple_of_atan(nh_symbols *symbols, slong tangent, slong coefficient)
{
    rotation total = {symbols->one, symbols->zero};
    const fmpq_poly_struct *m = nh_symbols_at(symbols, coefficient);
    if (m->length != 1 || !fmpz_is_one(m->den) ||
        fmpz_bits(m->coeffs) > FLINT_BIT_COUNT(MOST_MULTIPLE)) {
        symbols->failed = true;
        return total;
    }
    const slong multiple = fmpz_get_si(m->coeffs), count = FLINT_ABS(multiple);
    const rotation step = {symbols->one, multiple < 0 ? minus(symbols, tangent) : tangent};
    for (slong k = 0; k < count; k++)
        total = compose(symbols, total, step);
    const slong norm = plus(symbols, symbols->one, times(symbols, tangent, tangent));
    const slong scale =
        nh_symbols_operate(symbols, NH_EXPR_POWER, norm, keep_fraction(symbols, -count, 2));
    return compose(symbols, total, (rotation){scale, symbols->zero});
}

void nh_symbolic_cos_sin(slong *cosine, slong *sine, nh_symbols *symbols, const nh_symbolic *angle)
{
    rotation total = {symbols->one, symbols->zero};
    symbols->failed |= !is_zero(symbols, angle->algebraic);
    for (slong k = 0; k < angle->count && !symbols->failed; k++) {
        const struct nh_symbol_multiple term = angle->multiples[k];
        if (term.function == NH_EXPR_PI)
            total = compose(symbols, total, multiple_of_pi(symbols, term.coefficient));
        else if (term.function == NH_EXPR_ATAN)
            total =
                compose(symbols, total, multiple_of_atan(symbols, term.argument, term.coefficient));
        else
            symbols->failed = true;
    }
    *cosine = total.cos;
    *sine = total.sin;
}

slong nh_symbolic_exp(nh_symbols *symbols, const nh_symbolic *a)
{
    slong value = symbols->one;
    nh_symbolic rest = {.algebraic = a->algebraic};
    for (slong k = 0; k < a->count; k++) {
        const struct nh_symbol_multiple term = a->multiples[k];
        if (term.function == NH_EXPR_LOG)
            value =
                times(symbols, value,
                      nh_symbols_operate(symbols, NH_EXPR_POWER, term.argument, term.coefficient));
        else
            rest.multiples[rest.count++] = term;
    }
    symbols->failed |= !is_zero(symbols, rest.algebraic);
    if (rest.count == 0)
        return value;
    const slong unit = nh_symbols_operate(symbols, NH_EXPR_IMAGINARY, -1, -1);
    nh_symbolic angle = {.algebraic = symbols->zero};
    nh_symbolic_add(&angle, symbols, &rest, minus(symbols, unit));
    slong cosine = 0, sine = 0;
    nh_symbolic_cos_sin(&cosine, &sine, symbols, &angle);
    return times(symbols, value, plus(symbols, cosine, times(symbols, unit, sine)));
}

/* The fraction of pi that an arctangent is, or -1. Balls suggest it, and exact arithmetic decides.
 */
static slong atan_over_pi(nh_symbols *symbols, slong tangent)
{
    acb_ptr angle = _acb_vec_init(2), multiple = angle + 1;
    nh_number_field_embed(angle, symbols->constants.tower.field, nh_symbols_at(symbols, tangent),
                          ROOT_BITS);
    acb_atan(angle, angle, ROOT_BITS);
    acb_const_pi(multiple, ROOT_BITS);
    acb_div(angle, angle, multiple, ROOT_BITS);
    slong found = -1;
    for (slong q = 3;
         q <= MOST_DENOMINATOR && found < 0 && acb_rel_accuracy_bits(angle) > FLINT_BITS; q++) {
        acb_mul_si(multiple, angle, q, ROOT_BITS);
        if (acb_contains_int(multiple))
            found = keep_fraction(symbols,
                                  arf_get_si(arb_midref(acb_realref(multiple)), ARF_RND_NEAR), q);
    }
    _acb_vec_clear(angle, 2);
    if (found < 0)
        return -1;
    const rotation turn = multiple_of_pi(symbols, found);
    const slong difference =
        plus(symbols, minus(symbols, turn.sin), times(symbols, tangent, turn.cos));
    return is_zero(symbols, difference) ? found : -1;
}

nh_symbolic nh_symbolic_function(nh_symbols *symbols, nh_expr_kind function, slong argument)
{
    const fmpq_poly_struct *a = nh_symbols_at(symbols, argument);
    if ((function == NH_EXPR_LOG && fmpq_poly_is_one(a)) ||
        (function == NH_EXPR_ATAN && fmpq_poly_is_zero(a)))
        return (nh_symbolic){.algebraic = symbols->zero};
    const slong fraction = function == NH_EXPR_ATAN ? atan_over_pi(symbols, argument) : -1;
    if (fraction >= 0)
        return (nh_symbolic){symbols->zero, 1, {{NH_EXPR_PI, symbols->zero, fraction}}};
    return (nh_symbolic){symbols->zero, 1, {{function, argument, symbols->one}}};
}
