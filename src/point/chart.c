#include "point/chart.h"

#include <math.h>

enum { ROUGH_BITS = 64, BALANCING_SWEEPS = 40, BALANCING_WORK = 2000000 };

/* Pulls the units that the coefficients leave open towards 1. */
#define BALANCING_BIAS 0.01

static nh_status load_coefficients(nh_chart *chart, slong prec)
{
    if (prec <= chart->prec)
        return NH_OK;
    nh_ball_system_clear(&chart->equations);
    nh_ball_system_clear(&chart->extras);
    chart->prec = 0;
    NH_TRY(nh_model_balls(&chart->equations, &chart->extras, chart->env, chart->model, prec));
    chart->prec = prec;
    return NH_OK;
}

void nh_chart_init(nh_chart *chart, nh_env *env, const nh_model *model, slong degree)
{
    const nh_coefficients *coefficients = nh_model_coefficients(model);
    const slong nvars = nh_model_nvars(model);
    *chart = (nh_chart){.env = env,
                        .model = model,
                        .nvars = nvars,
                        .units = NH_NEW(slong, nvars),
                        .coefficient_error = log2(coefficients->error),
                        .noises = coefficients->rounded ? NH_NOISES : 0,
                        .degree = degree};
}

void nh_chart_clear(nh_chart *chart)
{
    nh_free(chart->units);
    nh_ball_system_clear(&chart->equations);
    nh_ball_system_clear(&chart->extras);
    *chart = (nh_chart){0};
}

double nh_chart_distance(const nh_chart *chart, acb_srcptr a, acb_srcptr b)
{
    acb_ptr difference = _acb_vec_init(chart->nvars);
    for (slong i = 0; i < chart->nvars; i++) {
        acb_sub(difference + i, a + i, b + i, ROUGH_BITS);
        acb_mul_2exp_si(difference + i, difference + i, -chart->units[i]);
    }
    const double distance = nh_size_above(difference, chart->nvars);
    _acb_vec_clear(difference, chart->nvars);
    return distance;
}

void nh_chart_move(acb_ptr moved, const nh_chart *chart, acb_srcptr point, acb_srcptr step,
                   slong prec)
{
    acb_t change;
    acb_init(change);
    for (slong i = 0; i < chart->nvars; i++) {
        acb_mul_2exp_si(change, step + i, chart->units[i]);
        acb_add(moved + i, point + i, change, prec);
        acb_get_mid(moved + i, moved + i);
    }
    acb_clear(change);
}

/* The binomial expansion of one term, a variable at a time. */
typedef struct {
    nh_ball_poly *expansion;
    nh_env *env;
    acb_srcptr point;
    slong nvars, prec;
    const nh_exp *term;
    nh_exp *monomial;
    acb_ptr products; /* room for two numbers a variable */
} binomials;

static nh_status expand_term(binomials *work, slong i, acb_srcptr factor, slong degree_left)
{
    while (i < work->nvars && work->term[i] == 0)
        i++;
    if (i == work->nvars) {
        acb_ptr sum = nh_ball_poly_term(work->expansion, work->monomial);
        acb_add(sum, sum, factor, work->prec);
        return nh_env_check(work->env);
    }
    acb_ptr power = work->products + 2 * i, product = power + 1;
    const slong exponent = work->term[i], top = FLINT_MIN(exponent, degree_left);
    acb_pow_ui(power, work->point + i, (ulong)(exponent - top), work->prec);
    acb_mul(power, power, factor, work->prec);
    nh_status status = NH_OK;
    fmpz_t binomial;
    fmpz_init(binomial);
    for (slong k = top; k >= 0 && status == NH_OK; k--) {
        fmpz_bin_uiui(binomial, (ulong)exponent, (ulong)k);
        acb_mul_fmpz(product, power, binomial, work->prec);
        work->monomial[i] = (nh_exp)k;
        status = expand_term(work, i + 1, product, degree_left - k);
        if (k > 0)
            acb_mul(power, power, work->point + i, work->prec);
    }
    fmpz_clear(binomial);
    return status;
}

nh_status nh_taylor(nh_ball_poly *expansion, nh_env *env, const nh_ball_poly *f, acb_srcptr point,
                    slong degree, slong prec, uint64_t *seed, double error)
{
    const slong nvars = f->monomials.nvars;
    binomials work = {
        expansion, env, point, nvars, prec, NULL, NH_NEW(nh_exp, nvars), _acb_vec_init(2 * nvars)};
    acb_t coefficient;
    acb_init(coefficient);
    nh_status status = NH_OK;
    for (slong t = 0; t < f->monomials.count && status == NH_OK; t++) {
        if (seed)
            nh_random_phase(coefficient, seed, error);
        else
            acb_one(coefficient);
        acb_mul(coefficient, coefficient, f->coeffs + t, prec);
        work.term = nh_monomials_at(&f->monomials, t);
        status = expand_term(&work, 0, coefficient, degree);
    }
    acb_clear(coefficient);
    _acb_vec_clear(work.products, 2 * nvars);
    nh_free(work.monomial);
    return status;
}

/* Adds to a jet the change of one Taylor coefficient under each move of the point. */
static void add_moves(acb_ptr jet, const nh_field *field, const nh_chart *chart,
                      const nh_ball_poly *values, nh_exp *monomial, acb_srcptr moves)
{
    acb_t slope;
    acb_init(slope);
    for (slong i = 0; i < chart->nvars; i++) {
        monomial[i]++;
        const slong above = nh_monomials_find(&values->monomials, monomial);
        if (above >= 0) {
            acb_mul_si(slope, values->coeffs + above, monomial[i], field->prec);
            acb_mul_2exp_si(slope, slope, chart->units[i]);
            for (slong k = 1; k < nh_jet_width(field->data); k++)
                if (!acb_is_zero(moves + (k - 1) * chart->nvars + i))
                    acb_addmul(jet + k, slope, moves + (k - 1) * chart->nvars + i, field->prec);
        }
        monomial[i]--;
    }
    acb_clear(slope);
}

/* `expansions` holds the polynomial's own, and then one for each noise. */
static void push_jets(nh_system *system, const nh_chart *chart, const nh_ball_system *expansions,
                      acb_srcptr moves, slong degree)
{
    nh_field *field = system->ring.field;
    const nh_jets *jets = field->data;
    const nh_ball_poly *values = &expansions->polys[0];
    nh_poly *f = nh_system_push(system);
    nh_exp *monomial = NH_NEW(nh_exp, chart->nvars);
    acb_ptr jet = _acb_vec_init(nh_jet_width(jets));
    for (slong t = 0; t < values->monomials.count; t++) {
        memcpy(monomial, nh_monomials_at(&values->monomials, t),
               (size_t)chart->nvars * sizeof *monomial);
        if (nh_monomial_degree(monomial, chart->nvars) > degree)
            continue;
        _acb_vec_zero(jet, nh_jet_width(jets));
        acb_set(jet, values->coeffs + t);
        for (slong k = 1; k < expansions->count; k++) {
            const nh_ball_poly *noise = &expansions->polys[k];
            acb_set(jet + jets->slopes + k,
                    noise->coeffs + nh_monomials_find(&noise->monomials, monomial));
        }
        add_moves(jet, field, chart, values, monomial, moves);
        if (!jets->keep || jets->keep(field, jet))
            field->ops->set(field, nh_poly_push(system->ring, f, monomial), jet);
    }
    _acb_vec_clear(jet, nh_jet_width(jets));
    nh_free(monomial);
}

static nh_status expand_system(nh_system *system, const nh_chart *chart,
                               const nh_ball_system *source, acb_srcptr point, acb_srcptr moves,
                               slong degree, uint64_t seed)
{
    const slong prec = system->ring.field->prec;
    nh_status status = NH_OK;
    for (slong e = 0; e < source->count && status == NH_OK; e++) {
        nh_ball_system expansions;
        nh_ball_system_init(&expansions, chart->nvars, 1 + chart->noises);
        for (slong k = 0; k < expansions.count && status == NH_OK; k++)
            status =
                nh_taylor(&expansions.polys[k], chart->env, &source->polys[e], point,
                          degree + (k == 0), prec, k > 0 ? &seed : NULL, chart->coefficient_error);
        if (status == NH_OK)
            push_jets(system, chart, &expansions, moves, degree);
        nh_ball_system_clear(&expansions);
    }
    return status;
}

nh_status nh_chart_expand(nh_system *equations, nh_system *extras, nh_chart *chart,
                          acb_srcptr point, acb_srcptr moves, slong degree)
{
    const nh_field *field = equations->ring.field;
    NH_TRY(load_coefficients(chart, field->prec));
    NH_TRY(expand_system(equations, chart, &chart->equations, point, moves, degree, 0));
    if (!extras)
        return NH_OK;
    if (!nh_model_extras_are_local(chart->model))
        return expand_system(extras, chart, &chart->extras, point, moves, degree, 1);

    const slong count = nh_jet_width(field->data) * chart->nvars;
    acb_ptr zeros = _acb_vec_init(count);
    const nh_status status = expand_system(extras, chart, &chart->extras, zeros, zeros, degree, 1);
    _acb_vec_clear(zeros, count);
    return status;
}

/* The unit of variable i that, with the others held, leaves the least variance in the sizes of
 * each equation's coefficients. `sizes` are those of all terms in the present units. */
static void balance_variable(double *unit, double *sizes, const nh_ball_system *equations, slong i)
{
    double covariance = BALANCING_BIAS * *unit, variance = BALANCING_BIAS;
    for (slong k = 0, first = 0; k < equations->count; k++) {
        const nh_monomials *terms = &equations->polys[k].monomials;
        double mean = 0;
        for (slong t = 0; t < terms->count; t++)
            mean += (double)nh_monomials_at(terms, t)[i] / (double)terms->count;
        for (slong t = 0; t < terms->count; t++) {
            const double deviation = nh_monomials_at(terms, t)[i] - mean;
            covariance += deviation * sizes[first + t];
            variance += deviation * deviation;
        }
        first += terms->count;
    }
    const double change = -covariance / variance;
    *unit += change;
    for (slong k = 0; k < equations->count; k++)
        for (slong t = 0; t < equations->polys[k].monomials.count; t++)
            *sizes++ += change * nh_monomials_at(&equations->polys[k].monomials, t)[i];
}

void nh_natural_units(slong *units, const nh_ball_system *equations)
{
    slong count = 0;
    for (slong k = 0; k < equations->count; k++)
        count += equations->polys[k].monomials.count;
    double *sizes = NH_NEW(double, count), *found = NH_NEW(double, equations->nvars);
    for (slong k = 0, at = 0; k < equations->count; k++) {
        for (slong t = 0; t < equations->polys[k].monomials.count; t++) {
            const double size = nh_size_above(equations->polys[k].coeffs + t, 1);
            sizes[at++] = isfinite(size) ? size : 0;
        }
    }
    const slong sweeps =
        FLINT_MIN(BALANCING_SWEEPS, BALANCING_WORK / (count * equations->nvars + 1));
    for (slong sweep = 0; sweep < sweeps; sweep++)
        for (slong i = 0; i < equations->nvars; i++)
            balance_variable(&found[i], sizes, equations, i);
    for (slong i = 0; i < equations->nvars; i++)
        units[i] = lround(found[i]);
    nh_free(sizes);
    nh_free(found);
}
