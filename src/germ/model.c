#include "germ/model.h"
#include "germ/model_data.h"

#include <math.h>

#include "base/assert.h"
#include "expr/compile.h"
#include "poly/limits.h"

static void choose_reading(nh_coefficients *coefficients, const nh_notation *notation,
                           const nh_options *options)
{
    char *reading = coefficients->reading;
    const size_t size = sizeof coefficients->reading;
    const slong digits = notation->fewest_long_digits;
    if (options->coeff_tol > 0) {
        coefficients->error = options->coeff_tol;
        (void)snprintf(reading, size, "taken as inexact, to relative error %g", options->coeff_tol);
    } else if (digits > 0 && !options->exact && !options->exact_coefficients) {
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

/* Whether the values at a random point, modulo a prime, change with the formulas. */
static bool formulas_show(const nh_model *model, nh_env *env)
{
    const nh_program *program = &model->program;
    uint64_t seed = 0, hashes[2] = {0};
    nh_field field;
    nh_field_init_modular(&field, env, program->field, &seed);
    void *constants = nh_program_constants(program, &field);
    ulong *origin = NH_NEW(ulong, program->ninputs);
    for (int trial = 0; trial < 2; trial++) {
        for (slong k = trial == 0 ? 0 : program->nvars; k < program->ninputs; k++)
            origin[k] = nh_random(&seed) % field.mod.n;
        nh_system values;
        nh_system_init(&values, &field, 0);
        nh_expand(&values,
                  &(nh_expansion){program, constants, origin, 0, program->output_count, false}, 0);
        for (const nh_poly *f = values.polys; f < values.polys + values.count; f++)
            hashes[trial] = nh_random(hashes + trial) + (f->length > 0 ? *(ulong *)f->coeffs : 0);
        nh_system_clear(&values);
    }
    nh_free(origin);
    nh_scalars_free(&field, constants, program->constant_count);
    nh_field_clear(&field);
    return hashes[0] != hashes[1];
}

/* Formulas that cancel, as in (x + pi)^2 - pi*(2*x + pi), leave exact equations. */
static bool formulas_remain(const nh_model *model, nh_env *env)
{
    const nh_system *expanded = NULL;
    if (formulas_show(model, env) || nh_model_expanded(&expanded, env, model) != NH_OK)
        return true;
    const slong nvars = model->program.nvars, unknowns = model->program.ninputs - nvars;
    for (const nh_poly *f = expanded->polys; f < expanded->polys + expanded->count; f++)
        for (slong term = 0; term < f->length; term++)
            if (nh_monomial_degree(nh_poly_monomial(expanded->ring, f, term) + nvars, unknowns) > 0)
                return true;
    return false;
}

static void measure(nh_model *model, nh_env *env)
{
    const nh_program *program = &model->program;
    const bool formulas = program->ninputs > program->nvars;
    const nh_expansion all = {program, program->constants, NULL, 0, program->output_count, false};
    const double bits = nh_expansion_bounds(&all, program->field, NH_ALL_TERMS).bits;
    model->coefficients.height = FLINT_MAX((slong)fmin(bits, NH_MAX_NUMBER_BITS) + 1,
                                           formulas ? nh_constants_height(&model->constants) : 0);
    for (slong k = 0; k < program->step_count; k++)
        model->coefficients.analytic |= program->steps[k].kind == NH_STEP_FUNCTION;
    model->coefficients.transcendental =
        formulas && (model->coefficients.analytic || formulas_remain(model, env));
}

static nh_status build(nh_model *model, nh_env *env, nh_expr *const *exprs, slong count)
{
    for (slong k = 0; k < count; k++)
        NH_TRY(nh_constants_survey(&model->constants, env, exprs[k]));
    const slong nvars = model->problem->nvars;
    nh_field_init_exact(&model->field, env, model->constants.tower.field);
    nh_program_init(&model->program, &model->field, nvars,
                    nvars + nh_number_formulas(&model->constants, exprs, count));
    NH_TRY(nh_compile(&model->program, &model->constants, exprs, count, model->problem->names));
    if (model->jacobian)
        nh_program_jacobian(&model->program);
    nh_pointer_map_clear(&model->constants.meanings);
    choose_reading(&model->coefficients, &model->constants.notation, env->options);
    measure(model, env);
    model->field.env = NULL; /* the model may outlive it */
    return NH_OK;
}

static nh_status make(nh_model **model, nh_env *env, const nh_problem *problem,
                      const nh_extras *extras, bool jacobian)
{
    const slong equations = problem->equation_count;
    const slong count = equations + (extras ? extras->count : 0);
    nh_expr **exprs = NH_NEW(nh_expr *, count);
    for (slong k = 0; k < count; k++)
        exprs[k] =
            nh_expr_share(k < equations ? problem->equations[k] : extras->exprs[k - equations]);
    nh_model *self = *model = NH_NEW(nh_model, 1);
    self->problem = problem;
    self->exprs = exprs;
    self->expr_count = count;
    self->equation_count = jacobian ? problem->nvars : equations;
    self->local_extras = extras && extras->local;
    self->jacobian = jacobian;
    self->expanded = NH_NEW(struct nh_expanded_model, 1);
    pthread_mutex_init(&self->expanded->lock, NULL);
    nh_constants_init(&self->constants, NULL);
    const nh_status status = build(self, env, exprs, count);
    if (status != NH_OK) {
        nh_model_free(self);
        *model = NULL;
    }
    return status;
}

nh_status nh_model_new(nh_model **model, nh_env *env, const nh_problem *problem,
                       const nh_extras *extras)
{
    return make(model, env, problem, extras, false);
}

nh_status nh_model_jacobian(nh_model **jacobian, nh_env *env, const nh_model *model)
{
    NH_ASSERT(model->problem->equation_count == 1);
    return make(jacobian, env, model->problem, NULL, true);
}

void nh_model_free(nh_model *model)
{
    if (!model)
        return;
    for (slong k = 0; k < model->expr_count; k++)
        nh_expr_free(model->exprs[k]);
    nh_free(model->exprs);
    nh_system_clear(&model->expanded->system);
    pthread_mutex_destroy(&model->expanded->lock);
    nh_free(model->expanded);
    nh_program_clear(&model->program);
    nh_field_clear(&model->field);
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

slong nh_model_count(const nh_model *model)
{
    return model->equation_count;
}

bool nh_model_is_jacobian(const nh_model *model)
{
    return model->jacobian;
}

nh_expr *const *nh_model_expressions(const nh_model *model, slong *count)
{
    *count = model->expr_count;
    return model->exprs;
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

nh_status nh_model_expanded(const nh_system **expanded, nh_env *env, const nh_model *model)
{
    const nh_program *program = &model->program;
    nh_system *kept = &model->expanded->system;
    nh_status status = NH_OK;
    pthread_mutex_lock(&model->expanded->lock);
    if (!kept->ring.field) {
        nh_field field;
        nh_field_init_exact(&field, env, program->field->number_field);
        nh_system_init(kept, &field, program->ninputs);
        const nh_expansion all = {program, program->constants,    NULL,
                                  0,       program->output_count, true};
        status = nh_expand(kept, &all, NH_ALL_TERMS);
        if (status != NH_OK)
            nh_system_clear(kept);
        kept->ring.field = status == NH_OK ? program->field : NULL;
        nh_field_clear(&field);
    }
    pthread_mutex_unlock(&model->expanded->lock);
    *expanded = kept;
    return status;
}
