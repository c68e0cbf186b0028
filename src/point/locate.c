#include "point/locate.h"

#include <math.h>

#include "point/nearest.h"
#include "point/recognise.h"
#include "point/root_germ.h"
#include "point/simple_root.h"
#include "point/site.h"

enum {
    EXACT_DIGITS = 4, /* a zero whose decimals have no more is meant exactly */
    /* Coordinates keep the unit 1 unless they, or the coefficients, are far from it. */
    LARGE_COORDINATE = 3,
    ODD_UNIT = 8,
    SURVEY_DEGREE = 8
};

/* Only an approximate point needs the equations multiplied out, so the first one does that. */
struct expansion {
    pthread_mutex_t lock;
    nh_ball_system equations;
    slong degree;
    slong *natural_units; /* NULL until then */
};

struct nh_locator {
    const nh_model *model;
    struct expansion *expanded;
};

nh_status nh_locator_new(nh_locator **locator, nh_env *env, const struct nh_model *model)
{
    (void)env;
    *locator = NH_NEW(nh_locator, 1);
    **locator = (nh_locator){model, NH_NEW(struct expansion, 1)};
    pthread_mutex_init(&(*locator)->expanded->lock, NULL);
    return NH_OK;
}

static nh_status expand(struct expansion *made, nh_env *env, const nh_model *model)
{
    nh_ball_system_clear(&made->equations);
    NH_TRY(nh_model_balls(&made->equations, NULL, env, model, NH_SIMPLE_ROOT_BITS));
    for (slong k = 0; k < made->equations.count; k++)
        made->degree =
            FLINT_MAX(made->degree, nh_monomials_top_degree(&made->equations.polys[k].monomials));
    made->natural_units = NH_NEW(slong, nh_model_nvars(model));
    nh_natural_units(made->natural_units, &made->equations);
    return NH_OK;
}

static nh_status expand_once(nh_chart *chart, const nh_locator *locator)
{
    struct expansion *made = locator->expanded;
    pthread_mutex_lock(&made->lock);
    const nh_status status = made->natural_units ? NH_OK : expand(made, chart->env, locator->model);
    chart->degree = made->degree;
    pthread_mutex_unlock(&made->lock);
    return status;
}

void nh_locator_free(nh_locator *locator)
{
    if (!locator)
        return;
    nh_ball_system_clear(&locator->expanded->equations);
    nh_free(locator->expanded->natural_units);
    pthread_mutex_destroy(&locator->expanded->lock);
    nh_free(locator->expanded);
    nh_free(locator);
}

/* Whether an error in a coordinate is small is judged against its unit. Nothing in the input says
 * what that is, so these readings are tried in turn until one finds a zero. */
typedef enum { UNITS_SMALL, UNITS_PLAIN, UNITS_LARGE, UNITS_END } unit_reading;

/* False if that changes nothing. */
static bool set_units(struct nh_site *site, const nh_locator *locator, unit_reading reading)
{
    bool changed = false;
    for (slong i = 0; i < site->chart.nvars; i++) {
        const double size = nh_size_above(site->guess.point + i, 1);
        const slong natural = locator->expanded->natural_units[i];
        double unit = 0;
        if (reading == UNITS_SMALL && natural < -ODD_UNIT && size <= (double)(natural + ODD_UNIT))
            unit = fmax((double)natural, size);
        if (reading == UNITS_LARGE && natural > ODD_UNIT)
            unit = (double)natural;
        const slong chosen = (slong)ceil(fmax(unit, size - LARGE_COORDINATE));
        changed = changed || chosen != site->chart.units[i];
        site->chart.units[i] = chosen;
    }
    return changed;
}

/* A coordinate that is small beside its variable's natural scale may be a badly rounded 0. */
static nh_status doubt_plain_units(struct nh_site *site, const nh_locator *locator)
{
    nh_chart *chart = &site->chart;
    const slong codimension = site->finding.roots->codimension;
    if (codimension == chart->nvars)
        return NH_OK;
    slong *plain = chart->units;
    chart->units = memcpy(NH_NEW(slong, chart->nvars), plain, (size_t)chart->nvars * sizeof *plain);
    nh_finding other = {0};
    set_units(site, locator, UNITS_LARGE);
    bool larger = false;
    for (slong i = 0; i < chart->nvars; i++) {
        larger = larger || chart->units[i] > plain[i] + ODD_UNIT;
        chart->units[i] = plain[i] < 0 ? plain[i] : chart->units[i];
    }
    const bool rival = larger && nh_search(&other, chart, &site->guess) == NH_OK &&
                       other.roots->codimension > codimension;
    if (rival)
        nh_finding_take(&site->finding, other.roots);
    nh_finding_clear(&other);
    nh_free(chart->units);
    chart->units = plain;
    if (!rival)
        return nh_env_check(chart->env);
    return nh_fail(chart->env, NH_UNDECIDED,
                   "on the scale of the coefficients a more special zero is near the point: "
                   "rescale the variables, or give the point exactly");
}

static nh_status find_root(struct nh_site *site, const nh_locator *locator)
{
    nh_status status = NH_ENOTZERO;
    for (unit_reading reading = UNITS_SMALL; reading < UNITS_END && status == NH_ENOTZERO;
         reading++) {
        if (!set_units(site, locator, reading) && reading != UNITS_SMALL)
            continue;
        nh_root root = {0};
        NH_TRY(nh_simple_root(&root, &site->margin, &site->chart, &locator->expanded->equations,
                              &site->guess));
        site->simple = root.rows != NULL;
        if (site->simple) {
            nh_finding_take(&site->finding, &root);
            return NH_OK;
        }
        status = nh_search(&site->finding, &site->chart, &site->guess);
    }
    return status == NH_OK ? doubt_plain_units(site, locator) : status;
}

static void use_tolerance(nh_location *location, nh_tolerance_kind kind, double size)
{
    struct nh_site *site = location->site;
    site->tolerant = true;
    nh_tolerance_init(&site->tolerance, kind, size);
    nh_root_germ(&location->germ, &site->chart, site->finding.roots, &site->tolerance);
}

/* Ranks are read at the refined point where that lies within the tolerance, since errors in the
 * point grow with the degree, and otherwise at the given one. */
static nh_status locate_with_tolerance(nh_location *location, const nh_locator *locator)
{
    struct nh_site *site = location->site;
    nh_chart *chart = &site->chart;
    const double size = log2(chart->env->options->tol);
    const nh_status status = find_root(site, locator);
    if (status != NH_OK && status != NH_ENOTZERO && status != NH_UNDECIDED)
        return status;
    if (status != NH_OK ||
        nh_chart_distance(chart, site->finding.roots->point, site->guess.point) > size + 1) {
        nh_finding_clear(&site->finding);
        NH_TRY(nh_check_residuals(chart, site->guess.point, size, site->guess.bits));
        nh_root root;
        nh_root_init(&root, chart, site->guess.point, size);
        nh_finding_take(&site->finding, &root);
    }
    site->simple = false;
    use_tolerance(location, NH_TOLERANCE_ABSOLUTE, size);
    return NH_OK;
}

static nh_status locate_approximate(nh_location *location, const nh_locator *locator,
                                    nh_locate_effort effort)
{
    struct nh_site *site = location->site;
    const nh_coefficients *coefficients = nh_model_coefficients(locator->model);
    NH_TRY(expand_once(&site->chart, locator));
    if (site->chart.env->options->tol > 0)
        return locate_with_tolerance(location, locator);
    NH_TRY(find_root(site, locator));
    if (coefficients->rounded) {
        use_tolerance(location, NH_TOLERANCE_RELATIVE, site->chart.coefficient_error);
        return NH_OK;
    }
    slong degree = NH_MAX_RECOGNISED_DEGREE;
    if (effort == NH_LOCATE_SURVEY && site->chart.env->options->method != NH_METHOD_MORA)
        degree = site->simple || site->finding.roots->plan.degree == 0 ? 1 : SURVEY_DEGREE;
    if (!coefficients->transcendental)
        NH_TRY(nh_recognise(&location->germ, &site->chart, site->finding.roots, degree));
    if (!location->germ.field)
        nh_root_germ(&location->germ, &site->chart, site->finding.roots, NULL);
    return NH_OK;
}

nh_status nh_locate(nh_location *location, nh_located *located, nh_env *env,
                    const nh_locator *locator, const nh_point *point, nh_locate_effort effort)
{
    const nh_options *options = env->options;
    struct nh_site *site = NH_NEW(struct nh_site, 1);
    *location = (nh_location){.site = site};
    site->point = point;
    nh_chart_init(&site->chart, env, locator->model, 0);
    NH_TRY(nh_guess_init(&site->guess, env, locator->model, point));

    const bool decimal = site->guess.coarsest > -INFINITY && !options->exact;
    bool approximate = nh_model_coefficients(locator->model)->rounded ||
                       (decimal && site->guess.digits > EXACT_DIGITS);
    nh_status status = NH_OK;
    if (!approximate) {
        status = nh_model_germ(&location->germ, env, locator->model, point->coordinates);
        approximate = status == NH_ENOTZERO && (decimal || options->tol > 0);
    }
    if (approximate) {
        nh_germ_clear(&location->germ);
        status = locate_approximate(location, locator, effort);
    }
    return nh_describe_location(located, location, approximate, status);
}

void nh_location_clear(nh_location *location)
{
    nh_germ_clear(&location->germ);
    if (location->site) {
        nh_finding_clear(&location->site->finding);
        nh_guess_clear(&location->site->guess);
        nh_chart_clear(&location->site->chart);
        nh_free(location->site);
    }
    *location = (nh_location){0};
}

nh_status nh_location_enclose(acb_ptr balls, const nh_location *location, slong bits)
{
    struct nh_site *site = location->site;
    const nh_germ *germ = &location->germ;
    nh_root *root = site->finding.roots;
    const slong n = site->chart.nvars;
    if (germ->point) {
        for (slong i = 0; i < n; i++)
            nh_scalar_get_acb(germ->field, balls + i, nh_scalar_at(germ->field, germ->point, i),
                              bits);
        return NH_OK;
    }
    if (!root)
        return nh_exprs_get_acb(balls, site->chart.env, site->point->coordinates, n, bits);
    if (root->accuracy > 0)
        return nh_root_enclose(balls, root, &site->chart, bits);
    _acb_vec_set(balls, root->point, n);
    for (slong i = 0; i < n; i++)
        nh_widen(balls + i, root->radius + (double)site->chart.units[i]);
    return NH_OK;
}

static void answer_simple_root(nh_answer *answer, const struct nh_site *site)
{
    const slong n = site->chart.nvars;
    *answer = (nh_answer){.evidence = {.level = NH_EVIDENCE_NUMERICAL,
                                       .precision = site->finding.roots->accuracy,
                                       .gap_bits = (slong)site->margin,
                                       .by_intervals = true}};
    nh_outcome_init(&answer->outcome, n);
    answer->outcome.stopped_by = NH_STOP_ISOLATED;
    answer->outcome.degree_reached = 1;
    nh_exp *variable = NH_NEW(nh_exp, n);
    for (slong i = 0; i < n; i++) {
        variable[i] = 1;
        nh_monomials_add(&answer->outcome.corners, variable);
        variable[i] = 0;
    }
    nh_free(variable);
    nh_hilbert_init(&answer->series);
    fmpz_poly_one(answer->series.numerator);
}

bool nh_location_take_answer(nh_answer *answer, const nh_env *env, const nh_location *location)
{
    const nh_options *options = env->options;
    struct nh_site *site = location->site;
    nh_finding *finding = &site->finding;
    if (location->germ.field || options->method != NH_METHOD_AUTO || options->basis)
        return false;
    if (site->simple && options->max_degree != 0 && options->prec <= finding->roots->accuracy) {
        nh_trace(env, "a simple root: Krawczyk's test passes by %ld bits", (slong)site->margin);
        answer_simple_root(answer, site);
        site->tolerance.highest = site->tolerance.size + site->margin;
        return true;
    }
    if (site->tolerant || !finding->has_structure ||
        finding->structure.outcome.stopped_by == NH_STOP_NONE)
        return false;
    nh_trace(env, "the ranks were decided while the zero was sought: gap %ld bits, precision %ld",
             finding->structure.evidence.gap_bits, finding->structure.evidence.precision);
    *answer = finding->structure;
    finding->structure = (nh_answer){0};
    finding->has_structure = false;
    return true;
}
