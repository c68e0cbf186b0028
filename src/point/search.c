#include "point/search.h"

enum {
    FIRST_STRIDES = 1, /* one with the right order squares the error, which makes decisions easy */
    MOST_ROUNDS = 7,
    MOST_DEPTH = 6,
    MOST_CONDITIONS = 1000, /* on trial; a step with more takes seconds */
    HIDDEN_ORDER = 24,      /* no condition is suspected of vanishing to a higher order unseen */
    LEAST_ERROR_BITS = 32,
    LUCKY_BITS = 8 /* by which it may be nearer */
};

#define LONGEST_DECIDING_STRIDE                                                                    \
    0x1p-4                 /* over a longer one, any entry may change by its own size              \
                            */
#define DEEPENING_COST 4e5 /* some tens of milliseconds for each sample */

nh_status nh_decide_at(nh_decisions *decisions, nh_size *margin, const nh_zero *zero,
                       nh_chart *chart, nh_spread spread, nh_question question)
{
    acb_ptr samples = _acb_vec_init(NH_SAMPLES * zero->width);
    nh_zero_samples(samples, zero, chart, spread);
    question.position = zero->position;
    question.samples = samples;
    question.prec = FLINT_MAX(question.prec, zero->prec);
    const nh_status status = nh_decide(decisions, margin, chart, &question);
    _acb_vec_clear(samples, NH_SAMPLES * zero->width);
    if (status != NH_RETRY)
        return status;
    nh_decisions_clear(decisions);
    *margin = NH_SIZE_ONE;
    return NH_OK;
}

static nh_spread anywhere(nh_size radius, slong prec)
{
    return (nh_spread){NH_SIZE_ZERO, nh_size_max(radius, nh_size_2exp(-prec / 2)), 0,
                       2 * NH_LIKELY_MISFIT, 0};
}

static nh_status refine(nh_fit *fit, nh_zero *zero, nh_vicinity *vicinity, nh_size reach,
                        slong strides)
{
    nh_chart *chart = vicinity->chart;
    const nh_approximation *given = vicinity->given;
    const slong degree = chart->equations->family.degree;
    /* A point is seldom nearer to where a condition vanishes than it was to the zeros. */
    const nh_size moved = nh_chart_distance(chart, zero->position, given->point);
    slong error_bits = FLINT_MAX(10 * given->digits / 3, LEAST_ERROR_BITS);
    error_bits =
        FLINT_MIN(error_bits, FLINT_MAX(LUCKY_BITS - nh_size_exponent(moved), LEAST_ERROR_BITS));
    const slong hidden =
        FLINT_MIN(FLINT_MAX(degree, HIDDEN_ORDER), chart->env->options->max_prec) * error_bits;
    const nh_fit_limits limits = {given->point,
                                  reach,
                                  vicinity->reach,
                                  given->bits,
                                  FLINT_MIN(hidden, chart->env->options->max_prec / 4),
                                  strides,
                                  vicinity->avoid};
    return nh_gauss_newton(fit, zero, chart, &limits);
}

/* Once the equations have, further degrees seldom make the zero simple. */
static bool has_shown_orders(const nh_decisions *decisions)
{
    return decisions->count > 0 && decisions->pivots[decisions->count - 1].degree > 1;
}

/* A refinement, and the one with fewer decisions from which it branched. */
typedef struct attempt {
    nh_zero *zero;
    nh_size reach;
    int depth;
    slong firm;  /* conditions of the earlier one, if this only adds degrees to it; or -1 */
    slong tried; /* the colength of the last decisions that branched from this */
} attempt;

static nh_status converge(nh_fit *fit, attempt *self, nh_vicinity *vicinity);

/* Replaces the zero if deciding again leads to one. */
static nh_status decide_again(nh_fit *fit, attempt *self, nh_vicinity *vicinity)
{
    nh_zero *zero = self->zero, trial;
    const nh_decisions *before = &zero->decisions, *after = &trial.decisions;
    const bool exact = vicinity->chart->nparams == 0;
    nh_zero_init(&trial, vicinity->chart, zero->position, zero->width, zero->stride);
    trial.prec = zero->prec;
    const slong degree = before->degree + FLINT_MAX(zero->order, before->degree);
    nh_size margin;
    /* With exact coefficients, more that is zero in the same degrees often pins the point. */
    nh_status status = NH_OK;
    for (int pass = exact && before->degree > 0 ? 0 : 1;
         pass < 2 && status == NH_OK && nh_decisions_compare(after, before) <= 0; pass++)
        status = nh_decide_at(&trial.decisions, &margin, &trial, vicinity->chart,
                              anywhere(zero->stride, zero->prec),
                              (nh_question){.least_degree = before->degree,
                                            .most_degree = pass ? degree : 0,
                                            .cost = DEEPENING_COST});
    const int order = nh_decisions_compare(after, before);
    const bool deeper = order == 0 && after->conditions > before->conditions &&
                        (self->depth < 2 || !has_shown_orders(before));
    const bool fresh = !exact || after->colength != self->tried;
    self->tried = after->colength;
    nh_fit outcome = NH_FIT_LOST;
    if (status == NH_OK && after->conditions <= MOST_CONDITIONS && (order > 0 || (deeper && fresh)))
        status = converge(
            &outcome,
            &(attempt){&trial, self->reach, self->depth + 1, deeper && exact ? zero->firm : -1, 0},
            vicinity);
    if (outcome == NH_FIT_HOLDS && trial.misfit <= NH_LIKELY_MISFIT) {
        *fit = outcome;
        nh_zero_move(zero, &trial);
    }
    nh_zero_clear(&trial);
    return status;
}

static nh_status converge(nh_fit *fit, attempt *self, nh_vicinity *vicinity)
{
    *fit = NH_FIT_SLOW;
    for (int round = 0; round < MOST_ROUNDS && *fit == NH_FIT_SLOW; round++) {
        NH_TRY(refine(fit, self->zero, vicinity, self->reach, FIRST_STRIDES << round));
        /* Further degrees that make nothing firm only make the same strides dearer. */
        const bool idle = self->zero->firm <= self->firm;
        if (*fit == NH_FIT_SLOW && !vicinity->frozen &&
            nh_size_less(self->zero->stride, nh_size_of(LONGEST_DECIDING_STRIDE)) &&
            self->depth < MOST_DEPTH && (self->depth == 0 || round < 2) &&
            !(idle && has_shown_orders(&self->zero->decisions)))
            NH_TRY(decide_again(fit, self, vicinity));
        if (idle)
            break;
    }
    if (*fit == NH_FIT_SLOW)
        *fit = NH_FIT_LOST;
    return NH_OK;
}

nh_status nh_converge(nh_fit *fit, nh_zero *zero, nh_vicinity *vicinity, nh_size reach)
{
    return converge(fit, &(attempt){zero, reach, .firm = -1}, vicinity);
}

nh_status nh_try_zero(nh_zero *zero, nh_vicinity *vicinity)
{
    nh_fit fit = NH_FIT_LOST;
    const nh_status status = nh_converge(&fit, zero, vicinity, vicinity->reach);
    if (status != NH_OK || fit != NH_FIT_HOLDS || zero->misfit > NH_LIKELY_MISFIT)
        nh_zero_clear(zero);
    else
        vicinity->error =
            nh_size_min(vicinity->error,
                        nh_chart_distance(vicinity->chart, zero->position, vicinity->given->point));
    return status;
}

nh_status nh_find_zero(nh_zero *zero, nh_vicinity *vicinity, nh_size radius)
{
    nh_chart *chart = vicinity->chart;
    /* Inside a cluster the Jacobian is as small as the coefficients are long. */
    const slong prec =
        chart->nparams > 0 ? chart->prec : FLINT_MAX(chart->prec, vicinity->given->bits);
    radius = nh_size_max(radius, nh_size_2exp(-prec / 2));
    while (!zero->position && !nh_size_less(vicinity->reach, radius)) {
        nh_size margin;
        nh_zero_init(zero, chart, vicinity->given->point, chart->nvars, radius);
        nh_status status =
            nh_decide_at(&zero->decisions, &margin, zero, chart, anywhere(radius, prec),
                         (nh_question){.prec = prec, .least_degree = 1});
        if (status == NH_OK)
            status = nh_try_zero(zero, vicinity);
        if (status != NH_OK) {
            nh_zero_clear(zero);
            return status;
        }
        radius = nh_size_scale(nh_size_mul(radius, margin), 2);
    }
    return NH_OK;
}

nh_status nh_find_zero_at_random(nh_zero *zero, nh_vicinity *vicinity, acb_srcptr position,
                                 slong count, nh_size distance)
{
    nh_chart *chart = vicinity->chart;
    nh_zero_init(zero, chart, position, count, nh_size_scale(distance, 0.25));
    acb_ptr step = _acb_vec_init(chart->nvars);
    nh_chart_random_step(step, chart, distance);
    nh_chart_move(zero->position, chart, step, chart->nvars, zero->prec);
    _acb_vec_clear(step, chart->nvars);
    return nh_try_zero(zero, vicinity);
}
