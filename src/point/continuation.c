#include "point/continuation.h"

enum {
    /* Where the slices start, in bits below the units: near enough that no other component is met,
     * and far enough that tangent branches are apart. */
    FIRST_BITS = 7,
    BRANCH_BITS = 4, /* how much farther than that a branch may be met */
    /* The units are where the terms balance, so the path must pass them, and tries to go well on.
     */
    LEAST_END_BITS = 2,
    END_BITS = 5,
    USUAL_IMBALANCE_BITS = 32, /* what binomial coefficients and small constants may come to */
    STRAIGHT_BITS = 3,         /* so far below the units, a path is all but straight */
    STARTS_A_BRANCH = 4,
    MOST_HALVINGS = 7,
    MOST_STEPS = 200,
    CORRECTOR_STRIDES = 2,
    JOINT_CONSTRAINTS = 160 /* beyond the zero's own; each costs a product with all before it */
};

typedef struct {
    nh_chart *chart;
    const nh_finding *finding;
    slong bits;
    acb_ptr direction;  /* of the slices */
    nh_constraints all; /* from every point on the way */
    slong share, turn;  /* of each point's constraints that join them, and the next to do so */
} continuation;

static void add_constraints(continuation *self, const nh_constraints *own, slong count)
{
    for (slong k = 0; k < FLINT_MIN(count, own->count); k++) {
        const slong r = (self->turn++) % own->count;
        nh_constraints_add(&self->all, own->rows + r * own->width, own->targets[r], own->slacks[r]);
    }
}

static void begin(continuation *self, const nh_finding *finding, const nh_vicinity *vicinity,
                  slong slices, slong paths)
{
    nh_chart *chart = vicinity->chart;
    *self = (continuation){chart,
                           finding,
                           vicinity->given->bits,
                           _acb_vec_init(slices),
                           .all = {.width = chart->nparams},
                           .share = 1 + JOINT_CONSTRAINTS / (paths * (FIRST_BITS + END_BITS))};
    add_constraints(self, &finding->zero.constraints, WORD_MAX);
    nh_chart_set_slices(chart, slices);
    for (slong k = 0; k < slices; k++) {
        acb_ptr slice = chart->slices + k * (chart->nvars + 1);
        for (slong i = 0; i < chart->nvars; i++)
            nh_random_phase(slice + i, &chart->seed, nh_size_2exp(-chart->units[i]));
        nh_random_phase(self->direction + k, &chart->seed, NH_SIZE_ONE);
    }
}

static void finish(nh_fit *fit, continuation *self)
{
    const double misfit = nh_constraints_solve(NULL, &self->all, NULL) / (1 + sqrt(self->all.rank));
    nh_trace(self->chart->env, "point: %ld constraints along the component, misfit %.1g",
             self->all.count, misfit);
    if (*fit == NH_FIT_HOLDS && misfit > NH_LIKELY_MISFIT)
        *fit = NH_FIT_REFUTED;
    _acb_vec_clear(self->direction, self->chart->slice_count);
    nh_chart_set_slices(self->chart, 0);
    nh_constraints_clear(&self->all);
}

static void place_slices(const continuation *self, double distance)
{
    const nh_chart *chart = self->chart;
    for (slong k = 0; k < chart->slice_count; k++) {
        acb_ptr slice = chart->slices + k * (chart->nvars + 1), constant = slice + chart->nvars;
        acb_set_d(constant, distance);
        acb_mul(constant, constant, self->direction + k, chart->prec);
        acb_dot(constant, constant, 1, slice, 1, self->finding->zero.position, 1, chart->nvars,
                chart->prec);
        acb_get_mid(constant, constant);
    }
}

/* A point on its way, with the divided differences of its coordinates. */
typedef struct {
    nh_zero *zero;
    acb_ptr slope, bend;
    double distance, last_step;
} path;

static void add_multiple(acb_ptr sum, acb_srcptr vector, double factor, const nh_chart *chart)
{
    acb_t multiple;
    acb_init(multiple);
    acb_set_d(multiple, factor);
    _acb_vec_scalar_addmul(sum, vector, chart->nvars, multiple, chart->prec);
    for (slong i = 0; i < chart->nvars; i++)
        acb_get_mid(sum + i, sum + i);
    acb_clear(multiple);
}

/* For a step from `before` to the path's zero. */
static void note_step(path *way, acb_srcptr before, double step, const nh_chart *chart)
{
    _acb_vec_zero(way->bend, chart->nvars);
    if (way->distance > 0)
        add_multiple(way->bend, way->slope, -1 / (step + way->last_step), chart);
    _acb_vec_zero(way->slope, chart->nvars);
    add_multiple(way->slope, way->zero->position, 1 / step, chart);
    add_multiple(way->slope, before, -1 / step, chart);
    if (way->distance > 0)
        add_multiple(way->bend, way->slope, 1 / (step + way->last_step), chart);
    way->distance += step;
    way->last_step = step;
}

/* Predicts along a parabola, and corrects with the decisions frozen. */
static nh_status try_step(nh_fit *fit, continuation *self, path *way, double step)
{
    nh_chart *chart = self->chart;
    const slong n = chart->nvars;
    nh_zero next;
    nh_zero_init(&next, chart, way->zero->position, way->zero->width, NH_SIZE_ZERO);
    nh_decisions_set(&next.decisions, &way->zero->decisions);
    acb_ptr predicted = _acb_vec_init(n);
    add_multiple(next.position, way->slope, step, chart);
    add_multiple(next.position, way->bend, step * (step + way->last_step), chart);
    _acb_vec_set(predicted, next.position, n);
    const nh_size reach =
        nh_size_max(nh_chart_distance(chart, predicted, way->zero->position),
                    nh_size_of(way->distance > 0 ? step : ldexp(step, BRANCH_BITS)));
    next.prec = way->zero->prec;
    next.radius = nh_size_mul(reach, nh_size_2exp(-FIRST_BITS));
    place_slices(self, way->distance + step);
    const nh_status status =
        nh_gauss_newton(fit, &next, chart,
                        &(nh_fit_limits){predicted, nh_size_scale(reach, 4), reach, self->bits, 0,
                                         CORRECTOR_STRIDES, NULL});
    /* Too near another branch, the point is not pinned, and its constraints mean nothing. */
    if (*fit == NH_FIT_HOLDS && next.firm < way->zero->firm)
        *fit = NH_FIT_LOST;
    if (*fit == NH_FIT_HOLDS) {
        add_constraints(self, &next.constraints,
                        self->all.count < 3L * JOINT_CONSTRAINTS ? self->share : 0);
        _acb_vec_set(predicted, way->zero->position, n);
        nh_zero_move(way->zero, &next);
        note_step(way, predicted, step, chart);
    }
    nh_zero_clear(&next);
    _acb_vec_clear(predicted, n);
    return status;
}

/* Each step doubles the distance at least, if it can. */
static nh_status follow(nh_fit *fit, continuation *self, nh_zero *zero, double distance)
{
    const slong n = self->chart->nvars;
    const double first = ldexp(1, -FIRST_BITS);
    slong imbalance = 0;
    NH_TRY(nh_measure_imbalance(&imbalance, self->chart));
    const int bits = imbalance > USUAL_IMBALANCE_BITS ? (int)FLINT_MIN(imbalance, MOST_STEPS) : 0;
    const double least_end = ldexp(1, LEAST_END_BITS + bits), end = ldexp(1, END_BITS + bits);
    path way = {.zero = zero, .slope = _acb_vec_init(2 * n)};
    way.bend = way.slope + n;
    if (distance > 0)
        note_step(&way, self->finding->zero.position, distance, self->chart);
    nh_status status = NH_OK;
    for (int k = 0, halvings = 0;
         status == NH_OK && k < MOST_STEPS && halvings <= MOST_HALVINGS && way.distance < end;
         k++) {
        const double growth = way.distance > 0 && way.distance < ldexp(1, -STRAIGHT_BITS) ? 3 : 1;
        status = try_step(fit, self, &way, ldexp(growth * fmax(way.distance, first), -halvings));
        if (*fit != NH_FIT_HOLDS && way.distance >= least_end)
            break;
        halvings = *fit == NH_FIT_HOLDS ? FLINT_MAX(halvings - 1, 0) : halvings + 2;
    }
    if (*fit != NH_FIT_REFUTED)
        *fit = way.distance >= least_end ? NH_FIT_HOLDS : NH_FIT_LOST;
    _acb_vec_clear(way.slope, 2 * n);
    return status;
}

/* Some isolated zero of the sliced equations, with its whole structure; or none. */
static nh_status find_branch(nh_finding *branch, continuation *self, slong multiplicity,
                             slong start)
{
    nh_chart *chart = self->chart;
    const nh_zero *centre = &self->finding->zero;
    nh_approximation near;
    nh_approximation_init(&near, centre->position, chart->nvars, self->bits);
    nh_vicinity vicinity = {chart, &near, nh_size_2exp(BRANCH_BITS - FIRST_BITS), NH_SIZE_INFINITE,
                            NULL,  true};
    nh_status status =
        nh_find_zero_at_random(&branch->zero, &vicinity, centre->position, centre->width,
                               nh_size_2exp(start % (BRANCH_BITS - 1) - FIRST_BITS));
    if (status == NH_OK && branch->zero.position) {
        _acb_vec_set(near.point, branch->zero.position, chart->nvars);
        vicinity.error = NH_SIZE_ZERO;
        vicinity.frozen = false;
        status = nh_specialize(branch, &vicinity, false, multiplicity);
    }
    if (!branch->structure.closed || branch->rival_count > 0 || branch->doubtful)
        nh_finding_clear(branch);
    nh_approximation_clear(&near);
    return status;
}

nh_status nh_follow_branches(nh_fit *fit, const nh_finding *finding, const nh_vicinity *vicinity,
                             slong dimension, slong multiplicity)
{
    continuation self;
    begin(&self, finding, vicinity, dimension, multiplicity);
    place_slices(&self, ldexp(1, -FIRST_BITS));
    nh_finding *branches = NH_NEW(nh_finding, multiplicity + 1);
    slong count = 0, total = 0;
    nh_status status = NH_OK;
    for (slong k = 0, misses = 0;
         status == NH_OK && total < multiplicity && misses < STARTS_A_BRANCH * (count + 1); k++) {
        nh_finding *branch = branches + count;
        status = find_branch(branch, &self, multiplicity, k + 1);
        for (slong other = 0; other < count && branch->zero.position; other++)
            if (nh_zeros_coincide(&branch->zero, &branches[other].zero, self.chart))
                nh_finding_clear(branch);
        total += branch->structure.colength;
        count += branch->zero.position != NULL;
        misses = branch->zero.position ? 0 : misses + 1;
    }
    *fit = total == multiplicity ? NH_FIT_HOLDS : NH_FIT_LOST;
    for (slong k = 0; k <= multiplicity; k++) {
        nh_finding *branch = branches + k;
        if (k < count && status == NH_OK && *fit == NH_FIT_HOLDS) {
            nh_decisions_set(&branch->zero.decisions, &branch->structure);
            status = follow(fit, &self, &branch->zero, ldexp(1, -FIRST_BITS));
        }
        nh_finding_clear(branch);
    }
    nh_free(branches);
    finish(fit, &self);
    return status;
}

nh_status nh_follow_stratum(nh_fit *fit, const nh_finding *finding, const nh_vicinity *vicinity,
                            slong count, slong colength)
{
    continuation self;
    begin(&self, finding, vicinity, count, 1);
    place_slices(&self, 0);
    nh_zero zero;
    nh_zero_init(&zero, self.chart, finding->zero.position, finding->zero.width, NH_SIZE_ZERO);
    nh_size margin;
    const nh_spread noise = {NH_SIZE_ZERO, finding->zero.blur, 0, 1, 0};
    nh_status status = nh_decide_at(&zero.decisions, &margin, &zero, self.chart, noise,
                                    (nh_question){.least_degree = finding->structure.degree});
    *fit = NH_FIT_LOST;
    if (status == NH_OK && zero.decisions.colength == colength)
        status = follow(fit, &self, &zero, 0);
    nh_zero_clear(&zero);
    finish(fit, &self);
    return status;
}
