#include "point/root_germ.h"

#include <math.h>

/* Under an absolute tolerance, a coefficient's noise is this far below it: see tolerant.c. */
#define BELOW_TOLERANCE (2 * NH_NOISE_MARGIN)

typedef struct {
    nh_chart *chart;
    nh_root *root;
    nh_tolerance *tolerance;
} source;

static nh_status enclose(acb_ptr point, nh_env *env, slong prec, void *context)
{
    const source *from = context;
    nh_env *own = from->chart->env;
    from->chart->env = env;
    const nh_status status = nh_root_enclose(point, from->root, from->chart, prec);
    from->chart->env = own;
    return status;
}

static void init_tolerant(nh_field *field, nh_env *env, slong prec, void *context)
{
    nh_field_init_tolerant(field, env, prec, ((const source *)context)->tolerance);
}

/* Gives coefficients whose errors are not known the noise that the tolerance stands for. */
static void add_noise(nh_system *system, double tolerance, uint64_t seed)
{
    const nh_ring ring = system->ring;
    const nh_jets *jets = ring.field->data;
    for (slong k = 0; k < system->count; k++) {
        nh_poly *f = &system->polys[k];
        for (slong t = 0; t < f->length; t++) {
            acb_ptr x = nh_poly_coeff(ring, f, t);
            const double noise = fmax(nh_size_above(x, 1), 0) + tolerance - BELOW_TOLERANCE;
            for (slong j = 1; j <= jets->noises; j++)
                nh_random_phase(x + j, &seed, noise);
            if (!jets->keep(ring.field, x))
                _acb_vec_zero(x, nh_jet_width(jets));
        }
        nh_poly_collect(ring, f);
    }
}

static void drop_constants(nh_system *system, double up_to)
{
    const nh_ring ring = system->ring;
    for (slong k = 0; k < system->count; k++) {
        nh_poly *f = &system->polys[k];
        for (slong t = 0; t < f->length; t++)
            if (nh_monomial_degree(nh_poly_monomial(ring, f, t), ring.nvars) == 0 &&
                nh_size_above(nh_poly_coeff(ring, f, t), 1) <= up_to)
                nh_poly_slice(ring, f, f, 1, WORD_MAX);
    }
}

static nh_status fill_tolerant(nh_system *equations, nh_system *extras, slong degree, void *context)
{
    const source *from = context;
    const nh_root *root = from->root;
    nh_field *field = equations->ring.field;
    const slong n = root->nvars;
    const bool absolute = from->tolerance->kind == NH_TOLERANCE_ABSOLUTE;
    acb_ptr moves = _acb_vec_init(NH_NOISES * n), point = _acb_vec_init(n);
    nh_status status = NH_OK;
    _acb_vec_set(point, root->point, n);
    if (root->accuracy > 0) {
        /* Refining sets the wobble, which the fast way through simple roots leaves out. */
        const slong known = root->plan.degree == 0 ? nh_root_known_bits(root) : 0;
        status = enclose(point, field->env, FLINT_MAX(field->prec, known + 1), context);
        _acb_vec_set(moves, root->wobble, root->noises * n);
    }
    if (status == NH_OK)
        status = nh_chart_expand(equations, extras, from->chart, point, moves,
                                 FLINT_MIN(degree, INT32_MAX));
    if (absolute && (root->accuracy == 0 || root->noises > 0)) {
        add_noise(equations, from->tolerance->size, 0);
        if (extras)
            add_noise(extras, from->tolerance->size, 1);
    }
    drop_constants(equations, INFINITY);
    if (extras)
        drop_constants(extras, absolute ? from->tolerance->size : -INFINITY);
    _acb_vec_clear(moves, NH_NOISES * n);
    _acb_vec_clear(point, n);
    return status;
}

void nh_root_germ(nh_germ *germ, nh_chart *chart, nh_root *root, nh_tolerance *tolerance)
{
    source *from = NH_NEW(source, 1);
    *from = (source){chart, root, tolerance};
    if (!tolerance) {
        nh_model_germ_balls(germ, chart->model, enclose, from, nh_free);
        germ->height = nh_model_coefficients(chart->model)->height + root->depth;
        return;
    }
    nh_model_germ_init(germ, chart->model);
    germ->fill = fill_tolerant;
    germ->context = from;
    germ->release = nh_free;
    germ->init_field = init_tolerant;
}

nh_status nh_root_structure(nh_answer *answer, nh_chart *chart, nh_root *root)
{
    const nh_options *options = chart->env->options;
    nh_env env;
    nh_env_init_child(&env, chart->env, chart->env->threads);
    env.silent = true;

    nh_tolerance tolerance;
    nh_tolerance_init(&tolerance, NH_TOLERANCE_RELATIVE, chart->coefficient_error);
    nh_germ germ;
    nh_root_germ(&germ, chart, root, chart->noises > 0 ? &tolerance : NULL);
    nh_status status = nh_solve_with(
        answer, &env, &germ, (nh_settings){NH_METHOD_AUTO, options->check, options->max_degree});
    if (status != NH_OK)
        status = nh_status_is_partial(status) ? nh_env_check(chart->env)
                                              : nh_fail(chart->env, status, "%s", env.message);
    nh_germ_clear(&germ);
    nh_env_clear(&env);
    return status;
}
