#include "point/probe.h"

#include <math.h>

#include "dual/staircase.h"
#include "monomial/hilbert.h"

/* Random directions tell a gradient's length about as well as all coordinates do. */
enum { SURVEY_SLOPES = 3 };

/* Pivots whose distances are within this size of the best are as good, and the largest is taken. */
#define AS_GOOD 3.0
#define FAINT (2 * NH_NOISE_MARGIN)

typedef struct {
    nh_jets jets;
    nh_field field;
    double radius;
    slong settled_degree;
    nh_decisions *record;
    const nh_decisions *replay;
    slong replayed;
    nh_conditions *conditions;
    nh_sighting sighting;
} pass;

void nh_decisions_clear(nh_decisions *plan)
{
    nh_free(plan->pivots);
    *plan = (nh_decisions){0};
}

void nh_conditions_clear(nh_conditions *conditions)
{
    for (slong k = 0; k < conditions->count * nh_jet_width(&conditions->shape); k++)
        acb_clear(conditions->jets + k);
    nh_free(conditions->jets);
    *conditions = (nh_conditions){0};
}

/* NULL stands for 0. */
static void push_condition(nh_conditions *conditions, acb_srcptr jet)
{
    const slong width = nh_jet_width(&conditions->shape);
    NH_GROW(conditions->jets, conditions->capacity, (conditions->count + 1) * width);
    acb_ptr last = nh_condition(conditions, conditions->count++);
    for (slong k = 0; k < width; k++)
        acb_init(last + k);
    if (jet)
        _acb_vec_set(last, jet, width);
}

static double distance_to_zero(const nh_jets *jets, acb_srcptr x)
{
    const double value =
        nh_size_subtract(nh_size_below(x, 1), nh_jet_noise(jets, x) + NH_NOISE_MARGIN);
    return value == -INFINITY ? value : value - nh_size_above(x + 1, jets->slopes);
}

static void note_blur(pass *work, const nh_vec *remainder)
{
    if (work->sighting.blurred_degree > 0 || work->field.degree <= work->settled_degree)
        return;
    for (slong i = 0; work->jets.noises > 0 && i < remainder->length; i++) {
        acb_srcptr x = nh_vec_value(&work->field, remainder, i);
        const double slope = nh_size_below(x + 1, work->jets.slopes);
        if (slope > -INFINITY) {
            work->sighting.blurred_degree = work->field.degree;
            work->sighting.blurred = fmax(work->sighting.blurred, nh_size_above(x, 1) - slope);
        }
    }
}

static slong choose_pivot(pass *work, const nh_vec *remainder)
{
    double farthest = -INFINITY, largest = -INFINITY;
    for (slong i = 0; i < remainder->length; i++)
        farthest =
            fmax(farthest, distance_to_zero(&work->jets, nh_vec_value(&work->field, remainder, i)));
    if (farthest <= work->radius) {
        note_blur(work, remainder);
        return -1;
    }
    if (farthest < work->sighting.nearest) {
        work->sighting.nearest = farthest;
        work->sighting.nearest_degree = work->field.degree;
    }
    slong position = -1;
    for (slong i = 0; i < remainder->length; i++) {
        acb_srcptr x = nh_vec_value(&work->field, remainder, i);
        const double size = nh_size_below(x, 1);
        if (size > largest && distance_to_zero(&work->jets, x) >= fmin(farthest, 0) - AS_GOOD) {
            largest = size;
            position = i;
        }
    }
    acb_srcptr pivot = nh_vec_value(&work->field, remainder, position);
    if (work->sighting.faint == -INFINITY && largest < nh_jet_noise(&work->jets, pivot) + FAINT)
        work->sighting.faint = largest - nh_size_above(pivot + 1, work->jets.slopes);
    return position;
}

static slong decide(void *context, slong column, const nh_vec *remainder)
{
    (void)column;
    pass *work = context;
    slong position = -1;
    if (!work->replay)
        position = choose_pivot(work, remainder);
    else if (work->field.status == NH_OK)
        position = work->replay->pivots[work->replayed++];

    if (work->record) {
        NH_GROW(work->record->pivots, work->record->capacity, work->record->count + 1);
        work->record->pivots[work->record->count++] = position;
    }
    for (slong i = 0; work->conditions && position < 0 && i < remainder->length; i++)
        push_condition(work->conditions, nh_vec_value(&work->field, remainder, i));
    return position;
}

static void factor(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols)
{
    nh_eliminate(field, lu, rows, nrows, ncols, decide, field->data);
}

static void push_constant_terms(nh_conditions *conditions, const nh_system *system)
{
    for (slong k = 0; k < system->count; k++) {
        const nh_poly *f = &system->polys[k];
        acb_srcptr constant = NULL;
        for (slong t = 0; t < f->length && !constant; t++)
            if (nh_monomial_degree(nh_poly_monomial(system->ring, f, t), system->ring.nvars) == 0)
                constant = nh_poly_coeff(system->ring, f, t);
        push_condition(conditions, constant);
    }
}

static bool has_closed(const nh_staircase *staircase)
{
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, nh_staircase_corners(staircase));
    const bool closed =
        series.dimension == 0 && nh_hilbert_regularity(&series) <= nh_staircase_degree(staircase);
    nh_hilbert_clear(&series);
    return closed;
}

static nh_status climb(pass *work, const nh_system *system, const nh_survey_terms *terms)
{
    const nh_order order = {system->ring.nvars, work->field.env->options->tie, false};
    nh_staircase *staircase = nh_staircase_new(system, order);
    nh_sighting *seen = &work->sighting;
    nh_status status = NH_OK;
    while (status == NH_OK && seen->degree < terms->degree && !seen->closed &&
           seen->work < terms->work) {
        status = nh_staircase_extend(staircase);
        seen->degree++;
        seen->work = work->field.work;
        seen->closed = status == NH_OK && !work->replay && has_closed(staircase);
    }
    if (terms->corners)
        nh_monomials_set(terms->corners, nh_staircase_corners(staircase));
    nh_staircase_free(staircase);
    return status;
}

static nh_status run(pass *work, nh_chart *chart, const nh_survey_terms *terms, acb_srcptr moves)
{
    work->jets.noises = chart->noises;
    work->jets.factor = factor;
    work->sighting.nearest = INFINITY;
    work->sighting.faint = work->sighting.blurred = -INFINITY;
    nh_field_init_jets(&work->field, chart->env, terms->prec, &work->jets);
    nh_system system;
    nh_system_init(&system, &work->field, chart->nvars);
    nh_status status = nh_chart_expand(&system, NULL, chart, terms->point, moves, terms->degree);
    if (status == NH_OK && work->conditions) {
        nh_conditions_clear(work->conditions);
        work->conditions->shape = work->jets;
        push_constant_terms(work->conditions, &system);
    }
    if (status == NH_OK && terms->degree > 0)
        status = climb(work, &system, terms);
    nh_system_clear(&system);
    nh_field_clear(&work->field);
    return status;
}

static nh_status run_along_axes(pass *work, nh_chart *chart, acb_srcptr point, slong degree,
                                slong prec)
{
    const slong n = chart->nvars, count = (n + chart->noises) * n;
    acb_ptr moves = _acb_vec_init(count);
    for (slong i = 0; i < n; i++)
        acb_one(moves + i * n + i);
    work->jets.slopes = n;
    const nh_survey_terms terms = {
        .point = point, .prec = prec, .degree = degree, .work = WORD_MAX};
    const nh_status status = run(work, chart, &terms, moves);
    _acb_vec_clear(moves, count);
    return status;
}

nh_status nh_probe(nh_decisions *plan, nh_sighting *sighting, nh_chart *chart, acb_srcptr point,
                   double radius, slong degree, slong prec)
{
    nh_decisions_clear(plan);
    pass work = {.radius = radius, .record = plan, .settled_degree = degree};
    const nh_status status = run_along_axes(&work, chart, point, degree, prec);
    plan->degree = work.sighting.degree;
    *sighting = work.sighting;
    return status;
}

nh_status nh_replay(nh_conditions *conditions, nh_chart *chart, const nh_decisions *plan,
                    acb_srcptr point, slong prec)
{
    pass work = {.replay = plan, .conditions = conditions};
    return run_along_axes(&work, chart, point, plan->degree, prec);
}

static bool is_not_identically_zero(nh_field *field, acb_ptr x)
{
    return nh_size_below(x, nh_jet_width(field->data)) > -INFINITY;
}

nh_status nh_survey(nh_sighting *sighting, nh_chart *chart, const nh_survey_terms *terms)
{
    const slong n = chart->nvars, slopes = FLINT_MIN(n, SURVEY_SLOPES);
    acb_ptr moves = _acb_vec_init((slopes + chart->noises) * n);
    uint64_t seed = 1;
    for (slong k = 0; k < slopes * n; k++) {
        if (slopes < n)
            nh_random_phase(moves + k, &seed, -log2((double)slopes) / 2);
        else
            acb_set_si(moves + k, k % (n + 1) == 0);
    }
    _acb_vec_set(moves + slopes * n, terms->wobble, chart->noises * n);
    pass work = {.jets = {.slopes = slopes, .keep = is_not_identically_zero},
                 .radius = -INFINITY,
                 .settled_degree = terms->settled_degree};
    const nh_status status = run(&work, chart, terms, moves);
    *sighting = work.sighting;
    _acb_vec_clear(moves, (slopes + chart->noises) * n);
    return status;
}
