#include "point/zero_germ.h"

#include "point/gauss_newton.h"

/* Under an absolute tolerance, a coefficient's noise is this share of it: see tolerant.c. */
#define BELOW_TOLERANCE (1 / (NH_NOISE_MARGIN * NH_NOISE_MARGIN))
/* Noise that breaks the structure covers what refinement left of its conditions. */
#define FREE_NOISE 0x1p-8

_Static_assert(NH_NOISES == NH_SAMPLES, "each sample is one noise of the tolerant field");

typedef struct {
    nh_chart *chart;
    nh_zero *zero;
    nh_tolerance *tolerance;
    pthread_mutex_t lock; /* threads may share the germ */
} source;

static void release(void *context)
{
    pthread_mutex_destroy(&((source *)context)->lock);
    nh_free(context);
}

static nh_status enclose(acb_ptr point, nh_env *env, slong prec, void *context)
{
    source *from = context;
    pthread_mutex_lock(&from->lock);
    nh_env *own = from->chart->env;
    from->chart->env = env;
    const nh_status status =
        from->zero->accuracy > 0 ? nh_sharpen(from->zero, from->chart, prec) : NH_OK;
    from->chart->env = own;
    nh_zero_balls(point, from->zero, from->chart, 0);
    pthread_mutex_unlock(&from->lock);
    return status;
}

static void init_tolerant(nh_field *field, nh_env *env, slong prec, void *context)
{
    nh_field_init_tolerant(field, env, prec, ((const source *)context)->tolerance);
}

/* Gives coefficients whose errors are not known the noise that the tolerance stands for. */
static void add_noise(nh_system *system, nh_size tolerance, uint64_t seed)
{
    const nh_ring ring = system->ring;
    const nh_jets *jets = ring.field->data;
    for (nh_poly *f = system->polys; f < system->polys + system->count; f++) {
        for (slong t = 0; t < f->length; t++) {
            acb_ptr x = nh_poly_coeff(ring, f, t);
            const nh_size size = nh_size_max(nh_length(x, 1), NH_SIZE_ONE);
            for (slong j = 1; j <= NH_NOISES; j++)
                nh_random_phase(x + j, &seed,
                                nh_size_scale(nh_size_mul(size, tolerance), BELOW_TOLERANCE));
            if (!jets->keep(ring.field, x))
                _acb_vec_zero(x, NH_JET_WIDTH);
        }
        nh_poly_collect(ring, f);
    }
}

static void drop_constants(nh_system *system, nh_size up_to)
{
    const nh_ring ring = system->ring;
    for (nh_poly *f = system->polys; f < system->polys + system->count; f++)
        for (slong t = 0; t < f->length; t++)
            if (nh_monomial_degree(nh_poly_monomial(ring, f, t), ring.nvars) == 0 &&
                !nh_size_less(up_to, nh_length(nh_poly_coeff(ring, f, t), 1)))
                nh_poly_slice(ring, f, f, 1, WORD_MAX);
}

/* The program's inputs as jets, whose noises are changes that keep the structure. */
static nh_status set_inputs(acb_ptr jets, source *from, nh_field *field)
{
    const nh_chart *chart = from->chart;
    const nh_zero *zero = from->zero;
    const nh_family *family = &chart->equations->family;
    const slong n = chart->nvars, width = zero->width, count = family->program.ninputs;
    acb_ptr values = _acb_vec_init(count + NH_SAMPLES * width), samples = values + count;
    nh_status status =
        enclose(values, field->env,
                FLINT_MAX(field->prec, chart->nparams > 0 ? zero->accuracy + 1 : 0), from);
    if (status == NH_OK)
        status = nh_family_inputs(values + n, family, field->env, field->prec);
    if (zero->wobbles)
        nh_zero_samples(samples, zero, chart,
                        (nh_spread){NH_SIZE_ZERO, NH_SIZE_ZERO, 1, FREE_NOISE, 0});
    for (slong i = 0; i < count; i++) {
        acb_ptr jet = jets + i * NH_JET_WIDTH;
        acb_srcptr unit =
            chart->equations->uncertainties + FLINT_MIN(FLINT_MAX(i - n, 0), chart->nparams);
        acb_set(jet, i < n && zero->accuracy == 0 ? zero->position + i : values + i);
        if (i >= n && i < width)
            acb_addmul(jet, zero->position + i, unit, field->prec);
        for (slong k = 0; k < NH_NOISES && i < width; k++)
            if (i < n)
                acb_mul_2exp_si(jet + 1 + k, samples + k * width + i, chart->units[i]);
            else
                acb_mul(jet + 1 + k, samples + k * width + i, unit, field->prec);
    }
    _acb_vec_clear(values, count + NH_SAMPLES * width);
    return status;
}

static nh_status expand(nh_system *equations, nh_system *extras, slong degree, source *from)
{
    nh_field *field = equations->ring.field;
    const nh_family *family = &from->chart->equations->family;
    const nh_program *program = &family->program;
    const slong count = program->ninputs + program->constant_count;
    acb_ptr inputs = nh_scalars_new(field, count),
            constants = nh_scalar_at(field, inputs, program->ninputs);
    for (slong k = 0; k < program->constant_count; k++)
        nh_scalar_get_acb(program->field, nh_scalar_at(field, constants, k),
                          nh_scalar_at(program->field, program->constants, k), field->prec);
    nh_status status = set_inputs(inputs, from, field);
    nh_expansion what = {program, constants, inputs, 0, family->count, true};
    if (status == NH_OK)
        status = nh_expand(equations, &what, degree);
    if (nh_model_extras_are_local(family->model))
        _acb_vec_zero(inputs, family->nvars * NH_JET_WIDTH);
    what.first = family->count;
    what.count = program->output_count - family->count;
    if (status == NH_OK && extras)
        status = nh_expand(extras, &what, degree);
    nh_scalars_free(field, inputs, count);
    return status;
}

static nh_status fill_tolerant(nh_system *equations, nh_system *extras, slong degree, void *context)
{
    source *from = context;
    const nh_tolerance *tolerance = from->tolerance;
    const bool absolute = tolerance->kind == NH_TOLERANCE_ABSOLUTE;
    NH_TRY(expand(equations, extras, degree, from));
    if (absolute && (from->zero->accuracy == 0 || from->chart->nparams > 0)) {
        add_noise(equations, tolerance->size, 0);
        if (extras)
            add_noise(extras, tolerance->size, 1);
    }
    drop_constants(equations, NH_SIZE_INFINITE);
    if (extras)
        drop_constants(extras, absolute ? tolerance->size : NH_SIZE_ZERO);
    return NH_OK;
}

void nh_zero_germ(nh_germ *germ, nh_chart *chart, nh_zero *zero, nh_tolerance *tolerance)
{
    const nh_model *model = chart->equations->family.model;
    source *from = NH_NEW(source, 1);
    *from = (source){chart, zero, .tolerance = tolerance};
    pthread_mutex_init(&from->lock, NULL);
    if (!tolerance) {
        nh_model_germ_balls(germ, model, enclose, from, release);
        germ->height = nh_model_coefficients(model)->height + zero->depth;
        return;
    }
    nh_model_germ_init(germ, model);
    germ->fill = fill_tolerant;
    germ->context = from;
    germ->release = release;
    germ->init_field = init_tolerant;
}
