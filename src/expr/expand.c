#include "expr/expand.h"

#include "expr/expansion_size.h"
#include "expr/limits.h"

void nh_expanded_clear(nh_expanded *f)
{
    for (slong k = 0; k < f->monomials.count; k++)
        fmpq_poly_clear(f->coeffs + k);
    nh_free(f->coeffs);
    nh_monomials_clear(&f->monomials);
    f->coeffs = NULL;
    f->capacity = 0;
}

fmpq_poly_struct *nh_expanded_term(nh_expanded *f, const nh_exp *monomial)
{
    const slong count = f->monomials.count, term = nh_monomials_add(&f->monomials, monomial);
    if (term == count) {
        NH_GROW(f->coeffs, f->capacity, count + 1);
        fmpq_poly_init(f->coeffs + term);
    }
    return f->coeffs + term;
}

/* FLINT's ring has the variables, the unknown formulas, and last the field's generator. */
typedef struct {
    nh_env *env;
    const nh_constants *constants;
    slong nvars, width; /* the width counts the unknown formulas too */
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_t modulus;
    nh_expr_map shared;
    fmpq_mpoly_struct *shared_values;
    slong shared_capacity;
    nh_allowance used;
    nh_exp *monomial;
    ulong *exponents;
    fmpq_poly_t coefficient, factor;
} expander;

/* f = element times the expander's monomial. */
static void set_term(fmpq_mpoly_t f, expander *self, const fmpq_poly_t element)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    fmpq_mpoly_zero(f, self->ring);
    for (slong v = 0; v < self->width; v++)
        self->exponents[v] = (ulong)self->monomial[v];
    for (slong k = element->length - 1; k >= 0; k--) {
        fmpq_poly_get_coeff_fmpq(coefficient, element, k);
        self->exponents[self->width] = (ulong)k;
        fmpq_mpoly_push_term_fmpq_ui(f, coefficient, self->exponents, self->ring);
    }
    fmpq_mpoly_combine_like_terms(f, self->ring);
    fmpq_clear(coefficient);
}

static void expander_init(expander *self, nh_env *env, const nh_constants *constants, slong nvars,
                          slong width)
{
    *self = (expander){.env = env, .constants = constants, .nvars = nvars, .width = width};
    self->monomial = NH_NEW(nh_exp, width);
    self->exponents = NH_NEW(ulong, width + 1);
    fmpq_poly_init(self->coefficient);
    fmpq_poly_init(self->factor);
    fmpq_mpoly_ctx_init(self->ring, width + 1, ORD_LEX);
    fmpq_mpoly_init(self->modulus, self->ring);
    set_term(self->modulus, self, constants->tower.field->modulus);
}

static void expander_clear(expander *self)
{
    for (slong k = 0; k < self->shared.count; k++)
        fmpq_mpoly_clear(self->shared_values + k, self->ring);
    nh_free(self->shared_values);
    nh_expr_map_clear(&self->shared);
    fmpq_mpoly_clear(self->modulus, self->ring);
    fmpq_mpoly_ctx_clear(self->ring);
    fmpq_poly_clear(self->coefficient);
    fmpq_poly_clear(self->factor);
    nh_free(self->monomial);
    nh_free(self->exponents);
}

static nh_status allow(expander *self, const nh_expr *expr, nh_size size, bool kept)
{
    return nh_place_error(self->env, nh_allow(&self->used, self->env, size, self->width, kept),
                          expr);
}

/* Brings the generator's powers below the field's degree. */
static void reduce(fmpq_mpoly_t f, expander *self)
{
    const slong degree = nh_number_field_degree(self->constants->tower.field);
    if (degree == 1 || fmpq_mpoly_degree_si(f, self->width, self->ring) < degree)
        return;
    fmpq_mpoly_t quotient, remainder;
    fmpq_mpoly_init(quotient, self->ring);
    fmpq_mpoly_init(remainder, self->ring);
    fmpq_mpoly_divrem(quotient, remainder, f, self->modulus, self->ring);
    fmpq_mpoly_swap(f, remainder, self->ring);
    fmpq_mpoly_clear(quotient, self->ring);
    fmpq_mpoly_clear(remainder, self->ring);
}

/* The survey has checked that the exponent is a natural number within the limit. */
static slong exponent_of(expander *self, const nh_expr *power)
{
    nh_constants_exact(self->factor, self->constants, power->arguments[1]);
    return self->factor->length == 0 ? 0 : fmpz_get_si(self->factor->coeffs);
}

/* Multiplies the expander's term by `expr`, if that is plainly one modest term itself. */
static bool gather_term(expander *self, const nh_expr *expr, slong *degree)
{
    const nh_meaning meaning = nh_constants_meaning(self->constants, expr);
    if (meaning == NH_MEANS_EXACT) {
        nh_constants_exact(self->factor, self->constants, expr);
        return nh_constants_mul(self->coefficient, self->constants, self->env, self->coefficient,
                                self->factor) == NH_OK;
    }
    if (meaning == NH_MEANS_FORMULA)
        return false;
    const nh_expr *base = expr->kind == NH_EXPR_POWER ? expr->arguments[0] : expr;
    if (base->kind == NH_EXPR_VARIABLE) {
        const slong power = base == expr ? 1 : exponent_of(self, expr);
        *degree += power;
        if (base->variable >= self->nvars || *degree > NH_MAX_POLY_DEGREE)
            return false;
        self->monomial[base->variable] += (nh_exp)power;
        return true;
    }
    if (expr->references > 1 || (expr->kind != NH_EXPR_PRODUCT && expr->kind != NH_EXPR_NEGATE))
        return false;
    if (expr->kind == NH_EXPR_NEGATE)
        fmpq_poly_neg(self->coefficient, self->coefficient);
    for (slong k = 0; k < expr->count; k++)
        if (!gather_term(self, expr->arguments[k], degree))
            return false;
    return true;
}

/* Sets the expander's term to `expr`, if that is one. */
static bool read_term(expander *self, const nh_expr *expr)
{
    slong degree = 0;
    memset(self->monomial, 0, (size_t)self->width * sizeof(nh_exp));
    fmpq_poly_one(self->coefficient);
    return gather_term(self, expr, &degree);
}

static nh_status expand(fmpq_mpoly_t f, expander *self, const nh_expr *expr);

static nh_status multiply(fmpq_mpoly_t f, const fmpq_mpoly_t g, expander *self, const nh_expr *expr)
{
    NH_TRY(allow(self, expr, nh_size_of_product(f, g, self->ring), false));
    fmpq_mpoly_mul(f, f, g, self->ring);
    reduce(f, self);
    return NH_OK;
}

static nh_status expand_product(fmpq_mpoly_t f, expander *self, const nh_expr *expr)
{
    fmpq_mpoly_t factor;
    fmpq_mpoly_init(factor, self->ring);
    nh_status status = expand(f, self, expr->arguments[0]);
    for (slong k = 1; k < expr->count && status == NH_OK; k++) {
        status = expand(factor, self, expr->arguments[k]);
        if (status == NH_OK)
            status = multiply(f, factor, self, expr);
    }
    fmpq_mpoly_clear(factor, self->ring);
    return status;
}

/* By halves, since adding one term at a time would cost the square of their number. */
static nh_status expand_sum(fmpq_mpoly_t f, expander *self, const nh_expr *expr, slong first,
                            slong count)
{
    if (count == 1)
        return expand(f, self, expr->arguments[first]);
    fmpq_mpoly_t rest;
    fmpq_mpoly_init(rest, self->ring);
    nh_status status = expand_sum(f, self, expr, first, count / 2);
    if (status == NH_OK)
        status = expand_sum(rest, self, expr, first + count / 2, count - count / 2);
    if (status == NH_OK)
        status = allow(self, expr, nh_size_of_sum(f, rest, self->ring), false);
    if (status == NH_OK)
        fmpq_mpoly_add(f, f, rest, self->ring);
    fmpq_mpoly_clear(rest, self->ring);
    return status;
}

/* Squares and multiplies, so that the generator's powers are reduced on the way. */
static nh_status algebraic_power(fmpq_mpoly_t f, expander *self, const nh_expr *expr, slong power)
{
    fmpq_mpoly_t base;
    fmpq_mpoly_init(base, self->ring);
    fmpq_mpoly_set(base, f, self->ring);
    nh_status status = NH_OK;
    for (slong bit = (slong)FLINT_BIT_COUNT((ulong)power) - 2; bit >= 0 && status == NH_OK; bit--) {
        status = multiply(f, f, self, expr);
        if (status == NH_OK && (power >> bit & 1))
            status = multiply(f, base, self, expr);
    }
    fmpq_mpoly_clear(base, self->ring);
    return status;
}

/* A lower bound on the size of an algebraic power: that of one term for each monomial. */
static nh_size algebraic_power_size(const fmpq_mpoly_t f, expander *self, slong power)
{
    fmpq_mpoly_t support;
    fmpq_mpoly_init(support, self->ring);
    for (slong k = 0; k < fmpq_mpoly_length(f, self->ring); k++) {
        fmpq_mpoly_get_term_exp_ui(self->exponents, f, k, self->ring);
        self->exponents[self->width] = 0;
        fmpq_mpoly_push_term_ui_ui(support, 1, self->exponents, self->ring);
    }
    fmpq_mpoly_combine_like_terms(support, self->ring);
    nh_size size = nh_size_of_power(support, power, self->ring);
    size.work = nh_dense_work(size.terms, size.bits);
    fmpq_mpoly_clear(support, self->ring);
    return size;
}

static nh_status expand_power(fmpq_mpoly_t f, expander *self, const nh_expr *expr)
{
    NH_TRY(expand(f, self, expr->arguments[0]));
    const slong power = exponent_of(self, expr);
    if (power > 1 && fmpq_mpoly_degree_si(f, self->width, self->ring) > 0) {
        NH_TRY(allow(self, expr, algebraic_power_size(f, self, power), false));
        return algebraic_power(f, self, expr, power);
    }
    NH_TRY(allow(self, expr, nh_size_of_power(f, power, self->ring), false));
    fmpq_mpoly_pow_ui(f, f, (ulong)power, self->ring);
    return NH_OK;
}

static nh_status expand_operation(fmpq_mpoly_t f, expander *self, const nh_expr *expr)
{
    if (expr->kind == NH_EXPR_SUM)
        return expand_sum(f, self, expr, 0, expr->count);
    if (expr->kind == NH_EXPR_PRODUCT)
        return expand_product(f, self, expr);
    if (expr->kind == NH_EXPR_POWER)
        return expand_power(f, self, expr);
    NH_TRY(expand(f, self, expr->arguments[0]));
    fmpq_mpoly_neg(f, f, self->ring);
    return NH_OK;
}

static nh_status expand_shared(fmpq_mpoly_t f, expander *self, const nh_expr *expr)
{
    const slong known = nh_expr_map_find(&self->shared, expr);
    if (known >= 0) {
        fmpq_mpoly_set(f, self->shared_values + known, self->ring);
        return NH_OK;
    }
    NH_TRY(expand_operation(f, self, expr));
    NH_TRY(allow(self, expr, nh_size_of(f, self->ring), true));
    const slong slot = self->shared.count;
    NH_GROW(self->shared_values, self->shared_capacity, slot + 1);
    fmpq_mpoly_init(self->shared_values + slot, self->ring);
    fmpq_mpoly_set(self->shared_values + slot, f, self->ring);
    nh_expr_map_add(&self->shared, expr, slot);
    return NH_OK;
}

/* The generator of FLINT's ring that a variable or a formula is. */
static nh_status generator_of(slong *generator, expander *self, const nh_expr *expr)
{
    const bool variable = expr->kind == NH_EXPR_VARIABLE;
    *generator = variable ? expr->variable
                          : self->nvars + nh_constants_formula(self->constants, expr)->unknown;
    if (variable ? *generator < self->nvars : self->width > self->nvars)
        return NH_OK;
    return nh_place_error(self->env,
                          nh_fail(self->env, NH_EINPUT,
                                  "root() takes a polynomial in one variable, with exact "
                                  "coefficients"),
                          expr);
}

static nh_status expand(fmpq_mpoly_t f, expander *self, const nh_expr *expr)
{
    const nh_meaning meaning = nh_constants_meaning(self->constants, expr);
    const bool term = read_term(self, expr);
    if (term || meaning == NH_MEANS_EXACT) {
        /* A literal may be longer than a product is allowed to be. */
        set_term(f, self, term ? self->coefficient : self->factor);
        return NH_OK;
    }
    if (meaning == NH_MEANS_POLYNOMIAL && expr->kind != NH_EXPR_VARIABLE)
        return expr->references > 1 ? expand_shared(f, self, expr)
                                    : expand_operation(f, self, expr);
    slong generator;
    NH_TRY(generator_of(&generator, self, expr));
    fmpq_mpoly_gen(f, generator, self->ring);
    return NH_OK;
}

/* Adds the expander's coefficient times its monomial. */
static nh_status add_term(nh_expanded *result, expander *self, bool negative)
{
    const nh_monomials *monomials = &result->monomials;
    if (monomials->count == monomials->capacity)
        NH_TRY(nh_env_reserve(self->env,
                              2.0 * (double)monomials->count * (double)self->width * sizeof(nh_exp),
                              "holding the equations"));
    fmpq_poly_struct *sum = nh_expanded_term(result, self->monomial);
    if (negative)
        fmpq_poly_sub(sum, sum, self->coefficient);
    else
        fmpq_poly_add(sum, sum, self->coefficient);
    return nh_env_check(self->env);
}

static nh_status add_expansion(nh_expanded *result, expander *self, const nh_expr *expr,
                               bool negative)
{
    fmpq_mpoly_t f;
    fmpq_mpoly_init(f, self->ring);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    nh_status status = expand(f, self, expr);
    if (status == NH_OK)
        status = allow(self, expr, nh_size_of(f, self->ring), true);
    for (slong k = 0; status == NH_OK && k < fmpq_mpoly_length(f, self->ring); k++) {
        fmpq_mpoly_get_term_exp_ui(self->exponents, f, k, self->ring);
        for (slong v = 0; v < self->width; v++)
            self->monomial[v] = (nh_exp)self->exponents[v];
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, f, k, self->ring);
        fmpq_poly_zero(self->coefficient);
        fmpq_poly_set_coeff_fmpq(self->coefficient, (slong)self->exponents[self->width],
                                 coefficient);
        status = add_term(result, self, negative);
    }
    fmpq_clear(coefficient);
    fmpq_mpoly_clear(f, self->ring);
    return status;
}

/* The outermost sum goes straight into the result, a summand at a time. That is linear in its
 * length, and its terms need no common denominator. */
static nh_status add_summands(nh_expanded *result, expander *self, const nh_expr *expr,
                              bool negative)
{
    if ((expr->kind == NH_EXPR_SUM || expr->kind == NH_EXPR_NEGATE) && expr->references == 1 &&
        nh_constants_meaning(self->constants, expr) == NH_MEANS_POLYNOMIAL) {
        for (slong k = 0; k < expr->count; k++)
            NH_TRY(add_summands(result, self, expr->arguments[k],
                                negative != (expr->kind == NH_EXPR_NEGATE)));
        return NH_OK;
    }
    if (!read_term(self, expr))
        return add_expansion(result, self, expr, negative);
    /* A named constant can be large and used often; the term itself was paid for in the input. */
    const double bits = (double)nh_element_height(self->coefficient);
    self->used.bytes += bits * (double)self->coefficient->length / 8;
    if (bits > FLINT_BITS)
        NH_TRY(allow(self, expr, (nh_size){.terms = 1}, false));
    return add_term(result, self, negative);
}

/* Numbers the formulas that stand directly in a polynomial. */
static void choose_unknowns(nh_constants *constants, nh_expr_map *seen, const nh_expr *expr)
{
    const nh_meaning meaning = nh_constants_meaning(constants, expr);
    if (meaning == NH_MEANS_FORMULA) {
        nh_formula *formula = nh_constants_formula(constants, expr);
        if (formula->unknown < 0)
            formula->unknown = constants->formulas.unknown_count++;
    }
    if (meaning != NH_MEANS_POLYNOMIAL || nh_expr_map_find(seen, expr) >= 0)
        return;
    if (expr->references > 1)
        nh_expr_map_add(seen, expr, 0);
    for (slong k = 0; k < expr->count; k++)
        choose_unknowns(constants, seen, expr->arguments[k]);
}

static nh_status expand_all(nh_expanded *results, const nh_constants *constants, nh_env *env,
                            nh_expr *const *exprs, slong count, slong nvars, slong width)
{
    expander self;
    expander_init(&self, env, constants, nvars, width);
    nh_status status = NH_OK;
    for (slong k = 0; k < count; k++) {
        results[k] = (nh_expanded){.capacity = 0};
        nh_monomials_init(&results[k].monomials, width);
        if (status == NH_OK)
            status = add_summands(results + k, &self, exprs[k], false);
    }
    expander_clear(&self);
    return status;
}

nh_status nh_expand(nh_expanded *results, nh_constants *constants, nh_env *env,
                    nh_expr *const *exprs, slong count, slong nvars)
{
    nh_expr_map seen = {0};
    for (slong k = 0; k < count && constants->formulas.count > 0; k++)
        choose_unknowns(constants, &seen, exprs[k]);
    nh_expr_map_clear(&seen);
    return expand_all(results, constants, env, exprs, count, nvars,
                      nvars + constants->formulas.unknown_count);
}

nh_status nh_expand_univariate(nh_relative *f, nh_constants *constants, nh_env *env, nh_expr *expr)
{
    nh_expanded sparse;
    nh_status status = expand_all(&sparse, constants, env, &expr, 1, 1, 1);
    fmpq_poly_zero(f->coeffs + f->degree);
    for (slong k = 0; k < sparse.monomials.count && status == NH_OK; k++) {
        const nh_exp power = *nh_monomials_at(&sparse.monomials, k);
        if (power <= f->degree)
            fmpq_poly_swap(f->coeffs + power, sparse.coeffs + k);
        else if (!fmpq_poly_is_zero(sparse.coeffs + k))
            status = nh_place_error(env,
                                    nh_fail(env, NH_EINPUT,
                                            "the polynomial in root() is past the limit of degree "
                                            "%ld",
                                            (long)f->degree),
                                    expr);
    }
    nh_expanded_clear(&sparse);
    return status;
}
