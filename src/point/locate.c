#include "point/locate.h"

#include "point/recognise.h"
#include "point/zero_germ.h"

enum {
    EXACT_DIGITS = 4, /* a zero whose decimals have no more is meant exactly */
    SURVEY_DEGREE = 8
};

/* Only an approximate point needs these, so the first one makes them. */
struct lazy_equations {
    pthread_mutex_t lock;
    bool made;
    nh_equations equations;
};

struct nh_locator {
    const nh_model *model;
    struct lazy_equations *lazy;
};

nh_status nh_locator_new(nh_locator **locator, nh_env *env, const nh_model *model)
{
    (void)env;
    *locator = NH_NEW(nh_locator, 1);
    **locator = (nh_locator){model, NH_NEW(struct lazy_equations, 1)};
    pthread_mutex_init(&(*locator)->lazy->lock, NULL);
    return NH_OK;
}

void nh_locator_free(nh_locator *locator)
{
    if (!locator)
        return;
    if (locator->lazy->made)
        nh_equations_clear(&locator->lazy->equations);
    pthread_mutex_destroy(&locator->lazy->lock);
    nh_free(locator->lazy);
    nh_free(locator);
}

static nh_status open_chart(nh_chart *chart, nh_env *env, const nh_locator *locator)
{
    struct lazy_equations *lazy = locator->lazy;
    nh_status status = NH_OK;
    pthread_mutex_lock(&lazy->lock);
    if (!lazy->made) {
        /* This is for all the points, so it does not end with one's turn. */
        const nh_callbacks callbacks = env->callbacks;
        env->callbacks.cancelled = NULL;
        status = nh_equations_init(&lazy->equations, env, locator->model);
        env->callbacks = callbacks;
    }
    lazy->made = status == NH_OK;
    if (lazy->made)
        nh_chart_init(chart, env, &lazy->equations);
    else
        nh_equations_clear(&lazy->equations);
    pthread_mutex_unlock(&lazy->lock);
    return status;
}

static void use_tolerance(nh_location *location, nh_tolerance_kind kind, nh_size size)
{
    nh_identification *found = location->found;
    location->tolerance = NH_NEW(nh_tolerance, 1);
    nh_tolerance_init(location->tolerance, kind, size);
    nh_zero_germ(&location->germ, &found->chart, &found->finding.zero, location->tolerance);
}

/* Ranks are read at the refined point where that lies within the tolerance, since errors in the
 * point grow with the degree, and otherwise at the given one. */
static nh_status locate_with_tolerance(nh_location *location, nh_size size)
{
    nh_identification *found = location->found;
    nh_chart *chart = &found->chart;
    nh_zero *zero = &found->finding.zero;
    const nh_status status = nh_identify(found);
    if (status != NH_OK && status != NH_ENOTZERO && status != NH_UNDECIDED)
        return status;
    found->enclosure.proved = false;
    found->outcome.stopped_by = NH_STOP_NONE;
    if (status != NH_OK ||
        nh_size_less(nh_size_scale(size, 2),
                     nh_chart_distance(chart, zero->position, found->given.point))) {
        nh_finding_clear(&found->finding);
        NH_TRY(nh_check_residuals(found, size));
        memset(chart->units, 0, (size_t)chart->nvars * sizeof *chart->units);
        nh_zero_init(zero, chart, found->given.point, chart->nvars, size);
    }
    use_tolerance(location, NH_TOLERANCE_ABSOLUTE, size);
    return NH_OK;
}

static nh_status locate_approximate(nh_location *location, nh_env *env, const nh_locator *locator,
                                    nh_locate_effort effort)
{
    nh_identification *found = location->found;
    nh_zero *zero = &found->finding.zero;
    NH_TRY(open_chart(&found->chart, env, locator));
    if (env->options->tol > 0)
        return locate_with_tolerance(location, nh_size_of(env->options->tol));
    NH_TRY(nh_identify(found));
    if (found->chart.nparams > 0) {
        use_tolerance(location, NH_TOLERANCE_RELATIVE, found->chart.equations->family.coarsest);
        return NH_OK;
    }
    slong degree = NH_MAX_RECOGNISED_DEGREE;
    if (effort == NH_LOCATE_SURVEY && env->options->method != NH_METHOD_MORA)
        degree = found->enclosure.proved || zero->decisions.binding_degree == 0 ? 1 : SURVEY_DEGREE;
    if (!nh_model_coefficients(locator->model)->transcendental && effort != NH_LOCATE_ENCLOSE)
        NH_TRY(nh_recognise(&location->germ, &found->chart, zero, degree));
    if (!location->germ.field)
        nh_zero_germ(&location->germ, &found->chart, zero, NULL);
    return NH_OK;
}

nh_status nh_locate(nh_location *location, nh_located *located, nh_env *env,
                    const nh_locator *locator, const nh_point *point, nh_locate_effort effort)
{
    const nh_options *options = env->options;
    *location = (nh_location){
        .model = locator->model, .point = point, .found = NH_NEW(nh_identification, 1)};
    const nh_approximation *given = &location->found->given;
    NH_TRY(nh_approximation_read(&location->found->given, env, locator->model, point));

    const bool decimal = !nh_size_is_zero(given->coarsest) && !options->exact;
    bool approximate = effort == NH_LOCATE_ENCLOSE ||
                       nh_model_coefficients(locator->model)->rounded ||
                       (decimal && (given->digits > EXACT_DIGITS || nh_shows_noise(given)));
    nh_status status = NH_OK;
    if (!approximate) {
        status = nh_model_germ(&location->germ, env, locator->model, point->coordinates);
        approximate = status == NH_ENOTZERO && (decimal || options->tol > 0);
    }
    if (approximate) {
        nh_germ_clear(&location->germ);
        status = locate_approximate(location, env, locator, effort);
    }
    return nh_describe_location(located, env, location, approximate, status);
}

bool nh_location_take_answer(nh_answer *answer, const nh_env *env, const nh_location *location)
{
    const nh_options *options = env->options;
    const nh_identification *found = location->found;
    const nh_outcome *outcome = &found->outcome;
    if (location->germ.field || options->method != NH_METHOD_AUTO || options->basis ||
        outcome->stopped_by == NH_STOP_NONE ||
        (options->max_degree >= 0 && options->max_degree < outcome->degree_reached))
        return false;
    const nh_zero *zero = &found->finding.zero;
    const bool proved = found->enclosure.proved;
    const nh_size margin = found->finding.margin;
    nh_answer_init(answer, location->germ.nvars);
    answer->evidence =
        (nh_evidence){.level = proved ? NH_EVIDENCE_PROVED : NH_EVIDENCE_NUMERICAL,
                      .precision = zero->prec,
                      .gap_bits = FLINT_MAX(FLINT_MIN(nh_size_exponent(margin), zero->prec), 0),
                      .by_intervals = proved,
                      .by_path = outcome->stopped_by == NH_STOP_CONTINUATION};
    nh_monomials_set(&answer->outcome.corners, &outcome->corners);
    answer->outcome.stopped_by = outcome->stopped_by;
    answer->outcome.degree_reached = outcome->degree_reached;
    nh_answer_measure(answer, found->chart.count);
    nh_trace(env, "the ranks were decided while the zero was sought: gap %ld bits, precision %ld",
             answer->evidence.gap_bits, answer->evidence.precision);
    if (location->tolerance) {
        location->tolerance->lowest = nh_zero_backward_error(zero, &found->chart);
        location->tolerance->highest = nh_size_mul(location->tolerance->size, margin);
    }
    return true;
}
