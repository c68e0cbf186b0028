/* A model moved to a point. */
#include "germ/model_data.h"

#define GUARD_BITS 64
#define RESIDUAL_DIGITS 3
#define LONGEST_EXACT_RESIDUAL 40
#define MOST_GUARD_FACTOR 64

static void germ_init(nh_germ *germ, const nh_model *model)
{
    *germ = (nh_germ){.nvars = model->problem->nvars, .names = model->problem->names};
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

static nh_status check_exact_zero(const nh_germ *germ, const nh_model *model, slong equation)
{
    const nh_ring ring = germ->equations.ring;
    const nh_poly *f = germ->equations.polys + equation;
    for (slong term = 0; term < f->length; term++) {
        if (nh_monomial_degree(nh_poly_monomial(ring, f, term), ring.nvars) > 0)
            continue;
        nh_text residual = {0};
        acb_t ball;
        acb_init(ball);
        ring.field->ops->write(ring.field, &residual, nh_poly_coeff(ring, f, term));
        nh_scalar_get_acb(ring.field, ball, nh_poly_coeff(ring, f, term), GUARD_BITS);
        fail_not_zero(ring.field->env, model, equation, &residual, ball);
        acb_clear(ball);
        nh_text_clear(&residual);
        return NH_ENOTZERO;
    }
    return NH_OK;
}

static void set_scalar(const nh_field *field, void *x, const fmpq_poly_t element)
{
    if (field->kind == NH_FIELD_RATIONAL)
        fmpq_poly_get_coeff_fmpq(x, element, 0);
    else
        fmpq_poly_set(x, element);
}

/* The unmoved germ over `number_field`, in which the model's generator is `image`. */
static nh_status start_exact(nh_germ *germ, nh_env *env, const nh_model *model,
                             const nh_number_field *number_field, const fmpq_poly_t image)
{
    germ->field = NH_NEW(nh_field, 1);
    nh_field_init_exact(germ->field, env, number_field);
    germ->point = nh_scalars_new(germ->field, germ->nvars);
    nh_system_init(&germ->equations, germ->field, germ->nvars);
    nh_system_init(&germ->extras, germ->field, germ->nvars);
    const nh_ring ring = germ->equations.ring;
    for (slong k = 0; k < model->count; k++) {
        const nh_expanded *f = model->polys + k;
        const double term_bytes = (double)germ->nvars * sizeof(nh_exp) + (double)ring.field->size;
        NH_TRY(nh_env_reserve(env, 2 * term_bytes * (double)f->monomials.count,
                              "holding the equations"));
        nh_poly *g = nh_system_push(k < model->equation_count ? &germ->equations : &germ->extras);
        for (slong term = 0; term < f->monomials.count; term++) {
            if (fmpq_poly_is_zero(f->coeffs + term))
                continue;
            void *x = nh_poly_push(ring, g, nh_monomials_at(&f->monomials, term));
            if (f->coeffs[term].length == 1)
                set_scalar(ring.field, x, f->coeffs + term);
            else
                nh_number_field_compose(x, number_field, f->coeffs + term, image);
        }
    }
    return NH_OK;
}

static void evaluate(acb_t value, const nh_ball_poly *f, acb_srcptr point, slong prec)
{
    acb_t term, power;
    acb_init(term);
    acb_init(power);
    acb_zero(value);
    for (slong k = 0; k < f->monomials.count; k++) {
        acb_set(term, f->coeffs + k);
        for (slong v = 0; v < f->monomials.nvars; v++) {
            acb_pow_si(power, point + v, nh_monomials_at(&f->monomials, k)[v], prec);
            acb_mul(term, term, power, prec);
        }
        acb_add(value, value, term, prec);
    }
    acb_clear(term);
    acb_clear(power);
}

/* Equations that are too large to move can still show that the point is no zero. */
static nh_status refute_or_limit(const nh_germ *germ, nh_env *env, const nh_model *model)
{
    const slong prec = env->options->prec;
    acb_ptr point = _acb_vec_init(germ->nvars + 1), value = point + germ->nvars;
    for (slong v = 0; v < germ->nvars; v++)
        nh_scalar_get_acb(germ->field, point + v, nh_scalar_at(germ->field, germ->point, v), prec);
    nh_ball_system equations;
    const bool rounded = nh_model_balls(&equations, NULL, env, model, prec) == NH_OK;
    nh_status status = NH_ELIMIT;
    for (slong k = 0; rounded && k < equations.count && status == NH_ELIMIT; k++) {
        evaluate(value, equations.polys + k, point, prec);
        if (!acb_contains_zero(value))
            status = fail_not_zero(env, model, k, NULL, value);
    }
    nh_ball_system_clear(&equations);
    _acb_vec_clear(point, germ->nvars + 1);
    return status;
}

static nh_status move_exactly(nh_germ *germ, const nh_model *model)
{
    const nh_ring ring = germ->equations.ring;
    for (slong k = 0; k < germ->equations.count; k++) {
        nh_poly *f = germ->equations.polys + k;
        NH_TRY(nh_poly_translate(ring, f, f, germ->point));
        NH_TRY(check_exact_zero(germ, model, k));
    }
    for (slong k = 0; k < germ->extras.count && !model->local_extras; k++) {
        nh_poly *f = germ->extras.polys + k;
        NH_TRY(nh_poly_translate(ring, f, f, germ->point));
    }
    return nh_field_status(germ->field);
}

/* The model's generator is values[image] of the tower, which holds the coordinates in a row. */
static nh_status exact_germ(nh_germ *germ, nh_env *env, const nh_model *model,
                            const nh_tower *tower, slong image, slong first_coordinate)
{
    NH_TRY(start_exact(germ, env, model, tower->field, tower->values + image));
    for (slong v = 0; v < germ->nvars; v++)
        set_scalar(germ->field, nh_scalar_at(germ->field, germ->point, v),
                   tower->values + first_coordinate + v);
    const nh_status status = move_exactly(germ, model);
    return status == NH_ELIMIT ? refute_or_limit(germ, env, model) : status;
}

nh_status nh_model_unmoved(nh_germ *germ, nh_env *env, const nh_model *model)
{
    germ_init(germ, model);
    if (model->coefficients.transcendental)
        return nh_fail(env, NH_EINPUT,
                       "this needs exact coefficients, and pi, exp, log, sin and cos have none");
    const nh_tower *tower = &model->constants.tower;
    fmpq_poly_t generator;
    fmpq_poly_init(generator);
    fmpq_poly_set_coeff_si(generator, 1, 1);
    const nh_status status = start_exact(germ, env, model, tower->field, generator);
    fmpq_poly_clear(generator);
    return status;
}

/* Where an inexact germ gets its point. */
typedef struct {
    const nh_model *model;
    nh_point_source *source;
    void *context;
    void (*release)(void *context);
    bool unlimited; /* the source gives any precision, and its point is yet to be checked */
    slong height;
} moving;

static void release_moving(void *context)
{
    moving *self = context;
    if (self->release)
        self->release(self->context);
    nh_free(self);
}

/* Whether each coefficient has `prec` bits, or is a ball around 0 below 2^-zero_bits. */
static bool is_sharp(const nh_ball_system *system, slong prec, slong zero_bits)
{
    for (slong k = 0; k < system->count; k++) {
        for (slong term = 0; term < system->polys[k].monomials.count; term++) {
            acb_srcptr c = system->polys[k].coeffs + term;
            const bool tiny = mag_cmp_2exp_si(arb_radref(acb_realref(c)), -zero_bits) < 0 &&
                              mag_cmp_2exp_si(arb_radref(acb_imagref(c)), -zero_bits) < 0;
            if (acb_contains_zero(c) ? !tiny : acb_rel_accuracy_bits(c) < prec)
                return false;
        }
    }
    return true;
}

static nh_status move_at(nh_ball_system *systems, nh_env *env, const moving *self, slong prec)
{
    const slong nvars = self->model->problem->nvars;
    acb_ptr point = _acb_vec_init(nvars + 1);
    nh_status status = nh_model_balls(systems, systems + 1, env, self->model, prec);
    if (status == NH_OK)
        status = self->source(point, env, prec, self->context);
    for (int k = 0; k < (self->model->local_extras ? 1 : 2) && status == NH_OK; k++)
        status = nh_ball_system_translate(systems + k, env, point, prec);
    _acb_vec_clear(point, nvars + 1);
    return status;
}

/* Initialises the equations and the extras, moved, with coefficients good to `prec` bits. */
static nh_status move_balls(nh_ball_system *systems, nh_env *env, const moving *self, slong prec)
{
    if (!self->unlimited)
        return move_at(systems, env, self, prec + GUARD_BITS + FLINT_MIN(self->height, prec));
    /* A coefficient is taken for 0 only far below anything that the input's numbers suggest. */
    const slong zero_bits = 2 * prec + 4 * self->height, first = zero_bits + self->height + prec;
    for (slong work = first; work < MOST_GUARD_FACTOR * first + env->options->max_prec; work *= 2) {
        NH_TRY(move_at(systems, env, self, work));
        if (is_sharp(systems, prec, zero_bits) && is_sharp(systems + 1, prec, zero_bits))
            return NH_OK;
        nh_ball_system_clear(systems);
        nh_ball_system_clear(systems + 1);
    }
    return nh_fail(env, NH_ELIMIT,
                   "moving the equations to the point loses more bits than --max-prec allows");
}

static nh_status check_ball_zeros(nh_env *env, const nh_model *model, const nh_ball_system *moved)
{
    nh_exp *one = NH_NEW(nh_exp, moved->nvars);
    nh_status status = NH_OK;
    for (slong k = 0; k < moved->count && status == NH_OK; k++) {
        const nh_ball_poly *f = moved->polys + k;
        const slong term = nh_monomials_find(&f->monomials, one);
        if (term >= 0 && !acb_contains_zero(f->coeffs + term))
            status = fail_not_zero(env, model, k, NULL, f->coeffs + term);
    }
    nh_free(one);
    return status;
}

/* With no systems to fill, it only checks that the point is a zero. */
static nh_status fill_at(nh_system *equations, nh_system *extras, nh_env *env, const moving *self,
                         slong prec)
{
    nh_ball_system moved[2] = {{0}, {0}};
    nh_status status = move_balls(moved, env, self, prec);
    if (status == NH_OK && self->unlimited)
        status = check_ball_zeros(env, self->model, moved);
    if (status == NH_OK && equations) {
        nh_ball_system_round(equations, moved, 1);
        nh_ball_system_round(extras, moved + 1, 0);
    }
    nh_ball_system_clear(moved);
    nh_ball_system_clear(moved + 1);
    return status;
}

static nh_status fill(nh_system *equations, nh_system *extras, void *context)
{
    nh_field *field = equations->ring.field;
    NH_TRY(fill_at(equations, extras, field->env, context, field->prec));
    return nh_field_status(field);
}

void nh_model_germ_balls(nh_germ *germ, const nh_model *model, nh_point_source *source,
                         void *context, void (*release)(void *context))
{
    germ_init(germ, model);
    moving *self = NH_NEW(moving, 1);
    *self = (moving){model, source, context, release, false, model->coefficients.height};
    germ->fill = fill;
    germ->context = self;
    germ->release = release_moving;
}

/* Makes an inexact germ one whose point is known to any precision, and checks that point. */
static nh_status check_unlimited(nh_germ *germ, nh_env *env, slong point_height)
{
    moving *self = germ->context;
    self->unlimited = true;
    self->height += point_height;
    germ->height = self->height;
    return fill_at(NULL, NULL, env, self, env->options->prec);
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
    germ_init(germ, model);
    const bool exact_model = !model->coefficients.transcendental;
    written_point *point = NH_NEW(written_point, 1);
    nh_constants *constants = &point->constants;
    nh_constants_init(constants, exact_model ? nh_model_number_field(model) : NULL);
    point->coordinates = NH_NEW(nh_expr *, germ->nvars);
    for (; point->nvars < germ->nvars; point->nvars++)
        point->coordinates[point->nvars] = nh_expr_share(coordinates[point->nvars]);

    nh_status status = nh_constants_survey_values(constants, env, coordinates, germ->nvars);
    if (status == NH_OK && (!exact_model || constants->notation.transcendental)) {
        nh_model_germ_balls(germ, model, written_source, point, release_written);
        return check_unlimited(germ, env, nh_constants_height(constants));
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
    germ_init(germ, model);
    nh_tower *tower = NH_NEW(nh_tower, 1);
    nh_tower_init(tower, number_field);
    slong height = 0, image = 0;
    for (slong v = 0; v < germ->nvars; v++) {
        nh_tower_keep(tower, coordinates + v);
        height = FLINT_MAX(height, nh_element_height(coordinates + v));
    }
    if (model->coefficients.transcendental) {
        nh_model_germ_balls(germ, model, tower_source, tower, release_tower);
        return check_unlimited(germ, env, height);
    }
    nh_status status = nh_tower_join(&image, tower, env, model->constants.tower.field);
    if (status == NH_OK)
        status = exact_germ(germ, env, model, tower, image, 1);
    release_tower(tower);
    return status;
}
