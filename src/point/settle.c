#include "point/settle.h"

#include <math.h>

#include "point/steps.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_mat.h>
#else
#include <acb_mat.h>
#endif

enum {
    MOST_STEPS = 48,
    MOST_IDLE_JUMPS = 6,
    HIGHEST_ORDER = 64,
    SLACK_BITS = 8 /* between a point's error and what it may leave of a condition */
};

/* Half of NH_NOISE_MARGIN, so that a condition that holds here is clearly zero afterwards. */
#define HOLDING_MARGIN 2.0
#define CLEAR_OF_NOISE 7.0
#define GOOD_JUMP 3.0

/* One run of Newton's method. */
typedef struct {
    nh_root *root;
    nh_chart *chart;
    nh_verdict *verdict;
    nh_conditions conditions;
    bool *taken;
    acb_ptr step;
    slong prec;
    double unmet; /* the largest value of a condition that does not hold */
} newton;

static newton newton_new(nh_verdict *verdict, nh_root *root, nh_chart *chart)
{
    return (newton){
        .root = root, .chart = chart, .verdict = verdict, .step = _acb_vec_init(root->nvars)};
}

/* A lost pivot is no error: it refutes the plan. */
static nh_status newton_finish(newton *work, nh_status status)
{
    if (status == NH_RETRY)
        work->verdict->kind = NH_REFUTED;
    nh_conditions_clear(&work->conditions);
    nh_free(work->taken);
    _acb_vec_clear(work->step, work->root->nvars);
    return status == NH_RETRY ? NH_OK : status;
}

static nh_status step_at(acb_ptr step, nh_conditions *conditions, const newton *work,
                         acb_srcptr point, slong count)
{
    NH_TRY(nh_replay(conditions, work->chart, &work->root->plan, point, work->prec));
    nh_orthogonalize(conditions, work->root->rows, count, work->prec);
    nh_shortest_step(step, conditions, work->root->rows, count, 0, work->prec);
    return NH_OK;
}

static nh_status take_step(newton *work)
{
    nh_root *root = work->root;
    nh_chart_move(root->point, work->chart, root->point, work->step, work->prec);
    const double distance = nh_chart_distance(work->chart, root->point, root->origin);
    if (distance <= root->radius + 1)
        return NH_OK;
    work->verdict->wanted = distance;
    return NH_RETRY;
}

/* Reduces the other conditions by the firm ones, and sees what is left of them. */
static void judge(newton *work, double error)
{
    nh_root *root = work->root;
    nh_conditions *conditions = &work->conditions;
    nh_free(work->taken);
    work->taken = NH_NEW(bool, conditions->count);
    for (slong j = 0; j < root->firm; j++)
        work->taken[root->rows[j]] = true;
    work->unmet = root->play = -INFINITY;
    for (slong k = 0; k < conditions->count; k++) {
        if (work->taken[k])
            continue;
        const double slack = nh_gradient_above(conditions, k) + error + SLACK_BITS;
        nh_reduce_condition(conditions, k, root->rows, root->firm, work->prec);
        acb_srcptr jet = nh_condition(conditions, k);
        const double value = nh_size_below(jet, 1);
        const double noise = nh_jet_noise(&conditions->shape, jet);
        if (value > nh_size_add(slack, noise + HOLDING_MARGIN))
            work->unmet = fmax(work->unmet, value);
        if (root->noises > 0 && nh_gradient_below(conditions, k) > noise + CLEAR_OF_NOISE)
            root->play = fmax(root->play, noise - nh_gradient_below(conditions, k));
    }
    for (slong k = 0; k < root->noises; k++)
        nh_shortest_step(root->wobble + k * root->nvars, conditions, root->rows, root->firm,
                         1 + root->nvars + k, work->prec);
    work->verdict->kind = work->unmet == -INFINITY ? NH_SETTLED : NH_OPEN;
    work->verdict->conditions = conditions->count;
}

/* NH_RETRY where the firm conditions cannot be met. */
static nh_status project(newton *work, slong bits)
{
    nh_root *root = work->root;
    double previous = INFINITY;
    work->verdict->wanted = INFINITY;
    for (int k = 0; k < MOST_STEPS && root->guard <= 8 * (bits + work->chart->guard); k++) {
        work->prec = bits + root->guard;
        NH_TRY(step_at(work->step, &work->conditions, work, root->point, root->firm));
        const double size = nh_size_above(work->step, root->nvars);
        if (size <= (double)-bits) {
            judge(work, size);
            return NH_OK;
        }
        if (!(nh_size_below(work->step, root->nvars) > size - 1)) {
            root->guard *= 2;
            continue;
        }
        NH_TRY(take_step(work));
        if (k >= 2 && size > previous - 1.5) {
            /* A gradient was not firm after all, as a larger radius would show. */
            work->verdict->wanted = root->radius;
            break;
        }
        previous = size;
    }
    return NH_RETRY;
}

nh_status nh_root_project(nh_verdict *verdict, nh_root *root, nh_chart *chart, slong bits)
{
    newton work = newton_new(verdict, root, chart);
    const nh_status status = newton_finish(&work, project(&work, bits));
    root->accuracy = status == NH_OK && verdict->kind == NH_SETTLED ? bits : 0;
    return status;
}

/* Appends to the firm conditions the steepest others, and returns the new count. One too flat to
 * account for what is unmet belongs either to a direction along the solutions, and does harm, or to
 * a higher order, and may be needed; `bold` takes it if its own step stays within the radius. */
static slong choose_slow(newton *work, bool bold)
{
    nh_root *root = work->root;
    slong count = root->firm;
    while (count < root->nvars) {
        slong best = -1;
        double steepest = -INFINITY;
        for (slong k = 0; k < work->conditions.count; k++) {
            const double size =
                work->taken[k] ? -INFINITY : nh_gradient_below(&work->conditions, k);
            if (size > steepest) {
                steepest = size;
                best = k;
            }
        }
        const double value = bold && count > root->firm && best >= 0
                                 ? nh_size_above(nh_condition(&work->conditions, best), 1)
                                 : work->unmet;
        if (steepest < value - root->radius - 1) {
            if (count == root->firm)
                work->verdict->wanted = value - steepest;
            break;
        }
        root->rows[count++] = best;
        nh_take_condition(&work->conditions, work->taken, best, work->prec);
    }
    return count;
}

/* The derivative of the step along each of the orthonormal `axes`, and in their terms. */
static nh_status differentiate_step(acb_mat_t derivative, const newton *work, acb_srcptr axes,
                                    slong count)
{
    const slong n = work->root->nvars, prec = work->prec, shift = prec / 2;
    acb_ptr nearby = _acb_vec_init(n), change = _acb_vec_init(n);
    nh_conditions conditions = {0};
    nh_status status = NH_OK;
    for (slong j = 0; j < acb_mat_ncols(derivative) && status == NH_OK; j++) {
        _acb_vec_scalar_mul_2exp_si(nearby, axes + j * n, n, -shift);
        nh_chart_move(nearby, work->chart, work->root->point, nearby, prec);
        status = step_at(change, &conditions, work, nearby, count);
        _acb_vec_sub(change, change, work->step, n, prec);
        _acb_vec_scalar_mul_2exp_si(change, change, n, shift);
        for (slong i = 0; i < acb_mat_nrows(derivative); i++)
            nh_inner_product(acb_mat_entry(derivative, i, j), change, axes + i * n, n, prec);
    }
    nh_conditions_clear(&conditions);
    _acb_vec_clear(nearby, n);
    _acb_vec_clear(change, n);
    return status;
}

/* Replaces the step by the one that would make it vanish, unless that is out of all proportion. */
static void solve_for_jump(newton *work, const acb_mat_t derivative, acb_srcptr axes)
{
    nh_root *root = work->root;
    const slong n = root->nvars, slow = acb_mat_nrows(derivative);
    acb_mat_t along;
    acb_mat_init(along, slow, 1);
    acb_ptr jump = _acb_vec_init(n);
    for (slong i = 0; i < slow; i++)
        nh_inner_product(acb_mat_entry(along, i, 0), work->step, axes + i * n, n, work->prec);
    if (acb_mat_approx_solve(along, derivative, along, work->prec)) {
        for (slong i = 0; i < slow; i++)
            _acb_vec_scalar_submul(jump, axes + i * n, n, acb_mat_entry(along, i, 0), work->prec);
        const double order = exp2(nh_size_above(jump, n) - nh_size_above(work->step, n));
        if (order <= HIGHEST_ORDER) {
            root->order = FLINT_MAX(root->order, lround(order) + 1);
            _acb_vec_set(work->step, jump, n);
        }
    }
    _acb_vec_clear(jump, n);
    acb_mat_clear(along);
}

static nh_status jump(newton *work, slong count)
{
    const nh_root *root = work->root;
    const slong n = root->nvars, slow = count - root->firm;
    acb_ptr axes = _acb_vec_init(slow * n);
    acb_t length;
    acb_init(length);
    for (slong j = 0; j < slow; j++) {
        acb_srcptr gradient = nh_condition(&work->conditions, root->rows[root->firm + j]) + 1;
        nh_inner_product(length, gradient, gradient, n, work->prec);
        arb_sqrt(acb_realref(length), acb_realref(length), work->prec);
        for (slong i = 0; i < n; i++) {
            acb_conj(axes + j * n + i, gradient + i);
            acb_div_arb(axes + j * n + i, axes + j * n + i, acb_realref(length), work->prec);
        }
    }
    acb_mat_t derivative;
    acb_mat_init(derivative, slow, slow);
    const nh_status status = differentiate_step(derivative, work, axes, count);
    if (status == NH_OK)
        solve_for_jump(work, derivative, axes);
    acb_mat_clear(derivative);
    acb_clear(length);
    _acb_vec_clear(axes, slow * n);
    return status == NH_OK ? take_step(work) : status;
}

/* Bits enough for a finite difference of conditions that vanish to `order` at this distance. */
static slong bits_to_jump(slong order, double distance)
{
    return 3 * FLINT_MAX(order, 2) * (slong)fmax(-distance, 1) + NH_GUARD_BITS;
}

static nh_status descend(newton *work, slong bits)
{
    nh_root *root = work->root;
    slong inner = root->order * bits, idle = 0;
    double shortest = 0;
    bool bold = false;
    for (int k = 0; k < MOST_STEPS && idle < MOST_IDLE_JUMPS; k++) {
        NH_TRY(project(work, inner));
        if (work->verdict->kind == NH_SETTLED) {
            if (inner >= root->order * bits || root->noises > 0)
                return NH_OK;
            inner = root->order * bits;
            continue;
        }
        const slong count = choose_slow(work, bold);
        nh_shortest_step(work->step, &work->conditions, root->rows, count, 0, work->prec);
        const double size = nh_size_above(work->step, root->nvars);
        if (count == root->firm || !isfinite(size))
            break;
        root->codimension = FLINT_MAX(root->codimension, count);
        const double first = nh_gradient_above(&work->conditions, root->rows[root->firm]);
        if (fmax(size + SLACK_BITS, work->unmet - first) <= (double)-bits) {
            work->verdict->kind = NH_SETTLED;
            return NH_OK;
        }
        if (inner < bits_to_jump(root->order, fmax(size, (double)-bits))) {
            inner = bits_to_jump(root->order + 1, fmax(size, (double)-bits));
            continue;
        }
        idle = size < shortest - GOOD_JUMP ? 0 : idle + 1;
        shortest = fmin(shortest, size);
        if (idle == 1 && !bold) {
            bold = true;
            continue;
        }
        NH_TRY(jump(work, count));
        inner = FLINT_MAX(inner, bits_to_jump(root->order, fmax(2 * size, (double)-bits)));
    }
    return NH_RETRY;
}

nh_status nh_root_settle(nh_verdict *verdict, nh_root *root, nh_chart *chart, slong bits)
{
    newton work = newton_new(verdict, root, chart);
    const nh_status status = newton_finish(&work, descend(&work, bits));
    root->accuracy = status == NH_OK && verdict->kind == NH_SETTLED ? bits : 0;
    return status;
}

static nh_status sharpen(nh_root *root, nh_chart *chart, slong bits)
{
    nh_verdict verdict = {0};
    root->radius = fmax(root->radius, (double)(SLACK_BITS - root->accuracy));
    NH_TRY(nh_root_settle(&verdict, root, chart, bits));
    if (verdict.kind != NH_SETTLED)
        return nh_fail(chart->env, NH_UNDECIDED,
                       "the structure found near the point does not hold at %ld bits, so several "
                       "zeros may lie there: give the point exactly, or to far more digits",
                       bits);
    return NH_OK;
}

/* With several orders at once, the highest may lag behind what the steps show. */
slong nh_root_known_bits(const nh_root *root)
{
    return (root->accuracy - SLACK_BITS) / (root->order > 1 ? 2 : 1);
}

nh_status nh_root_enclose(acb_ptr balls, nh_root *root, nh_chart *chart, slong bits)
{
    while (nh_root_known_bits(root) < bits)
        NH_TRY(sharpen(root, chart, (root->order > 1 ? 2 * bits : bits) + SLACK_BITS));
    for (slong i = 0; i < root->nvars; i++) {
        const slong error = chart->units[i] - bits;
        acb_set(balls + i, root->point + i);
        for (int part = 0; part < 2; part++) {
            arb_ptr ball = part ? acb_imagref(balls + i) : acb_realref(balls + i);
            if (arf_cmpabs_2exp_si(arb_midref(ball), error - 2) < 0)
                arb_zero(ball);
            arb_set_round(ball, ball, bits + NH_GUARD_BITS);
            arb_add_error_2exp_si(ball, error);
        }
    }
    return NH_OK;
}
