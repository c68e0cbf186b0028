#include "point/family.h"

#include <float.h>

#include "expr/compile.h"

enum {
    /* Programs print a double with 15 to 17 digits, and one in a hundred loses two zeros. */
    MOST_DOUBLE_DIGITS = 17,
    FEWEST_DOUBLE_DIGITS = 14,
    ANALYTIC_DEGREE = 16, /* what a function counts as; its terms seldom matter further */
    FLOAT_ERROR_BITS = 2, /* a float that some arithmetic made is off by a few roundings */
    SIZE_BITS = 128
};

static nh_size half_unit(slong place)
{
    return nh_size_scale(nh_size_pow(nh_size_of(10), (double)place), 0.5);
}

/* A long integer beside doubles is one of them, printed without its point. */
static slong digits_of(const nh_expr *literal)
{
    if (literal->kind == NH_EXPR_DECIMAL)
        return literal->digits;
    const slong digits = (slong)fmpz_sizeinbase(fmpq_numref(literal->value), 10);
    const bool printed = fmpz_is_one(fmpq_denref(literal->value)) && digits >= NH_ROUNDED_DIGITS &&
                         digits <= MOST_DOUBLE_DIGITS + 1;
    return printed ? digits : 0;
}

/* `most` is the length of the system's longest decimal. */
static nh_size literal_uncertainty(const nh_expr *literal, slong most)
{
    const slong digits = digits_of(literal);
    const bool doubles = most > FEWEST_DOUBLE_DIGITS + 1 && most <= MOST_DOUBLE_DIGITS;
    if (digits == 0 || (literal->kind == NH_EXPR_NUMBER && !doubles))
        return NH_SIZE_ZERO;
    acb_t value;
    acb_init(value);
    acb_set_fmpq(value, literal->value, MAG_BITS);
    const nh_size size = nh_length(value, 1);
    acb_clear(value);
    if (literal->bits > 0)
        return nh_size_mul(size, nh_size_2exp(FLOAT_ERROR_BITS - literal->bits));
    const nh_size as_double = nh_size_mul(size, nh_size_2exp(FLOAT_ERROR_BITS - DBL_MANT_DIG));
    if (digits >= NH_ROUNDED_DIGITS && (!doubles || digits < FEWEST_DOUBLE_DIGITS))
        return nh_size_max(half_unit(literal->last_place),
                           most <= MOST_DOUBLE_DIGITS ? as_double : NH_SIZE_ZERO);
    return doubles ? as_double : nh_size_mul(size, half_unit(1 - most));
}

typedef struct {
    nh_family *family;
    nh_pointer_map seen; /* shared nodes, and their place in `copies` */
    nh_expr **copies;
    slong copy_count, copy_capacity, uncertainty_capacity;
    slong most_digits; /* 0 if decimals are exact */
    double tolerance;  /* if it is not 0, the relative error of every constant that is written */
} rewriter;

static nh_size size_of_constant(const rewriter *self, nh_expr *expr)
{
    acb_t value;
    acb_init(value);
    nh_constants_get_acb(value, &self->family->constants, &expr, 1, SIZE_BITS);
    const nh_size size = nh_length(value, 1);
    acb_clear(value);
    return size;
}

/* To first order. */
static nh_size uncertainty(rewriter *self, nh_expr *expr, nh_pointer_map *exact);

static nh_size combined_uncertainty(rewriter *self, nh_expr *expr, nh_pointer_map *exact)
{
    const nh_expr_kind kind = expr->kind;
    nh_size total = NH_SIZE_ZERO;
    for (slong k = 0; k < (kind == NH_EXPR_POWER ? 1 : expr->count); k++) {
        nh_size part = uncertainty(self, expr->arguments[k], exact);
        if (nh_size_is_zero(part))
            continue;
        if (kind == NH_EXPR_PRODUCT || kind == NH_EXPR_INVERT || kind == NH_EXPR_POWER ||
            kind == NH_EXPR_SQRT || kind == NH_EXPR_LOG)
            part = nh_size_div(part, size_of_constant(self, expr->arguments[k]));
        if (kind == NH_EXPR_POWER)
            part = nh_size_mul(part, size_of_constant(self, expr->arguments[1]));
        if (kind == NH_EXPR_SIN || kind == NH_EXPR_COS)
            part = nh_size_mul(part, nh_size_add(size_of_constant(self, expr), NH_SIZE_ONE));
        else if (kind != NH_EXPR_SUM && kind != NH_EXPR_NEGATE && kind != NH_EXPR_LOG)
            part = nh_size_mul(part, size_of_constant(self, expr));
        total = nh_size_add(total, part);
    }
    return total;
}

/* Shared nodes are worked on once, and their sizes kept in `known` to 1/1024 of a bit. */
static nh_size uncertainty(rewriter *self, nh_expr *expr, nh_pointer_map *known)
{
    const double unit = 1024, offset = 0x1p40;
    if (self->most_digits == 0 || expr->kind == NH_EXPR_ROOT)
        return NH_SIZE_ZERO;
    if (expr->kind == NH_EXPR_NUMBER || expr->kind == NH_EXPR_DECIMAL)
        return literal_uncertainty(expr, self->most_digits);
    const slong kept = nh_pointer_map_find(known, expr);
    if (kept >= 0)
        return kept == 0 ? NH_SIZE_ZERO : (nh_size){((double)kept - offset) / unit};
    const nh_size size = combined_uncertainty(self, expr, known);
    if (expr->references > 1)
        nh_pointer_map_add(known, expr,
                           (slong)fmin(fmax(size.log2 * unit + offset, 0), 2 * offset));
    return size;
}

static void note_parameter(nh_family *family, nh_size error, nh_size size)
{
    const nh_size relative = nh_size_div(error, nh_size_max(size, error));
    family->uncertainties[family->nparams++] = error;
    family->coarsest = nh_size_max(family->coarsest, relative);
    family->finest = nh_size_min(family->finest, relative);
}

/* An uncertain constant becomes a new variable. */
static nh_expr *rewrite_constant(rewriter *self, nh_expr *expr)
{
    nh_family *family = self->family;
    nh_pointer_map known = {0};
    nh_size error = uncertainty(self, expr, &known);
    if (self->tolerance > 0)
        error = expr->function ? NH_SIZE_ZERO
                               : nh_size_scale(size_of_constant(self, expr), self->tolerance);
    nh_pointer_map_clear(&known);
    if (nh_size_is_zero(error))
        return nh_expr_share(expr);
    nh_expr *variable = nh_expr_new(NH_EXPR_VARIABLE, expr->source, expr->line, expr->column);
    variable->variable = family->nvars + family->nparams;
    variable->polynomial = true;
    NH_GROW(family->sources, family->source_capacity, family->nparams + 1);
    NH_GROW(family->uncertainties, self->uncertainty_capacity, family->nparams + 1);
    family->sources[family->nparams] = expr;
    note_parameter(family, error, size_of_constant(self, expr));
    return variable;
}

static nh_expr *rewrite(rewriter *self, nh_expr *expr)
{
    if (self->most_digits == 0 || expr->kind == NH_EXPR_VARIABLE)
        return nh_expr_share(expr);
    const slong known = nh_pointer_map_find(&self->seen, expr);
    if (known >= 0 && self->copies)
        return nh_expr_share(self->copies[known]);
    const bool shared = expr->references > 1;
    nh_expr *copy = NULL;
    if (nh_constants_meaning(&self->family->constants, expr) != NH_MEANS_POLYNOMIAL) {
        copy = rewrite_constant(self, expr);
    } else {
        copy = nh_expr_new(expr->kind, expr->source, expr->line, expr->column);
        for (slong k = 0; k < expr->count; k++)
            nh_expr_push(copy,
                         expr->kind == NH_EXPR_POWER && k == 1 && !expr->arguments[k]->polynomial
                             ? nh_expr_share(expr->arguments[k])
                             : rewrite(self, expr->arguments[k]));
    }
    if (shared) {
        NH_GROW(self->copies, self->copy_capacity, self->copy_count + 1);
        self->copies[self->copy_count] = copy;
        nh_pointer_map_add(&self->seen, expr, self->copy_count++);
    }
    return copy;
}

static nh_status from_expressions(nh_family *family, nh_env *env)
{
    slong count = 0;
    nh_expr *const *given = nh_model_expressions(family->model, &count);
    nh_constants *constants = &family->constants;
    for (slong k = 0; k < count; k++)
        NH_TRY(nh_constants_survey(constants, env, given[k]));
    rewriter self = {.family = family, .tolerance = env->options->coeff_tol};
    if (nh_model_coefficients(family->model)->rounded)
        self.most_digits = FLINT_MAX(constants->notation.most_digits, 1);
    nh_expr **exprs = NH_NEW(nh_expr *, count);
    nh_status status = NH_OK;
    for (slong k = 0; k < count; k++) {
        exprs[k] = rewrite(&self, given[k]);
        if (status == NH_OK)
            status = nh_constants_survey(constants, env, exprs[k]);
    }
    if (status == NH_OK) {
        const slong unknowns = family->nvars + family->nparams;
        family->nformulas = nh_number_formulas(constants, exprs, count);
        nh_field_init_exact(&family->field, env, constants->tower.field);
        nh_program_init(&family->program, &family->field, unknowns, unknowns + family->nformulas);
        status = nh_compile(&family->program, constants, exprs, count,
                            family->nparams == 0 ? nh_model_names(family->model) : NULL);
    }
    if (status == NH_OK && nh_model_is_jacobian(family->model))
        nh_program_jacobian(&family->program);
    for (slong k = 0; k < count; k++)
        nh_expr_free(exprs[k]);
    nh_free(exprs);
    nh_free(self.copies);
    nh_pointer_map_clear(&self.seen);
    return status;
}

static slong count_terms(const nh_ball_system *system)
{
    slong count = 0;
    for (slong k = 0; k < system->count; k++)
        count += system->polys[k].monomials.count;
    return count;
}

static void add_expanded(nh_family *family, const nh_ball_poly *f, nh_size tolerance)
{
    nh_summands sum = {0};
    for (slong t = 0; t < f->monomials.count; t++) {
        for (slong v = 0; v < family->nvars; v++)
            nh_summands_factor(&sum, v, nh_monomials_at(&f->monomials, t)[v]);
        nh_summands_factor(&sum, family->nvars + family->nparams, 1);
        nh_scalar_set_si(&family->field, nh_summands_term(&sum, &family->field), 1);
        const nh_size size = nh_length(f->coeffs + t, 1);
        note_parameter(family, nh_size_mul(size, tolerance), size);
    }
    nh_program_output(&family->program, nh_program_collect(&family->program, &sum));
    nh_summands_clear(&sum, &family->field);
}

/* A tolerance is for every coefficient of the expanded polynomials. */
static nh_status from_expansion(nh_family *family, nh_env *env, nh_size tolerance)
{
    nh_ball_system systems[2] = {{0}, {0}};
    const nh_status status = nh_model_balls(systems, systems + 1, env, family->model, SIZE_BITS);
    if (status == NH_OK) {
        const slong count = count_terms(systems) + count_terms(systems + 1);
        family->uncertainties = NH_NEW(nh_size, count);
        nh_field_init_rational(&family->field, env);
        nh_program_init(&family->program, &family->field, family->nvars + count,
                        family->nvars + count);
    }
    for (nh_ball_system *system = systems; system < systems + 2; system++) {
        for (slong k = 0; status == NH_OK && k < system->count; k++)
            add_expanded(family, system->polys + k, tolerance);
        nh_ball_system_clear(system);
    }
    return status;
}

nh_status nh_family_init(nh_family *family, nh_env *env, const nh_model *model)
{
    *family = (nh_family){.model = model,
                          .nvars = nh_model_nvars(model),
                          .count = nh_model_count(model),
                          .coarsest = NH_SIZE_ZERO,
                          .finest = NH_SIZE_ONE};
    nh_constants_init(&family->constants, NULL);
    nh_germ germ;
    nh_model_germ_init(&germ, model);
    family->degree = nh_germ_is_polynomial(&germ) ? FLINT_MIN(nh_germ_degree(&germ, -1), INT32_MAX)
                                                  : ANALYTIC_DEGREE;
    nh_germ_clear(&germ);
    const double tolerance = env->options->coeff_tol;
    return tolerance > 0 && !nh_model_coefficients(model)->analytic
               ? from_expansion(family, env, nh_size_of(tolerance))
               : from_expressions(family, env);
}

void nh_family_clear(nh_family *family)
{
    nh_program_clear(&family->program);
    if (family->field.ops)
        nh_field_clear(&family->field);
    nh_constants_clear(&family->constants);
    nh_free(family->uncertainties);
    nh_free(family->sources);
}

static nh_status expanded_inputs(acb_ptr inputs, const nh_family *family, nh_env *env, slong prec)
{
    nh_ball_system systems[2] = {{0}, {0}};
    const nh_status status = nh_model_balls(systems, systems + 1, env, family->model, prec);
    for (nh_ball_system *system = systems; system < systems + 2; system++) {
        for (slong k = 0; status == NH_OK && k < system->count; k++)
            for (slong t = 0; t < system->polys[k].monomials.count; t++)
                acb_set_round(inputs++, system->polys[k].coeffs + t, prec);
        nh_ball_system_clear(system);
    }
    return status;
}

nh_status nh_family_inputs(acb_ptr inputs, const nh_family *family, nh_env *env, slong prec)
{
    if (family->nparams > 0 && !family->sources)
        return expanded_inputs(inputs, family, env, prec);
    if (family->nparams > 0)
        nh_constants_get_acb(inputs, &family->constants, family->sources, family->nparams, prec);
    const nh_formulas *formulas = &family->constants.formulas;
    if (family->nformulas == 0)
        return NH_OK;
    acb_ptr balls = _acb_vec_init(formulas->count);
    nh_formulas_evaluate(balls, formulas, &family->constants.tower, prec + formulas->prec);
    for (slong k = 0; k < formulas->count; k++)
        if (formulas->items[k].unknown >= 0)
            acb_swap(inputs + family->nparams + formulas->items[k].unknown, balls + k);
    _acb_vec_clear(balls, formulas->count);
    return NH_OK;
}
