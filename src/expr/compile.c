#include "expr/compile.h"

#include <math.h>

#include "expr/limits.h"
#include "expr/spell.h"

typedef struct {
    nh_program *program;
    const nh_constants *constants;
    nh_env *env;
    char *const *names;
    nh_pointer_map shared; /* the steps of nodes that are used more than once */
    double bits;           /* in the coefficients so far */
    fmpq_poly_t factor;
} compiler;

/* The term that is being read, whose factors go straight into its sum. */
typedef struct {
    nh_summands sum;
    fmpq_poly_t coefficient;
    double degree;
} open_sum;

static nh_status compile(slong *step, compiler *self, const nh_expr *expr);

/* The input that a variable or a formula is. */
static nh_status input_of(slong *step, const compiler *self, const nh_expr *expr)
{
    const nh_program *program = self->program;
    const bool variable = expr->kind == NH_EXPR_VARIABLE;
    *step = variable ? expr->variable
                     : program->nvars + nh_constants_formula(self->constants, expr)->unknown;
    if (variable ? *step < program->nvars : program->ninputs > program->nvars)
        return NH_OK;
    nh_fail(self->env, NH_EINPUT,
            "root() takes a polynomial in one variable, with exact coefficients");
    return nh_place_error(self->env, NH_EINPUT, expr);
}

static nh_status add_factor(open_sum *open, const compiler *self, slong step, slong exponent)
{
    nh_summands_factor(&open->sum, step, exponent);
    if (self->program->steps[step].degree != NH_ALL_TERMS)
        open->degree += (double)self->program->steps[step].degree * (double)exponent;
    return NH_OK;
}

static slong apply(compiler *self, nh_function_kind kind, slong index, slong argument,
                   const nh_expr *expr)
{
    nh_program *program = self->program;
    program->place = (nh_input_place){expr->source, expr->line, expr->column};
    const slong step = nh_program_function(program, kind, index, argument);
    if (self->names && !program->steps[step].excerpt)
        program->steps[step].excerpt = nh_expr_excerpt(expr, self->names);
    return step;
}

static nh_status read_function(open_sum *open, compiler *self, const nh_expr *expr)
{
    static const nh_function_kind kinds[] = {
        [NH_EXPR_INVERT] = NH_FUNCTION_INVERSE, [NH_EXPR_SQRT] = NH_FUNCTION_ROOT,
        [NH_EXPR_EXP] = NH_FUNCTION_EXP,        [NH_EXPR_LOG] = NH_FUNCTION_LOG,
        [NH_EXPR_SIN] = NH_FUNCTION_SIN,        [NH_EXPR_COS] = NH_FUNCTION_COS,
        [NH_EXPR_ATAN] = NH_FUNCTION_ATAN};
    slong argument = 0;
    NH_TRY(compile(&argument, self, expr->arguments[0]));
    return add_factor(open, self, apply(self, kinds[expr->kind], 2, argument, expr), 1);
}

/* Sets p/q to an exponent that is a modest fraction, and otherwise q to 0. */
static nh_status read_exponent(slong *p, slong *q, compiler *self, const nh_expr *power)
{
    *p = *q = 0;
    if (nh_constants_meaning(self->constants, power->arguments[1]) != NH_MEANS_EXACT)
        return NH_OK;
    const fmpq_poly_struct *r = self->factor;
    nh_constants_exact(self->factor, self->constants, power->arguments[1]);
    const bool large = r->length == 1 && fabs(fmpz_get_d(r->coeffs)) > NH_MAX_POLY_DEGREE;
    if (large && fmpz_is_one(r->den)) {
        nh_fail(self->env, NH_EINPUT, "this exponent is too large: the limit on the degree is %d",
                NH_MAX_POLY_DEGREE);
        return nh_place_error(self->env, NH_EINPUT, power);
    }
    if (r->length <= 1 && !large && fmpz_cmp_si(r->den, NH_MAX_POLY_DEGREE) <= 0) {
        *p = r->length == 0 ? 0 : fmpz_get_si(r->coeffs);
        *q = fmpz_get_si(r->den);
    }
    return NH_OK;
}

static nh_status read_power(open_sum *open, compiler *self, const nh_expr *expr)
{
    slong p = 0, q = 0, base = 0, exponent = 0;
    NH_TRY(read_exponent(&p, &q, self, expr));
    NH_TRY(compile(&base, self, expr->arguments[0]));
    if (q > 1)
        base = apply(self, NH_FUNCTION_ROOT, q, base, expr);
    if (p < 0)
        base = apply(self, NH_FUNCTION_INVERSE, 0, base, expr);
    if (q > 0)
        return add_factor(open, self, base, FLINT_ABS(p));
    NH_TRY(compile(&exponent, self, expr->arguments[1]));
    const slong logarithm = apply(self, NH_FUNCTION_LOG, 0, base, expr);
    const nh_operand product = {-1, (int32_t)exponent, (int32_t)logarithm, false};
    exponent = nh_program_sum(self->program, &product, 1);
    return add_factor(open, self, apply(self, NH_FUNCTION_EXP, 0, exponent, expr), 1);
}

/* A quotient such as tan(x) keeps a step of its own, where it can be told for a coordinate. */
static bool is_quotient(const compiler *self, const nh_expr *expr)
{
    for (slong k = 0; expr->kind == NH_EXPR_PRODUCT && k < expr->count; k++)
        if (expr->arguments[k]->kind == NH_EXPR_INVERT &&
            nh_constants_meaning(self->constants, expr->arguments[k]) == NH_MEANS_POLYNOMIAL)
            return true;
    return false;
}

/* `own` tells that the node, shared or not, is the one whose step is being made. */
static nh_status read_factors(open_sum *open, compiler *self, const nh_expr *expr, bool own)
{
    const nh_meaning meaning = nh_constants_meaning(self->constants, expr);
    if (meaning == NH_MEANS_EXACT) {
        nh_constants_exact(self->factor, self->constants, expr);
        /* A literal may be longer than a product is allowed to be. */
        if (fmpq_poly_is_one(open->coefficient)) {
            fmpq_poly_swap(open->coefficient, self->factor);
            return NH_OK;
        }
        return nh_place_error(self->env,
                              nh_constants_mul(open->coefficient, self->constants, self->env,
                                               open->coefficient, self->factor),
                              expr);
    }
    if (meaning == NH_MEANS_FORMULA || expr->kind == NH_EXPR_VARIABLE ||
        expr->kind == NH_EXPR_SUM || (!own && (expr->references > 1 || is_quotient(self, expr)))) {
        slong step = 0;
        NH_TRY(compile(&step, self, expr));
        return add_factor(open, self, step, 1);
    }
    if (expr->kind == NH_EXPR_POWER)
        return read_power(open, self, expr);
    if (expr->kind != NH_EXPR_PRODUCT && expr->kind != NH_EXPR_NEGATE)
        return read_function(open, self, expr);
    for (slong k = 0; k < expr->count; k++)
        NH_TRY(read_factors(open, self, expr->arguments[k], false));
    if (expr->kind == NH_EXPR_NEGATE)
        fmpq_poly_neg(open->coefficient, open->coefficient);
    return NH_OK;
}

static nh_status check_term(const open_sum *open, compiler *self)
{
    if (open->degree > NH_MAX_POLY_DEGREE)
        return nh_fail(self->env, NH_EINPUT, "this has degree %.0f, past the limit of %d",
                       open->degree, NH_MAX_POLY_DEGREE);
    /* A named constant can be large and used often. */
    self->bits += (double)nh_element_height(open->coefficient) * (double)open->coefficient->length;
    if (self->bits > NH_MAX_EXPANSION_MIB * 8388608.0)
        return nh_fail(self->env, NH_EINPUT,
                       "the coefficients up to here are past the limit of %d MiB in all",
                       NH_MAX_EXPANSION_MIB);
    return nh_env_check(self->env);
}

static nh_status read_terms(open_sum *open, compiler *self, const nh_expr *expr, bool negative,
                            bool own)
{
    if ((expr->kind == NH_EXPR_SUM || expr->kind == NH_EXPR_NEGATE) &&
        (expr->references == 1 || own) &&
        nh_constants_meaning(self->constants, expr) == NH_MEANS_POLYNOMIAL) {
        for (slong k = 0; k < expr->count; k++)
            NH_TRY(read_terms(open, self, expr->arguments[k],
                              negative != (expr->kind == NH_EXPR_NEGATE), false));
        return NH_OK;
    }
    fmpq_poly_one(open->coefficient);
    open->degree = 0;
    NH_TRY(read_factors(open, self, expr, own));
    if (negative)
        fmpq_poly_neg(open->coefficient, open->coefficient);
    const nh_field *field = self->program->field;
    nh_scalar_set_element(field, nh_summands_term(&open->sum, field), open->coefficient);
    return nh_place_error(self->env, check_term(open, self), expr);
}

static nh_status compile(slong *step, compiler *self, const nh_expr *expr)
{
    if (expr->kind == NH_EXPR_VARIABLE ||
        nh_constants_meaning(self->constants, expr) == NH_MEANS_FORMULA)
        return input_of(step, self, expr);
    *step = nh_pointer_map_find(&self->shared, expr);
    if (*step >= 0)
        return NH_OK;
    open_sum open = {.degree = 0};
    fmpq_poly_init(open.coefficient);
    const nh_status status = read_terms(&open, self, expr, false, true);
    self->program->place = (nh_input_place){expr->source, expr->line, expr->column};
    if (status == NH_OK)
        *step = nh_program_collect(self->program, &open.sum);
    if (status == NH_OK && expr->references > 1)
        nh_pointer_map_add(&self->shared, expr, *step);
    fmpq_poly_clear(open.coefficient);
    nh_summands_clear(&open.sum, self->program->field);
    return status;
}

nh_status nh_compile(nh_program *program, const nh_constants *constants, nh_expr *const *exprs,
                     slong count, char *const *names)
{
    compiler self = {
        .program = program, .constants = constants, .env = program->field->env, .names = names};
    fmpq_poly_init(self.factor);
    nh_status status = NH_OK;
    for (slong k = 0, step = 0; k < count && status == NH_OK; k++) {
        status = compile(&step, &self, exprs[k]);
        nh_program_output(program, step);
    }
    fmpq_poly_clear(self.factor);
    nh_pointer_map_clear(&self.shared);
    return status;
}

static void number_formulas(nh_constants *constants, nh_pointer_map *seen, const nh_expr *expr)
{
    const nh_meaning meaning = nh_constants_meaning(constants, expr);
    if (meaning == NH_MEANS_FORMULA) {
        nh_formula *formula = nh_constants_formula(constants, expr);
        if (formula->unknown < 0)
            formula->unknown = constants->formulas.unknown_count++;
    }
    if (meaning != NH_MEANS_POLYNOMIAL || nh_pointer_map_find(seen, expr) >= 0)
        return;
    if (expr->references > 1)
        nh_pointer_map_add(seen, expr, 0);
    for (slong k = 0; k < expr->count; k++)
        number_formulas(constants, seen, expr->arguments[k]);
}

slong nh_number_formulas(nh_constants *constants, nh_expr *const *exprs, slong count)
{
    nh_pointer_map seen = {0};
    for (slong k = 0; k < count && constants->formulas.count > 0; k++)
        number_formulas(constants, &seen, exprs[k]);
    nh_pointer_map_clear(&seen);
    return constants->formulas.unknown_count;
}
