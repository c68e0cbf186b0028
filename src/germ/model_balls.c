/* A model in ball arithmetic: its coefficients, and its germs at points that have no exact form. */
#include "germ/model.h"
#include "germ/model_data.h"

#include "field/cost.h"

#define GUARD_BITS 64
#define MOST_GUARD_FACTOR 64

/* The precision at which a coefficient comes out with `prec` bits. */
static slong working_precision(const nh_model *model, slong prec)
{
    const nh_formulas *formulas = &model->constants.formulas;
    return prec + GUARD_BITS / 2 +
           (formulas->unknown_count > 0 ? formulas->prec + model->coefficients.height : 0);
}

/* The program's inputs after the variables. */
static void enclose_formulas(acb_ptr inputs, const nh_model *model, slong prec)
{
    const nh_formulas *formulas = &model->constants.formulas;
    if (formulas->unknown_count == 0)
        return;
    acb_ptr balls = _acb_vec_init(formulas->count);
    nh_formulas_evaluate(balls, formulas, &model->constants.tower, prec);
    for (slong k = 0; k < formulas->count; k++)
        if (formulas->items[k].unknown >= 0)
            acb_swap(inputs + formulas->items[k].unknown, balls + k);
    _acb_vec_clear(balls, formulas->count);
}

/* The model's field, with its generator refined once for all coefficients. */
static void init_refined_field(nh_field *field, nh_env *env, const nh_model *model, slong prec)
{
    nh_field_init_exact(field, env, model->field.number_field);
    if (field->number_field)
        nh_number_field_generator(field->number_field->root, field->number_field,
                                  prec + GUARD_BITS);
}

/* `polys` are expanded, over a field like `field`. */
static nh_status round_expanded(nh_ball_system *system, const nh_field *field, nh_ring ring,
                                const nh_poly *polys, acb_srcptr formulas, slong prec)
{
    double terms = 0;
    for (slong k = 0; k < system->count; k++)
        terms += (double)polys[k].length;
    NH_TRY(nh_env_reserve(field->env, terms * (double)prec / 8, "rounding the coefficients"));
    acb_ptr value = _acb_vec_init(2), power = value + 1;
    for (slong k = 0; k < system->count; k++) {
        for (slong term = 0; term < polys[k].length; term++) {
            const nh_exp *monomial = nh_poly_monomial(ring, polys + k, term);
            nh_scalar_get_acb(field, value, nh_poly_coeff(ring, polys + k, term), prec);
            for (slong u = system->nvars; u < ring.nvars; u++) {
                if (monomial[u] == 0)
                    continue;
                acb_pow_si(power, formulas + u - system->nvars, monomial[u], prec);
                acb_mul(value, value, power, prec);
            }
            acb_ptr sum = nh_ball_poly_term(system->polys + k, monomial);
            acb_add(sum, sum, value, prec);
        }
    }
    _acb_vec_clear(value, 2);
    return NH_OK;
}

nh_status nh_model_balls(nh_ball_system *equations, nh_ball_system *extras, nh_env *env,
                         const nh_model *model, slong prec)
{
    const nh_program *program = &model->program;
    const slong count = model->equation_count;
    if (equations)
        nh_ball_system_init(equations, program->nvars, count);
    if (extras)
        nh_ball_system_init(extras, program->nvars, program->output_count - count);
    const nh_system *all = NULL;
    NH_TRY(nh_model_expanded(&all, env, model));
    prec = working_precision(model, prec);
    acb_ptr formulas = _acb_vec_init(program->ninputs - program->nvars + 1);
    enclose_formulas(formulas, model, prec);
    nh_field field;
    init_refined_field(&field, env, model, prec);
    nh_status status = NH_OK;
    if (equations)
        status = round_expanded(equations, &field, all->ring, all->polys, formulas, prec);
    if (extras && extras->count > 0 && status == NH_OK)
        status = round_expanded(extras, &field, all->ring, all->polys + count, formulas, prec);
    nh_field_clear(&field);
    _acb_vec_clear(formulas, program->ninputs - program->nvars + 1);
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
} ball_germ;

static void release_ball_germ(void *context)
{
    ball_germ *self = context;
    if (self->release)
        self->release(self->context);
    nh_free(self);
}

static nh_status enclose(acb_ptr inputs, nh_env *env, slong prec, void *context)
{
    const ball_germ *self = context;
    enclose_formulas(inputs + self->model->program.nvars, self->model,
                     working_precision(self->model, prec));
    return self->source(inputs, env, prec, self->context);
}

/* The equations and the extras, over a field of balls. */
typedef struct {
    nh_field field;
    nh_system systems[2];
} ball_terms;

static void ball_terms_clear(ball_terms *terms)
{
    nh_system_clear(terms->systems);
    nh_system_clear(terms->systems + 1);
    nh_field_clear(&terms->field);
}

/* A function that cancels, as in 1/x - 1/x, must have a value too. */
static nh_status check_functions(nh_field *field, nh_expansion what)
{
    nh_program view = *what.program;
    view.outputs = NH_NEW(slong, view.step_count);
    what.program = &view;
    what.first = what.count = 0;
    for (slong k = 0; k < view.step_count; k++)
        if (view.steps[k].kind == NH_STEP_FUNCTION)
            view.outputs[what.count++] = k;
    nh_system values;
    nh_system_init(&values, field, view.nvars);
    const nh_status status = nh_expand(&values, &what, 0);
    nh_system_clear(&values);
    nh_free(view.outputs);
    return status;
}

static nh_status expand_at(ball_terms *terms, nh_env *env, ball_germ *self, bool extras,
                           slong degree, slong prec)
{
    const nh_model *model = self->model;
    const nh_program *program = &model->program;
    ball_terms_clear(terms);
    nh_field_init_balls(&terms->field, env, prec);
    nh_field exact;
    init_refined_field(&exact, env, model, prec);
    acb_ptr inputs = _acb_vec_init(program->ninputs + program->constant_count + 1);
    acb_ptr constants = inputs + program->ninputs;
    for (slong k = 0; k < program->constant_count; k++)
        nh_scalar_get_acb(&exact, constants + k, nh_scalar_at(&exact, program->constants, k), prec);
    nh_status status = enclose(inputs, env, prec, self);
    nh_expansion what = {program, constants, inputs, 0, model->equation_count, true};
    if (status == NH_OK && degree == 0 && model->coefficients.analytic)
        status = check_functions(&terms->field, what);
    for (int part = 0; part <= extras && status == NH_OK; part++) {
        nh_system_init(terms->systems + part, &terms->field, program->nvars);
        status = nh_expand(terms->systems + part, &what, degree);
        what.first = what.count;
        what.count = program->output_count - what.first;
        if (model->local_extras)
            _acb_vec_zero(inputs, program->nvars);
    }
    _acb_vec_clear(inputs, program->ninputs + program->constant_count + 1);
    nh_field_clear(&exact);
    return status;
}

/* Whether each coefficient has `prec` bits, or is a ball around 0 below 2^-zero_bits. */
static bool is_sharp(const nh_system *system, slong prec, slong zero_bits)
{
    for (slong k = 0; k < system->count; k++) {
        for (slong term = 0; term < system->polys[k].length; term++) {
            acb_srcptr c = nh_poly_coeff(system->ring, system->polys + k, term);
            const bool tiny = mag_cmp_2exp_si(arb_radref(acb_realref(c)), -zero_bits) < 0 &&
                              mag_cmp_2exp_si(arb_radref(acb_imagref(c)), -zero_bits) < 0;
            if (acb_contains_zero(c) ? !tiny : acb_rel_accuracy_bits(c) < prec)
                return false;
        }
    }
    return true;
}

/* With coefficients good to `prec` bits. */
static nh_status expand_sharply(ball_terms *terms, nh_env *env, ball_germ *self, bool extras,
                                slong degree, slong prec)
{
    if (!self->unlimited)
        return expand_at(terms, env, self, extras, degree,
                         prec + GUARD_BITS + FLINT_MIN(self->height, prec));
    /* A coefficient is taken for 0 only far below anything that the input's numbers suggest. */
    const slong zero_bits = 2 * prec + 4 * self->height, first = zero_bits + self->height + prec;
    for (slong work = first; work < MOST_GUARD_FACTOR * first + env->options->max_prec; work *= 2) {
        NH_TRY(expand_at(terms, env, self, extras, degree, work));
        if (is_sharp(terms->systems, prec, zero_bits) &&
            is_sharp(terms->systems + 1, prec, zero_bits))
            return NH_OK;
    }
    return nh_fail(env, NH_ELIMIT,
                   "moving the equations to the point loses more bits than --max-prec allows");
}

/* The constant term comes first, if there is one. */
static nh_status check_zeros(nh_env *env, const nh_model *model, const nh_system *terms)
{
    for (slong k = 0; k < terms->count; k++) {
        const nh_poly *f = terms->polys + k;
        if (f->length > 0 && nh_monomial_degree(f->exps, terms->ring.nvars) == 0 &&
            !acb_contains_zero(f->coeffs))
            return nh_model_fail_not_zero(env, model, k, f->coeffs, "");
    }
    return NH_OK;
}

static void round_terms(nh_system *rounded, const nh_system *balls, slong least_degree)
{
    const nh_ring ring = rounded->ring;
    for (const nh_poly *f = balls->polys; f < balls->polys + balls->count; f++) {
        nh_poly *image = nh_system_push(rounded);
        for (slong term = 0; term < f->length; term++) {
            const nh_exp *monomial = nh_poly_monomial(ring, f, term);
            acb_srcptr ball = nh_poly_coeff(balls->ring, f, term);
            if (!acb_contains_zero(ball) &&
                nh_monomial_degree(monomial, ring.nvars) >= least_degree)
                ring.field->ops->set_acb(ring.field, nh_poly_push(ring, image, monomial), ball);
        }
        nh_poly_collect(ring, image);
    }
}

static nh_status fill(nh_system *equations, nh_system *extras, slong degree, void *context)
{
    ball_germ *self = context;
    nh_field *field = equations->ring.field;
    ball_terms terms = {0};
    nh_status status = expand_sharply(&terms, field->env, self, extras, degree, field->prec);
    if (status == NH_OK && self->unlimited)
        status = check_zeros(field->env, self->model, terms.systems);
    if (status == NH_OK)
        round_terms(equations, terms.systems, 1);
    if (status == NH_OK && extras)
        round_terms(extras, terms.systems + 1, 0);
    /* Series may cost far more than what is left of them. */
    if (status == NH_OK && self->model->coefficients.analytic)
        nh_field_spend(field, (double)terms.field.work * nh_unit_cost(&terms.field));
    ball_terms_clear(&terms);
    return status == NH_OK ? nh_field_status(field) : status;
}

void nh_model_germ_balls(nh_germ *germ, const nh_model *model, nh_point_source *source,
                         void *context, void (*release)(void *context))
{
    nh_model_germ_init(germ, model);
    ball_germ *self = NH_NEW(ball_germ, 1);
    *self = (ball_germ){model, source, context, release, false, model->coefficients.height};
    germ->fill = fill;
    germ->enclose = enclose;
    germ->context = self;
    germ->release = release_ball_germ;
}

nh_status nh_ball_germ_check(nh_germ *germ, nh_env *env, slong point_height)
{
    ball_germ *self = germ->context;
    self->unlimited = true;
    self->height += point_height;
    germ->height = self->height;
    ball_terms values = {0};
    nh_status status = expand_sharply(&values, env, self, false, 0, env->options->prec);
    if (status == NH_OK)
        status = check_zeros(env, self->model, values.systems);
    ball_terms_clear(&values);
    return status;
}
