#include "germ/model_data.h"

#include <math.h>

#define GUARD_BITS 32

static void choose_reading(nh_coefficients *coefficients, const nh_notation *notation,
                           const nh_options *options)
{
    char *reading = coefficients->reading;
    const size_t size = sizeof coefficients->reading;
    const slong digits = notation->fewest_long_digits;
    if (options->coeff_tol > 0) {
        coefficients->error = options->coeff_tol;
        (void)snprintf(reading, size, "taken as inexact, to relative error %g", options->coeff_tol);
    } else if (digits > 0 && !options->exact) {
        /* A double cannot hold the error of a very long decimal, and a larger one is safe. */
        coefficients->error = 5 * pow(10, -fmin((double)digits, 300));
        (void)snprintf(reading, size,
                       "decimals read as rounded to %ld digits (--exact reads them as fractions)",
                       (long)digits);
    } else if (notation->decimals > 0) {
        (void)snprintf(reading, size, "decimals read as exact fractions");
    }
    coefficients->rounded = coefficients->error > 0;
}

static void measure(nh_model *model)
{
    nh_coefficients *coefficients = &model->coefficients;
    const slong nvars = model->problem->nvars, unknowns = model->constants.formulas.unknown_count;
    coefficients->height = unknowns > 0 ? nh_constants_height(&model->constants) : 0;
    coefficients->transcendental = false;
    for (slong k = 0; k < model->count; k++) {
        const nh_expanded *f = model->polys + k;
        for (slong term = 0; term < f->monomials.count; term++) {
            if (fmpq_poly_is_zero(f->coeffs + term))
                continue;
            const nh_exp *monomial = nh_monomials_at(&f->monomials, term);
            const slong height = nh_element_height(f->coeffs + term);
            coefficients->height = FLINT_MAX(coefficients->height, height);
            coefficients->transcendental |= nh_monomial_degree(monomial + nvars, unknowns) > 0;
        }
    }
}

static nh_status build(nh_model *model, nh_env *env, nh_expr *const *exprs, slong count)
{
    for (slong k = 0; k < count; k++)
        NH_TRY(nh_constants_survey(&model->constants, env, exprs[k]));
    model->polys = NH_NEW(nh_expanded, count);
    model->count = count;
    NH_TRY(nh_expand(model->polys, &model->constants, env, exprs, count, model->problem->nvars));
    nh_expr_map_clear(&model->constants.meanings);
    choose_reading(&model->coefficients, &model->constants.notation, env->options);
    measure(model);
    return NH_OK;
}

nh_status nh_model_new(nh_model **model, nh_env *env, const nh_problem *problem,
                       const nh_extras *extras)
{
    const slong equations = problem->equation_count;
    const slong count = equations + (extras ? extras->count : 0);
    nh_expr **exprs = NH_NEW(nh_expr *, count);
    for (slong k = 0; k < count; k++)
        exprs[k] = k < equations ? problem->equations[k] : extras->exprs[k - equations];
    *model = NH_NEW(nh_model, 1);
    (*model)->problem = problem;
    (*model)->equation_count = equations;
    (*model)->local_extras = extras && extras->local;
    nh_constants_init(&(*model)->constants, NULL);
    const nh_status status = build(*model, env, exprs, count);
    nh_free(exprs);
    if (status != NH_OK) {
        nh_model_free(*model);
        *model = NULL;
    }
    return status;
}

static void differentiate(nh_expanded *derivative, const nh_expanded *f, slong variable)
{
    const slong width = f->monomials.nvars;
    nh_exp *monomial = NH_NEW(nh_exp, width);
    nh_monomials_init(&derivative->monomials, width);
    for (slong term = 0; term < f->monomials.count; term++) {
        const nh_exp power = nh_monomials_at(&f->monomials, term)[variable];
        if (power == 0)
            continue;
        memcpy(monomial, nh_monomials_at(&f->monomials, term), (size_t)width * sizeof(nh_exp));
        monomial[variable]--;
        fmpq_poly_scalar_mul_si(nh_expanded_term(derivative, monomial), f->coeffs + term, power);
    }
    nh_free(monomial);
}

nh_status nh_model_jacobian(nh_model **jacobian, nh_env *env, const nh_model *model)
{
    *jacobian = NULL;
    if (model->problem->equation_count != 1)
        return nh_fail(env, NH_EINPUT, "milnor takes one polynomial, and the input has %ld",
                       (long)model->problem->equation_count);
    NH_TRY(nh_model_new(jacobian, env, model->problem, NULL));
    nh_model *self = *jacobian;
    const slong nvars = self->problem->nvars;
    nh_expanded *polys = NH_NEW(nh_expanded, nvars + 1);
    for (slong v = 0; v < nvars; v++)
        differentiate(polys + v, self->polys, v);
    polys[nvars] = self->polys[0];
    nh_free(self->polys);
    self->polys = polys;
    self->equation_count = nvars;
    self->count = nvars + 1;
    self->jacobian = true;
    measure(self);
    return NH_OK;
}

void nh_model_free(nh_model *model)
{
    if (!model)
        return;
    for (slong k = 0; k < model->count; k++)
        nh_expanded_clear(model->polys + k);
    nh_free(model->polys);
    nh_constants_clear(&model->constants);
    nh_free(model);
}

const nh_coefficients *nh_model_coefficients(const nh_model *model)
{
    return &model->coefficients;
}

slong nh_model_nvars(const nh_model *model)
{
    return model->problem->nvars;
}

bool nh_model_extras_are_local(const nh_model *model)
{
    return model->local_extras;
}

char *const *nh_model_names(const nh_model *model)
{
    return model->problem->names;
}

const nh_number_field *nh_model_number_field(const nh_model *model)
{
    const nh_number_field *field = model->constants.tower.field;
    return nh_number_field_degree(field) > 1 ? field : NULL;
}

/* The values of the model's constants at one precision. */
typedef struct {
    nh_number_field *field; /* with its root refined once for all coefficients */
    acb_ptr unknowns;
    slong nvars, unknown_count, prec;
} ball_context;

static void ball_context_init(ball_context *context, const nh_model *model, slong prec)
{
    const nh_formulas *formulas = &model->constants.formulas;
    *context = (ball_context){nh_number_field_copy(model->constants.tower.field),
                              _acb_vec_init(formulas->unknown_count + 1), model->problem->nvars,
                              formulas->unknown_count, prec + GUARD_BITS};
    if (context->unknown_count > 0) {
        context->prec += formulas->prec + model->coefficients.height;
        acb_ptr balls = _acb_vec_init(formulas->count);
        nh_formulas_evaluate(balls, formulas, &model->constants.tower, context->prec);
        for (slong k = 0; k < formulas->count; k++)
            if (formulas->items[k].unknown >= 0)
                acb_swap(context->unknowns + formulas->items[k].unknown, balls + k);
        _acb_vec_clear(balls, formulas->count);
    }
    nh_number_field_generator(context->field->root, context->field, context->prec + GUARD_BITS);
}

static nh_status fill_balls(nh_ball_system *system, nh_env *env, const nh_expanded *polys,
                            const ball_context *context)
{
    double terms = 0;
    for (slong k = 0; k < system->count; k++)
        terms += (double)polys[k].monomials.count;
    NH_TRY(nh_env_reserve(env, terms * (double)context->prec / 8, "rounding the coefficients"));
    acb_t value, power;
    acb_init(value);
    acb_init(power);
    for (slong k = 0; k < system->count; k++) {
        for (slong term = 0; term < polys[k].monomials.count; term++) {
            if (fmpq_poly_is_zero(polys[k].coeffs + term))
                continue;
            const nh_exp *monomial = nh_monomials_at(&polys[k].monomials, term);
            nh_number_field_embed(value, context->field, polys[k].coeffs + term, context->prec);
            for (slong u = 0; u < context->unknown_count; u++) {
                if (monomial[context->nvars + u] == 0)
                    continue;
                acb_pow_si(power, context->unknowns + u, monomial[context->nvars + u],
                           context->prec);
                acb_mul(value, value, power, context->prec);
            }
            acb_ptr sum = nh_ball_poly_term(system->polys + k, monomial);
            acb_add(sum, sum, value, context->prec);
        }
    }
    acb_clear(value);
    acb_clear(power);
    return NH_OK;
}

nh_status nh_model_balls(nh_ball_system *equations, nh_ball_system *extras, nh_env *env,
                         const nh_model *model, slong prec)
{
    ball_context context;
    ball_context_init(&context, model, prec);
    nh_status status = NH_OK;
    if (equations) {
        nh_ball_system_init(equations, context.nvars, model->equation_count);
        status = fill_balls(equations, env, model->polys, &context);
    }
    if (extras) {
        nh_ball_system_init(extras, context.nvars, model->count - model->equation_count);
        if (status == NH_OK)
            status = fill_balls(extras, env, model->polys + model->equation_count, &context);
    }
    _acb_vec_clear(context.unknowns, context.unknown_count + 1);
    nh_number_field_free(context.field);
    return status;
}
