#include "point/backward_error.h"

/* What is left of a condition after so short a step is far below what a decision notices. */
#define RESTING_STEP 0x1p-3

static nh_complex *sensitivities_of(const nh_linearization *linear, slong row)
{
    return linear->conditions.sensitivities + row * linear->chart->nparams;
}

static nh_size noise_of(const nh_linearization *linear, slong row)
{
    return nh_size_scale(linear->conditions.scales[row],
                         nh_complex_length(sensitivities_of(linear, row), linear->chart->nparams));
}

/* Completes a step whose offsets are given with the coordinates that keep the firm conditions. */
static void follow_offsets(acb_ptr step, const nh_linearization *linear, const nh_complex *change)
{
    const slong count = linear->conditions.count, nparams = linear->chart->nparams;
    acb_ptr effects = _acb_vec_init(count);
    for (slong k = 0; k < linear->firm; k++) {
        const slong row = linear->system.pivots[k].row;
        nh_complex_get_acb(effects + row,
                           nh_complex_dot(sensitivities_of(linear, row), change, nparams),
                           linear->conditions.scales[row]);
    }
    nh_reduce_vector(effects, linear);
    nh_shortest_step(step, linear, effects);
    for (slong k = 0; k < nparams; k++)
        nh_complex_get_acb(step + linear->chart->nvars + k, change[k], NH_SIZE_ONE);
    _acb_vec_clear(effects, count);
}

/* The constraints, with the condition and the scale that each came from. */
typedef struct {
    nh_linearization *linear;
    nh_complex *offsets, *row;
    slong *rows;
    nh_size *scales;
    acb_ptr departures, multiples;
    nh_size unfinished; /* the firm conditions' step, with room for its effects */
    bool drowned;
} gathering;

/* Returns the scale, which is the noise of the parts before they cancel. */
static nh_size combine_sensitivities(gathering *self, slong row)
{
    const nh_linearization *linear = self->linear;
    const slong nparams = linear->chart->nparams, firm = linear->firm;
    nh_ball_lu_left(self->multiples, &linear->system, firm, row);
    acb_one(self->multiples + firm);
    memset(self->row, 0, (size_t)nparams * sizeof *self->row);
    nh_size scale = NH_SIZE_ZERO;
    for (slong k = 0; k <= firm; k++)
        scale = nh_size_add(
            scale, nh_size_mul(nh_length(self->multiples + k, 1),
                               noise_of(linear, k < firm ? linear->system.pivots[k].row : row)));
    for (slong k = 0; k <= firm && !nh_size_is_zero(scale); k++) {
        const slong source = k < firm ? linear->system.pivots[k].row : row;
        const nh_size own = linear->conditions.scales[source];
        if (!nh_size_is_zero(own) && !acb_is_zero(self->multiples + k))
            nh_complex_add_multiple(self->row,
                                    nh_complex_of(self->multiples + k, nh_size_div(scale, own)),
                                    sensitivities_of(linear, source), nparams);
    }
    return scale;
}

/* Its slack is the error of its linearization, under a typical change in the offsets. */
static void add_constraint(gathering *self, slong row)
{
    const nh_linearization *linear = self->linear;
    nh_constraints *constraints = &linear->zero->constraints;
    const nh_size scale = combine_sensitivities(self, row);
    /* Sensitivities that vanish with the firm conditions' last step are none. */
    const slong n = linear->chart->nvars;
    const nh_size slope = nh_size_max(nh_length(linear->conditions.slopes + row * n, n),
                                      nh_remaining_curvature(linear, row));
    if (!nh_size_less(nh_size_mul(nh_size_mul(slope, self->unfinished),
                                  linear->chart->equations->family.coarsest),
                      scale))
        return;
    acb_srcptr value = nh_remainder(linear, row, NH_VALUE);
    acb_ptr bend = self->departures + row;
    acb_sub(bend, bend, nh_remainder(linear, row, NH_NOISES), linear->system.prec);
    const double slack = nh_size_value(nh_size_div(nh_least_length(bend, 1), scale));
    const double rounding = nh_size_value(nh_size_div(nh_radius(value, 1), scale));
    if (slack > 1 || rounding > 1 / NH_LEAST_SLACK)
        return; /* it has next to no gradient, and follows from the others */
    self->drowned |= rounding > 0x1p10 * fmax(slack, NH_LEAST_SLACK);
    nh_complex target = nh_complex_dot(self->row, self->offsets, constraints->width);
    nh_complex_addmul(&target, (nh_complex){-1, 0}, nh_complex_of(value, scale));
    self->rows[constraints->count] = row;
    self->scales[constraints->count] = scale;
    nh_constraints_add(constraints, self->row, target, 4 * slack + rounding);
}

static nh_status gather_constraints(gathering *self, acb_ptr step)
{
    nh_linearization *linear = self->linear;
    nh_constraints_clear(&linear->zero->constraints);
    if (linear->firm == linear->conditions.count)
        return NH_OK;
    nh_shortest_step(step, linear, NULL);
    self->unfinished =
        nh_size_add(nh_length(step, linear->chart->nvars), nh_size_2exp(-linear->zero->prec));
    self->unfinished = nh_size_mul(self->unfinished, nh_size_2exp(NH_SLOP_BITS));
    follow_offsets(step, linear, linear->noises);
    NH_TRY(nh_departure(self->departures, linear, step, linear->zero->width));
    nh_reduce_vector(self->departures, linear);
    for (slong r = 0; r < linear->conditions.count; r++) {
        if (linear->system.rows[r].pivot < 0)
            add_constraint(self, r);
        NH_TRY(nh_env_check(linear->chart->env));
    }
    return NH_OK;
}

/* A Gauss-Newton step on the backward error, in the coordinates that no firm condition fixes. They
 * are taken in turn, since their scales differ vastly, and damped to stay within `reach`. Returns
 * the new length. */
static double reduce_by_moving(acb_ptr step, const gathering *self, nh_size reach)
{
    const nh_linearization *linear = self->linear;
    const nh_constraints *constraints = &linear->zero->constraints;
    const slong count = constraints->count, n = linear->chart->nvars;
    nh_complex *rest = NH_NEW(nh_complex, 2 * count), *column = rest + count;
    memcpy(rest, constraints->targets, (size_t)count * sizeof *rest);
    nh_constraints_whiten(rest, constraints);
    _acb_vec_zero(step, linear->zero->width);
    for (slong i = 0; i < n; i++) {
        if (linear->system.column_pivots[i] >= 0)
            continue;
        for (slong k = 0; k < count; k++)
            column[k] = nh_complex_of(nh_entry(&linear->system, self->rows[k], i),
                                      nh_size_div(self->scales[k], reach));
        nh_constraints_whiten(column, constraints);
        const double damping = nh_complex_length(rest, count),
                     length = nh_complex_length(column, count);
        if (!(length < 1e150))
            continue;
        nh_complex move = {0, 0};
        const double weight = 1 / (length * length + damping * damping);
        for (slong k = 0; k < count; k++)
            nh_complex_addmul(&move, (nh_complex){column[k].re * weight, -column[k].im * weight},
                              rest[k]);
        nh_complex_add_multiple(rest, (nh_complex){-move.re, -move.im}, column, count);
        nh_complex_get_acb(step + i, move, reach);
        nh_ball_lu_right(self->multiples, &linear->system, linear->firm, i);
        for (slong k = 0; k < linear->firm; k++)
            acb_addmul(step + linear->system.pivots[k].column, self->multiples + k, step + i,
                       linear->system.prec);
    }
    const double length = nh_complex_length(rest, count);
    nh_free(rest);
    return length;
}

static nh_offsets_step take_step(gathering *self, acb_ptr step, nh_size reach)
{
    nh_linearization *linear = self->linear;
    nh_zero *zero = linear->zero;
    const slong nparams = linear->chart->nparams;
    if (self->drowned)
        return NH_OFFSETS_DROWNED;
    const double length = nh_constraints_solve(self->row, &zero->constraints, NULL);
    zero->misfit = length / (1 + sqrt(zero->constraints.rank));
    if (zero->misfit > NH_LIKELY_MISFIT && isfinite(length) &&
        reduce_by_moving(step, self, reach) < length / 2) {
        nh_chart_move(zero->position, linear->chart, step, linear->chart->nvars, zero->prec);
        return NH_OFFSETS_MOVED;
    }
    if (zero->misfit > NH_POSSIBLE_MISFIT)
        return NH_OFFSETS_TOO_FAR;
    nh_complex_add_multiple(self->row, (nh_complex){-1, 0}, self->offsets, nparams);
    const double change = nh_complex_length(self->row, nparams);
    follow_offsets(step, linear, self->row);
    nh_chart_move(zero->position, linear->chart, step, zero->width, zero->prec);
    return change <= RESTING_STEP ? NH_OFFSETS_REST : NH_OFFSETS_MOVED;
}

nh_status nh_step_offsets(nh_offsets_step *outcome, nh_linearization *linear, nh_size reach)
{
    const slong count = linear->conditions.count, nparams = linear->chart->nparams;
    const slong width = linear->zero->width, room = 2 * count + 1 + width;
    gathering self = {linear, NH_NEW(nh_complex, 2 * nparams), .rows = NH_NEW(slong, count),
                      .scales = NH_NEW(nh_size, count), .departures = _acb_vec_init(room)};
    self.row = self.offsets + nparams;
    self.multiples = self.departures + count;
    acb_ptr step = self.multiples + count + 1;
    for (slong k = 0; k < nparams; k++)
        self.offsets[k] =
            nh_complex_of(linear->zero->position + linear->chart->nvars + k, NH_SIZE_ONE);
    const nh_status status = gather_constraints(&self, step);
    if (status == NH_OK)
        *outcome = take_step(&self, step, reach);
    _acb_vec_clear(self.departures, room);
    nh_free(self.offsets);
    nh_free(self.rows);
    nh_free(self.scales);
    return status;
}

/* The row that blurs the point least, if by less than `reach`; or -1. */
static slong sharpest_row(slong *column, const nh_linearization *linear, nh_size reach)
{
    slong best = -1;
    for (slong r = 0, steepest = 0; r < linear->conditions.count; r++) {
        const nh_size slope = linear->system.rows[r].pivot < 0
                                  ? nh_remaining_slope(linear, r, &steepest)
                                  : NH_SIZE_ZERO;
        const nh_size blur = nh_size_div(nh_remaining_noise(linear, r), slope);
        if (!nh_size_is_zero(slope) && nh_size_less(blur, reach)) {
            reach = blur;
            best = r;
            *column = steepest;
        }
    }
    return best;
}

static void measure_play(nh_linearization *linear, nh_size reach)
{
    nh_zero *zero = linear->zero;
    const slong n = linear->chart->nvars, count = linear->conditions.count;
    if (!zero->plays)
        zero->plays = _acb_vec_init(NH_SAMPLES * zero->width);
    for (slong row = 0, column = 0; (row = sharpest_row(&column, linear, reach)) >= 0;)
        if (!nh_ball_lu_pivot(&linear->system, row, column, 0))
            break;
    zero->loose = linear->system.rank < n;
    zero->play = NH_SIZE_ZERO;
    acb_ptr noises = _acb_vec_init(count + 1);
    for (slong k = 0; k < NH_SAMPLES; k++) {
        for (slong p = linear->firm; p < linear->system.rank; p++) {
            const slong row = linear->system.pivots[p].row;
            acb_get_mid(noises + row, nh_remainder(linear, row, NH_NOISES + k));
        }
        nh_shortest_step(zero->plays + k * zero->width, linear, noises);
        zero->play = nh_size_max(zero->play, nh_length(zero->plays + k * zero->width, n));
    }
    _acb_vec_clear(noises, count + 1);
}

void nh_measure_blur(nh_linearization *linear, nh_size reach)
{
    nh_zero *zero = linear->zero;
    const slong n = linear->chart->nvars, nparams = linear->chart->nparams;
    if (!zero->wobbles)
        zero->wobbles = _acb_vec_init(NH_SAMPLES * zero->width);
    zero->blur = NH_SIZE_ZERO;
    nh_complex *change = NH_NEW(nh_complex, nparams);
    for (slong k = 0; k < NH_SAMPLES; k++) {
        memcpy(change, linear->noises + k * nparams, (size_t)nparams * sizeof *change);
        nh_constraints_project(change, &zero->constraints);
        follow_offsets(zero->wobbles + k * zero->width, linear, change);
        zero->blur = nh_size_max(zero->blur, nh_length(zero->wobbles + k * zero->width, n));
    }
    nh_free(change);
    measure_play(linear, reach);
}
