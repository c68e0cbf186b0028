/* A model at a point that is given exactly. */
#include "germ/model.h"
#include "germ/model_data.h"

#include "germ/store.h"
#include "poly/limits.h"
#include "poly/series_size.h"

#define GUARD_BITS 64
#define LOW_DEGREE 32
#define RESIDUAL_DIGITS 3
#define LONGEST_EXACT_RESIDUAL 40

void nh_model_germ_init(nh_germ *germ, const nh_model *model)
{
    *germ = (nh_germ){.nvars = model->problem->nvars,
                      .names = model->problem->names,
                      .program = &model->program,
                      .count = model->equation_count,
                      .local_extras = model->local_extras};
}

/* `residual` is the exact value if there is one, and `ball` is used where that is long. */
static nh_status fail_not_zero(nh_env *env, const nh_model *model, slong equation,
                               const nh_text *residual, const acb_t ball)
{
    nh_text text = {0};
    const nh_expr *expr = model->problem->equations[model->jacobian ? 0 : equation];
    if (model->jacobian)
        nh_text_printf(&text, "the point is not singular: the derivative by %s",
                       model->problem->names[equation]);
    else
        nh_text_printf(&text, "the point is not a zero: equation %ld", (long)equation + 1);
    if (expr->source)
        nh_text_printf(&text, " (%s:%d)", expr->source, expr->line);
    if (residual && residual->length <= LONGEST_EXACT_RESIDUAL) {
        nh_text_printf(&text, " has the residual %s", residual->data);
    } else {
        arb_t size;
        arb_init(size);
        acb_abs(size, ball, GUARD_BITS);
        mag_zero(arb_radref(size));
        char *digits = arb_get_str(size, RESIDUAL_DIGITS, ARB_STR_NO_RADIUS);
        nh_text_printf(&text, " has a residual of size %s", digits);
        flint_free(digits);
        arb_clear(size);
    }
    nh_fail(env, NH_ENOTZERO, "%s", text.data);
    nh_text_clear(&text);
    return NH_ENOTZERO;
}

nh_status nh_model_fail_not_zero(nh_env *env, const nh_model *model, slong equation,
                                 const acb_t residual, const char *remark)
{
    fail_not_zero(env, model, equation, NULL, residual);
    const size_t length = strlen(env->message);
    snprintf(env->message + length, sizeof env->message - length, "%s", remark);
    return NH_ENOTZERO;
}

static nh_status fail_exactly(const nh_field *field, const nh_model *model, slong equation,
                              const void *value)
{
    nh_text residual = {0};
    acb_t ball;
    acb_init(ball);
    field->ops->write(field, &residual, value);
    nh_scalar_get_acb(field, ball, value, GUARD_BITS);
    fail_not_zero(field->env, model, equation, &residual, ball);
    acb_clear(ball);
    nh_text_clear(&residual);
    return NH_ENOTZERO;
}

/* Values that are too large to compute exactly can still show that the point is no zero. */
static nh_status refute_in_balls(const nh_germ *germ, nh_env *env, const nh_model *model)
{
    nh_field balls;
    nh_field_init_balls(&balls, env, env->options->prec);
    nh_system values;
    nh_system_init(&values, &balls, germ->nvars);
    nh_status status = NH_ELIMIT;
    if (nh_germ_expand(&values, germ, NH_EQUATIONS, 0) == NH_OK)
        for (slong k = 0; k < values.count && status == NH_ELIMIT; k++)
            if (values.polys[k].length > 0 && !acb_contains_zero(values.polys[k].coeffs))
                status = fail_not_zero(env, model, k, NULL, values.polys[k].coeffs);
    nh_system_clear(&values);
    nh_field_clear(&balls);
    return status;
}

static nh_status check_exact_zero(const nh_germ *germ, nh_env *env, const nh_model *model)
{
    nh_system values;
    nh_system_init(&values, germ->field, germ->nvars);
    nh_status status = nh_germ_expand(&values, germ, NH_EQUATIONS, 0);
    for (slong k = 0; k < values.count && status == NH_OK; k++)
        if (values.polys[k].length > 0)
            status = fail_exactly(germ->field, model, k, values.polys[k].coeffs);
    nh_system_clear(&values);
    return status == NH_EINPUT || status == NH_ELIMIT ? refute_in_balls(germ, env, model) : status;
}

/* No method can start if even the lowest terms are too large, so that is refused as input. */
static nh_status check_lowest_terms(const nh_germ *germ)
{
    const slong degree = nh_germ_degree(germ, -1);
    if (degree < LOW_DEGREE && nh_simplex((double)degree, (double)germ->nvars) <= NH_MAX_POLY_TERMS)
        return NH_OK;
    const double order = nh_germ_bounds(germ, NH_EQUATIONS, 0).order;
    if (order > NH_MAX_POLY_DEGREE)
        return NH_OK;
    const nh_bounds bounds = nh_germ_bounds(germ, NH_EQUATIONS, (slong)order);
    if (bounds.terms <= NH_MAX_POLY_TERMS && bounds.bits <= NH_MAX_NUMBER_BITS)
        return NH_OK;
    nh_system lowest;
    nh_system_init(&lowest, germ->field, germ->nvars);
    const nh_status status = nh_germ_expand(&lowest, germ, NH_EQUATIONS, (slong)order);
    nh_system_clear(&lowest);
    return status;
}

/* The germ at the origin over `number_field`, in which the model's generator is `image`. */
static void start_exact(nh_germ *germ, nh_env *env, const nh_number_field *number_field,
                        const fmpq_poly_t image)
{
    const nh_program *program = germ->program;
    nh_germ_make_exact(germ, env, number_field);
    if (!image || !program->field->number_field) {
        germ->store->constants = nh_program_constants(program, germ->field);
        return;
    }
    fmpq_poly_struct *constants = nh_scalars_new(germ->field, program->constant_count);
    for (slong k = 0; k < program->constant_count; k++)
        nh_number_field_compose(constants + k, number_field,
                                nh_scalar_at(program->field, program->constants, k), image);
    germ->store->constants = constants;
}

/* The model's generator is values[image] of the tower, which holds the coordinates in a row. */
static nh_status exact_germ(nh_germ *germ, nh_env *env, const nh_model *model,
                            const nh_tower *tower, slong image, slong first_coordinate)
{
    start_exact(germ, env, tower->field, tower->values + image);
    nh_field *field = germ->field;
    germ->store->origin = nh_scalars_new(field, germ->program->ninputs);
    for (slong v = 0; v < germ->nvars; v++) {
        void *coordinate = nh_scalar_at(field, germ->point, v);
        nh_scalar_set_element(field, coordinate, tower->values + first_coordinate + v);
        field->ops->set(field, nh_scalar_at(field, germ->store->origin, v), coordinate);
    }
    NH_TRY(check_exact_zero(germ, env, model));
    return check_lowest_terms(germ);
}

nh_status nh_model_unmoved(nh_germ *germ, nh_env *env, const nh_model *model)
{
    nh_model_germ_init(germ, model);
    const nh_system *expanded = NULL;
    if (model->coefficients.analytic) /* names the function, unless it cancels */
        NH_TRY(nh_model_expanded(&expanded, env, model));
    if (model->coefficients.transcendental)
        return nh_fail(env, NH_EINPUT,
                       "this needs exact coefficients, and pi, exp, log, sin and cos have none");
    start_exact(germ, env, model->constants.tower.field, NULL);
    return nh_germ_keep(germ, env, NH_EQUATIONS, NH_ALL_TERMS);
}

/* A point given by expressions, which it keeps alive. */
typedef struct {
    nh_constants constants;
    nh_expr **coordinates;
    slong nvars;
} written_point;

static nh_status written_source(acb_ptr point, nh_env *env, slong prec, void *context)
{
    const written_point *self = context;
    nh_constants_get_acb(point, &self->constants, self->coordinates, self->nvars, prec);
    return nh_env_check(env);
}

static void release_written(void *context)
{
    written_point *self = context;
    for (slong v = 0; v < self->nvars; v++)
        nh_expr_free(self->coordinates[v]);
    nh_free(self->coordinates);
    nh_constants_clear(&self->constants);
    nh_free(self);
}

nh_status nh_model_germ(nh_germ *germ, nh_env *env, const nh_model *model,
                        nh_expr *const *coordinates)
{
    nh_model_germ_init(germ, model);
    const nh_coefficients *kind = &model->coefficients;
    if (kind->analytic && nh_analytic_germ(germ, env, model, coordinates, NULL, NULL))
        return check_exact_zero(germ, env, model);
    const bool exact_model = !kind->transcendental && !kind->analytic;
    written_point *point = NH_NEW(written_point, 1);
    nh_constants *constants = &point->constants;
    nh_constants_init(constants, exact_model ? nh_model_number_field(model) : NULL);
    point->coordinates = NH_NEW(nh_expr *, germ->nvars);
    for (; point->nvars < germ->nvars; point->nvars++)
        point->coordinates[point->nvars] = nh_expr_share(coordinates[point->nvars]);

    nh_status status = nh_constants_survey_values(constants, env, coordinates, germ->nvars);
    if (status == NH_OK && (!exact_model || constants->notation.transcendental)) {
        nh_model_germ_balls(germ, model, written_source, point, release_written);
        return nh_ball_germ_check(germ, env, nh_constants_height(constants));
    }
    if (status == NH_OK) {
        const slong first = constants->tower.count;
        fmpq_poly_t value;
        fmpq_poly_init(value);
        for (slong v = 0; v < germ->nvars; v++) {
            nh_constants_exact(value, constants, coordinates[v]);
            nh_tower_keep(&constants->tower, value);
        }
        fmpq_poly_clear(value);
        status = exact_germ(germ, env, model, &constants->tower, 0, first);
    }
    release_written(point);
    return status;
}

/* A point that is values[1..nvars] of a tower. */
static nh_status tower_source(acb_ptr point, nh_env *env, slong prec, void *context)
{
    const nh_tower *tower = context;
    for (slong v = 1; v < tower->count; v++)
        nh_number_field_embed(point + v - 1, tower->field, tower->values + v, prec);
    return nh_env_check(env);
}

static void release_tower(void *context)
{
    nh_tower_clear(context);
    nh_free(context);
}

nh_status nh_model_germ_algebraic(nh_germ *germ, nh_env *env, const nh_model *model,
                                  const nh_number_field *number_field,
                                  const fmpq_poly_struct *coordinates)
{
    nh_model_germ_init(germ, model);
    const nh_coefficients *kind = &model->coefficients;
    if (kind->analytic && nh_analytic_germ(germ, env, model, NULL, number_field, coordinates))
        return check_exact_zero(germ, env, model);
    nh_tower *tower = NH_NEW(nh_tower, 1);
    nh_tower_init(tower, number_field);
    slong height = 0, image = 0;
    for (slong v = 0; v < germ->nvars; v++) {
        nh_tower_keep(tower, coordinates + v);
        height = FLINT_MAX(height, nh_element_height(coordinates + v));
    }
    if (kind->transcendental || kind->analytic) {
        nh_model_germ_balls(germ, model, tower_source, tower, release_tower);
        return nh_ball_germ_check(germ, env, height);
    }
    nh_status status = nh_tower_join(&image, tower, env, model->constants.tower.field);
    if (status == NH_OK)
        status = exact_germ(germ, env, model, tower, image, 1);
    release_tower(tower);
    return status;
}
