#include "expr/compile.h"

#include "expr/limits.h"

typedef struct {
    nh_program *program;
    const nh_constants *constants;
    nh_env *env;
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

static bool can_open(const compiler *self, const nh_expr *expr, nh_expr_kind kind)
{
    return (expr->kind == kind || expr->kind == NH_EXPR_NEGATE) &&
           nh_constants_meaning(self->constants, expr) == NH_MEANS_POLYNOMIAL;
}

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

static nh_status add_factor(open_sum *open, compiler *self, const nh_expr *base, slong exponent)
{
    slong step = 0;
    NH_TRY(compile(&step, self, base));
    nh_summands_factor(&open->sum, step, exponent);
    open->degree += (double)self->program->steps[step].degree * (double)exponent;
    return NH_OK;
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
    if (expr->kind == NH_EXPR_POWER && meaning == NH_MEANS_POLYNOMIAL) {
        /* The survey has checked that the exponent is a natural number within the limit. */
        nh_constants_exact(self->factor, self->constants, expr->arguments[1]);
        return add_factor(open, self, expr->arguments[0],
                          self->factor->length == 0 ? 0 : fmpz_get_si(self->factor->coeffs));
    }
    if (!can_open(self, expr, NH_EXPR_PRODUCT) || (expr->references > 1 && !own))
        return add_factor(open, self, expr, 1);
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
    if (can_open(self, expr, NH_EXPR_SUM) && (expr->references == 1 || own)) {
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
                     slong count)
{
    compiler self = {.program = program, .constants = constants, .env = program->field->env};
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
