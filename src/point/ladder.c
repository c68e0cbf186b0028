#include "point/ladder.h"

#include <math.h>

#include "point/steps.h"

enum {
    LEAST_TOP_DEGREE = 12,
    /* Limits on the work of one pass: for it to be deepened while conditions are unmet, to be
     * deepened although they are met, and to be repeated often. */
    OPEN_WORK = 40000,
    SETTLED_WORK = 3000,
    LIGHT_WORK = 1000,
    SPARE_RUNGS = 2,
    MOST_HUNTING_STEPS = 6000,
    MOST_IDLE_STEPS = 80
};

#define RUNG 1.5
#define BITS_BETWEEN_LADDERS 20.0
#define SHORT_LADDER 8.0

/* One radius, tried with ever deeper plans. */
typedef struct {
    nh_chart *chart;
    const nh_ladder *ladder;
    nh_root current;
    nh_root settled, open; /* the best of each kind so far, or {0} */
    bool redundant;        /* the settled one has conditions that are not firm */
    double wanted, nearest;
} attempt;

static nh_status try_degree(nh_verdict *verdict, nh_sighting *sighting, attempt *work, slong degree)
{
    nh_root *root = &work->current;
    const slong bits = work->ladder->bits;
    *verdict = (nh_verdict){NH_REFUTED, INFINITY, 0};
    nh_status status = nh_probe(&root->plan, sighting, work->chart, root->point, root->radius,
                                degree, bits + root->guard);
    if (status == NH_OK)
        status = nh_root_choose(root, work->chart, bits);
    if (status == NH_OK)
        status = nh_root_project(verdict, root, work->chart, bits);
    work->nearest = fmin(work->nearest, sighting->nearest);
    work->wanted = verdict->wanted;
    static const char *const kinds[] = {"all hold", "the others do not hold yet", "refuted"};
    nh_trace(work->chart->env, "point: within %.1e to degree %ld, %ld firm conditions: %s",
             exp2(root->radius), root->plan.degree, root->firm, kinds[verdict->kind]);
    return status == NH_RETRY ? NH_OK : status;
}

/* Keeps the cheapest plan that says the most. */
static void keep_best(attempt *work, const nh_verdict *verdict, const nh_sighting *sighting)
{
    const nh_root *root = &work->current;
    if (verdict->kind == NH_OPEN) {
        if (!work->open.rows || root->firm > work->open.firm || sighting->work <= LIGHT_WORK)
            nh_root_copy(&work->open, work->chart, root);
        return;
    }
    if (!work->settled.rows || work->open.rows || root->firm > work->settled.firm ||
        sighting->work <= LIGHT_WORK) {
        nh_root_copy(&work->settled, work->chart, root);
        work->redundant = verdict->conditions > root->firm;
    }
    nh_root_clear(&work->open);
}

/* Deepens the plan until the firm conditions pin the point, or nothing more is to be learnt. */
static nh_status deepen(attempt *work)
{
    const slong top = FLINT_MAX(LEAST_TOP_DEGREE, 2 * work->chart->degree);
    slong conditions = -1;
    for (slong degree = work->ladder->degree;; degree += 1 + degree / 4) {
        nh_verdict verdict;
        nh_sighting sighting;
        NH_TRY(try_degree(&verdict, &sighting, work, degree));
        const bool pinned = work->current.firm == work->chart->nvars;
        if (verdict.kind == NH_REFUTED || (verdict.kind == NH_OPEN && pinned)) {
            nh_root_clear(&work->open);
            /* Conditions that held within their noise alone are no ground to stand on. */
            if (work->chart->noises > 0 && isfinite(verdict.wanted))
                nh_root_clear(&work->settled);
            return NH_OK;
        }
        keep_best(work, &verdict, &sighting);
        if (pinned || sighting.closed || degree >= top || verdict.conditions == conditions ||
            verdict.conditions == work->current.firm ||
            sighting.work > (verdict.kind == NH_OPEN ? OPEN_WORK : SETTLED_WORK))
            return NH_OK;
        conditions = verdict.conditions;
    }
}

/* Leaves `root` {0} unless all its conditions can be met. */
static nh_status settle_or_drop(nh_root *root, attempt *work, slong bits, bool thorough)
{
    nh_verdict verdict = {0};
    if (thorough)
        NH_TRY(nh_root_project(&verdict, root, work->chart, bits + work->chart->hidden));
    if (!thorough || verdict.kind == NH_OPEN)
        NH_TRY(nh_root_settle(&verdict, root, work->chart, bits));
    nh_trace(work->chart->env, "point: conditions of order %ld to degree %ld: %s", root->order,
             root->plan.degree, verdict.kind == NH_SETTLED ? "all hold" : "refuted");
    if (verdict.kind != NH_SETTLED) {
        work->wanted = verdict.wanted;
        nh_root_clear(root);
    }
    return NH_OK;
}

static nh_status try_radius(nh_root *root, attempt *work)
{
    const slong bits = work->ladder->bits;
    NH_TRY(deepen(work));
    if (work->open.rows)
        NH_TRY(settle_or_drop(&work->open, work, bits, false));
    nh_root *best = work->open.rows ? &work->open : &work->settled;
    if (best == &work->settled && best->rows && work->redundant && best->firm < best->nvars &&
        best->noises == 0)
        NH_TRY(settle_or_drop(best, work, bits, true));
    if (best->rows &&
        nh_chart_distance(work->chart, best->point, best->origin) >= work->ladder->least_move)
        nh_root_copy(root, work->chart, best);
    return NH_OK;
}

nh_status nh_climb_ladder(nh_root *root, double *wanted, nh_chart *chart, const nh_ladder *ladder)
{
    double radius = fmin(ladder->first, ladder->last);
    for (int spare = 0; spare <= SPARE_RUNGS;) {
        attempt work = {.chart = chart, .ladder = ladder, .nearest = INFINITY};
        nh_root_init(&work.current, chart, ladder->from, radius);
        const nh_status status = try_radius(root, &work);
        nh_root_clear(&work.current);
        nh_root_clear(&work.settled);
        nh_root_clear(&work.open);
        if (spare == 0)
            *wanted = work.wanted;
        if (status != NH_OK || root->rows || radius >= ladder->last)
            return status;

        /* Nothing changes before a step fits or another pivot falls. But a step can be far longer
         * than the way to the root, through noise in the coefficients or a gradient that only
         * seemed firm. */
        double next = chart->noises > 0 ? radius : fmin(work.wanted, work.nearest);
        if (next > ladder->last + 1) {
            next = radius;
            spare++;
        }
        radius = fmin(fmax(radius + RUNG, next + 1), ladder->last);
    }
    return NH_OK;
}

/* Newton's step, with the most independent equations first. A later one that would lead past the
 * reach is left out, since it is likely to depend on the others along the zeros. */
static void plain_step(acb_ptr step, nh_conditions *equations, double reach, slong prec)
{
    const slong n = equations->shape.slopes;
    double *lengths = NH_NEW(double, equations->count);
    bool *taken = NH_NEW(bool, equations->count);
    slong *rows = NH_NEW(slong, n), count = 0;
    for (slong k = 0; k < equations->count; k++)
        lengths[k] = nh_gradient_above(equations, k);
    for (; count < n; count++) {
        double best = (double)-prec / 2;
        rows[count] = -1;
        for (slong k = 0; k < equations->count; k++) {
            const double steepness = taken[k] ? -INFINITY : nh_gradient_below(equations, k);
            const double value = nh_size_below(nh_condition(equations, k), 1);
            if (steepness - lengths[k] > best && (count == 0 || value - steepness <= reach)) {
                best = steepness - lengths[k];
                rows[count] = k;
            }
        }
        if (rows[count] < 0)
            break;
        nh_take_condition(equations, taken, rows[count], prec);
    }
    nh_shortest_step(step, equations, rows, count, 0, prec);
    nh_free(lengths);
    nh_free(taken);
    nh_free(rows);
}

typedef struct {
    nh_chart *chart;
    const nh_ladder *ladder;
    acb_ptr point, step;
    nh_conditions equations;
} hunter;

static nh_status follow_steps(nh_hunt_end *end, nh_root *root, hunter *work)
{
    nh_chart *chart = work->chart;
    const nh_ladder *ladder = work->ladder;
    const slong n = chart->nvars, prec = 2 * ladder->bits + chart->guard;
    double longest = ladder->first, shortest = INFINITY, next_ladder = ladder->first - SHORT_LADDER;
    *end = NH_HUNT_LOST;
    for (int k = 0, idle = 0; k < MOST_HUNTING_STEPS && idle < MOST_IDLE_STEPS; k++, idle++) {
        slong worst = 0;
        NH_TRY(nh_replay(&work->equations, chart, &(nh_decisions){0}, work->point, prec));
        const double misfit = nh_misfit(&worst, &work->equations);
        plain_step(work->step, &work->equations, ladder->last + 2, prec);
        const double size = nh_size_above(work->step, n), floor = (double)-ladder->bits / 2;
        const bool resting = size <= floor || nh_size_below(work->step, n) < size - 1;
        if (size <= next_ladder || resting) {
            const double radius = fmax(size, floor) + 2;
            const nh_ladder nearby = {
                work->point, radius,    fmin(radius + SHORT_LADDER, ladder->last),
                0,           -INFINITY, ladder->bits};
            double wanted = 0;
            NH_TRY(nh_climb_ladder(root, &wanted, chart, &nearby));
            if (root->rows || (resting && misfit > nearby.last))
                *end = root->rows ? NH_HUNT_FOUND : NH_HUNT_EMPTY;
            if (root->rows || resting)
                return NH_OK;
            next_ladder = size - fmax(BITS_BETWEEN_LADDERS, -size / 4);
        }
        if (size < shortest - 1) {
            shortest = size;
            idle = 0;
        }
        if (size > longest) {
            _acb_vec_scalar_mul_2exp_si(work->step, work->step, n, (slong)(longest - size));
            longest++;
        }
        nh_chart_move(work->point, chart, work->point, work->step, prec);
        const double distance = nh_chart_distance(chart, work->point, ladder->from);
        if (distance > ladder->last + 1 || distance < ladder->least_move) {
            *end = NH_HUNT_EMPTY;
            return NH_OK;
        }
    }
    return NH_OK;
}

nh_status nh_hunt(nh_hunt_end *end, nh_root *root, nh_chart *chart, const nh_ladder *ladder,
                  uint64_t *seed)
{
    const slong n = chart->nvars;
    hunter work = {chart, ladder, _acb_vec_init(n), _acb_vec_init(n), {.count = 0}};
    for (slong i = 0; i < n; i++)
        nh_random_phase(work.step + i, seed, ladder->first - log2((double)n) / 2);
    nh_chart_move(work.point, chart, ladder->from, work.step, 2 * ladder->bits);
    const nh_status status = follow_steps(end, root, &work);
    nh_conditions_clear(&work.equations);
    _acb_vec_clear(work.point, n);
    _acb_vec_clear(work.step, n);
    return status;
}
