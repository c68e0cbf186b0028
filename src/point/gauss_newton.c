/* Newton's method meets the firm conditions. If others are then unmet, one longer step, a stride,
 * is made for them, times the order to which they vanish, and the firm ones are met again. What is
 * left within its noise is for the parameters. */
#include "point/gauss_newton.h"

#include "point/backward_error.h"

enum {
    MOST_STEPS = 600,
    MOST_ORDER = 4096,
    MOST_JOINT_ORDER = 32, /* on average; one over the distance is more, once that is small */
    MOST_IDLE_STEPS = 12,  /* that do not halve the shortest of their kind */
    CLEAR_BITS = 24,       /* of a value whose order of vanishing is to be measured */
    ORDER_BITS = 4,        /* of an order, to tell it from its neighbours */
    NOISY_BITS = 12,       /* a value within this of its noise is left to the parameters */
    COMPANION_BITS = 6 /* a condition that vanishes so much farther off is left out of a stride */
};

#define WHOLE_ERROR                                                                                \
    0x1p-6 /* about the distance to the zero, at the farthest that one is sought                   \
            */

typedef struct {
    nh_size shortest;
    slong idle;
} progress;

static bool has_stalled(progress *self, nh_size length)
{
    const bool shorter = nh_size_less(nh_size_scale(length, 2), self->shortest);
    self->shortest = shorter ? length : self->shortest;
    self->idle = shorter ? 0 : self->idle + 1;
    return self->idle > MOST_IDLE_STEPS;
}

typedef struct {
    nh_chart *chart;
    nh_zero *zero;
    const nh_fit_limits *limits;
    nh_linearization linear;
    acb_ptr step, vector;
    bool over;
    nh_fit fit;
    progress firm, strides;
    slong stride_count, offset_steps;

    /* The last stride, if it was for a multiple zero. */
    acb_ptr jump;
    slong jump_row;
    nh_size jump_value;
    double jump_order;
} refinement;

static void end(refinement *self, nh_fit fit)
{
    self->over = true;
    self->fit = fit;
}

static void move(refinement *self)
{
    nh_chart_move(self->zero->position, self->chart, self->step, self->chart->nvars,
                  self->zero->prec);
    if (nh_size_less(nh_size_scale(self->limits->reach, 2),
                     nh_chart_distance(self->chart, self->zero->position, self->limits->origin)))
        end(self, NH_FIT_STRAYED);
    const nh_known_zero *known = self->limits->avoid;
    if (known &&
        (self->chart->dot.work > known->work ||
         nh_size_less(nh_chart_distance(self->chart, self->zero->position, known->position),
                      known->radius)))
        end(self, NH_FIT_STRAYED);
}

static void raise_precision(refinement *self, slong wanted)
{
    nh_zero *zero = self->zero;
    const slong most =
        FLINT_MAX(self->chart->env->options->max_prec, 4 * zero->order * self->limits->bits);
    if (zero->prec >= most)
        end(self, NH_FIT_LOST);
    zero->prec = FLINT_MIN(2 * zero->prec, (wanted + FLINT_BITS - 1) / FLINT_BITS * FLINT_BITS);
    self->firm = (progress){NH_SIZE_INFINITE, 0};
}

static bool firm_conditions_hold(const refinement *self)
{
    const nh_linearization *linear = &self->linear;
    /* With noise it is enough that the square of the step is nothing. */
    if (self->chart->nparams > 0 && nh_size_less(nh_length(self->step, self->chart->nvars),
                                                 nh_size_2exp(-self->zero->prec / 2)))
        return true;
    for (slong k = 0; k < linear->firm; k++)
        if (!acb_contains_zero(nh_remainder(linear, linear->system.pivots[k].row, NH_VALUE)))
            return false;
    return true;
}

/* Zero if the condition is met as far as this precision can take it, or is near enough for the
 * parameters. */
static nh_size unmet_value(const nh_linearization *linear, slong row)
{
    if (linear->chart->nparams == 0 &&
        acb_rel_accuracy_bits(nh_remainder(linear, row, NH_VALUE)) < CLEAR_BITS)
        return NH_SIZE_ZERO;
    const nh_size value = nh_least_length(nh_remainder(linear, row, NH_VALUE), 1);
    nh_size noise = nh_remaining_noise(linear, row);
    /* The square of the step that the firm conditions may have left. */
    if (linear->chart->nparams > 0)
        noise = nh_size_max(noise, nh_size_mul(nh_remaining_curvature(linear, row),
                                               nh_size_2exp(-linear->zero->prec)));
    noise = nh_size_mul(noise, nh_size_2exp(NOISY_BITS));
    return linear->system.rows[row].pivot < 0 && nh_size_less(noise, value) ? value : NH_SIZE_ZERO;
}

/* The unmet condition that is most nearly firm, of those that vanish within `limit`; or -1.
 * *farthest is a distance within which some one of them does not vanish, or zero if all are met. */
static slong next_unmet_row(nh_size *farthest, const nh_linearization *linear, nh_size limit)
{
    slong best = -1;
    nh_size firmest = NH_SIZE_ZERO;
    *farthest = NH_SIZE_ZERO;
    for (slong r = 0, column = 0; r < linear->system.nrows; r++) {
        const nh_size value = unmet_value(linear, r);
        if (nh_size_is_zero(value))
            continue;
        const nh_size slope = nh_remaining_slope(linear, r, &column);
        const nh_size firmness = nh_size_div(slope, nh_remaining_curvature(linear, r));
        *farthest = nh_size_max(*farthest, nh_size_div(value, nh_greatest_slope(linear, r)));
        if (nh_size_less(nh_size_div(value, slope), limit) && nh_size_less(firmest, firmness)) {
            firmest = firmness;
            best = r;
        }
    }
    return best;
}

/* A jump for a multiple zero may end in the middle of a cluster, where Newton's method is helpless.
 * The value there tells the cluster's radius, and a random point at that radius leads to a member.
 */
static bool back_off(refinement *self)
{
    const nh_linearization *linear = &self->linear;
    const slong n = self->chart->nvars, row = self->jump_row;
    self->jump_row = -1;
    if (row < 0 || nh_size_is_zero(unmet_value(linear, row)))
        return false;
    slong column = 0;
    const nh_size value = unmet_value(linear, row);
    const nh_size share = nh_size_pow(nh_size_div(value, self->jump_value), 1 / self->jump_order);
    const nh_size distance = nh_size_div(value, nh_remaining_slope(linear, row, &column));
    if (!nh_size_less(nh_size_scale(nh_size_mul(share, nh_length(self->jump, n)), 4), distance) ||
        !nh_size_less(share, NH_SIZE_ONE))
        return false;
    nh_random_phase(self->vector, &self->chart->seed, share);
    _acb_vec_scalar_mul(self->step, self->jump, n, self->vector, self->zero->prec);
    self->zero->stride = nh_length(self->step, n);
    self->zero->radius = nh_size_scale(self->zero->stride, 0.25);
    move(self);
    return true;
}

/* The reduced conditions' departure from linear, under a step that is shortened by `bits`. */
static nh_status bend(acb_ptr result, refinement *self, acb_srcptr step, slong bits)
{
    _acb_vec_scalar_mul_2exp_si(self->jump, step, self->chart->nvars, -bits);
    NH_TRY(nh_departure(result, &self->linear, self->jump, self->chart->nvars));
    nh_reduce_vector(result, &self->linear);
    return NH_OK;
}

/* The derivative of Newton's step, in the basis of its parts, one for each of the stride's pivots.
 * Its eigenvalues are one over the orders to which the conditions vanish. */
static nh_status differentiate_step(acb_mat_t derivative, refinement *self)
{
    const nh_linearization *linear = &self->linear;
    const nh_ball_lu *system = &linear->system;
    const struct nh_matrix_pivot *pivots = system->pivots + linear->firm;
    const slong n = self->chart->nvars, count = system->nrows, size = acb_mat_nrows(derivative);
    const slong prec = system->prec;
    slong bits = prec / 3;
    for (slong j = 0; j < size; j++)
        bits = FLINT_MIN(bits,
                         acb_rel_accuracy_bits(nh_remainder(linear, pivots[j].row, NH_VALUE)) / 3);
    acb_ptr part = _acb_vec_init(2 * n + 2 * count), sum = part + n, plus = sum + n,
            minus = plus + count;
    nh_status status = NH_OK;
    for (slong j = 0; j < size && status == NH_OK; j++) {
        _acb_vec_zero(plus, count);
        acb_set(plus + pivots[j].row, nh_remainder(linear, pivots[j].row, NH_VALUE));
        nh_shortest_step(part, linear, plus);
        _acb_vec_add(sum, self->step, part, n, prec);
        status = bend(plus, self, sum, bits);
        _acb_vec_sub(sum, self->step, part, n, prec);
        if (status == NH_OK && size > 1)
            status = bend(minus, self, sum, bits);
        for (slong i = 0; i < size; i++) {
            acb_ptr entry = acb_mat_entry(derivative, i, j);
            acb_sub(entry, minus + pivots[i].row, plus + pivots[i].row, prec);
            acb_div(entry, entry, nh_remainder(linear, pivots[i].row, NH_VALUE), prec);
            acb_mul_2exp_si(entry, entry, 2 * bits - 1);
            acb_add_ui(entry, entry, i == j, prec);
        }
    }
    _acb_vec_clear(part, 2 * n + 2 * count);
    return status;
}

/* Whether the eigenvalues may be whole numbers from 1 up: the characteristic polynomial's
 * coefficients must be near to such, with alternating signs. */
static bool are_whole_orders(const acb_mat_t orders, slong prec)
{
    const slong size = acb_mat_nrows(orders);
    acb_ptr coefficients = _acb_vec_init(size + 1);
    _acb_mat_charpoly(coefficients, orders, prec);
    bool whole = true;
    for (slong k = 1; k <= size; k++) {
        const nh_complex c = nh_complex_of(coefficients + size - k, NH_SIZE_ONE);
        whole &= hypot(c.re - round(c.re), c.im) < WHOLE_ERROR * fabs(c.re) &&
                 (k % 2 ? -c.re : c.re) > 0.5 &&
                 fabs(c.re) < pow(MOST_JOINT_ORDER * (double)size, (double)k);
    }
    _acb_vec_clear(coefficients, size + 1);
    return whole;
}

/* Sets `vector` to the multiples of the values that Newton's method on Newton's step would cancel,
 * which in one variable is Schroeder's method. They are 1 unless the orders are plausible.
 * Gradients that only seem to be independent make an order infinite. */
static nh_status multiply_by_orders(bool *independent, refinement *self)
{
    const nh_linearization *linear = &self->linear;
    const nh_ball_lu *system = &linear->system;
    const slong size = system->rank - linear->firm, prec = system->prec;
    for (slong r = 0; r < system->nrows; r++)
        acb_set(self->vector + r, nh_remainder(linear, r, NH_VALUE));
    acb_mat_t orders;
    acb_t sum;
    acb_mat_init(orders, size, size);
    acb_init(sum);
    const nh_status status = differentiate_step(orders, self);
    const bool regular = status == NH_OK && acb_mat_inv(orders, orders, prec);
    acb_mat_trace(sum, orders, prec);
    const nh_complex total = nh_complex_of(sum, NH_SIZE_ONE);
    *independent = regular && acb_rel_accuracy_bits(sum) >= ORDER_BITS &&
                   fabs(total.im) <= total.re / 2 && total.re <= MOST_ORDER &&
                   (size == 1 || are_whole_orders(orders, prec));
    /* At least one order is nearer to 2 than to 1. */
    if (*independent && total.re >= (double)size + 0.5) {
        self->jump_row = system->pivots[linear->firm].row;
        self->jump_value = nh_length(self->vector + self->jump_row, 1);
        self->jump_order = total.re / (double)size;
        self->zero->order = FLINT_MAX(self->zero->order, lround(total.re) - size + 1);
        for (slong i = 0; i < size; i++) {
            acb_zero(sum);
            for (slong j = 0; j < size; j++)
                acb_add(sum, sum, acb_mat_entry(orders, i, j), prec);
            /* A lone order that is plainly a whole number is taken to be one. */
            if (size == 1 && hypot(total.re - round(total.re), total.im) < WHOLE_ERROR)
                acb_set_si(sum, lround(total.re));
            acb_ptr value = self->vector + system->pivots[linear->firm + i].row;
            acb_mul(value, value, sum, prec);
        }
    }
    acb_mat_clear(orders);
    acb_clear(sum);
    return status;
}

static void set_tangents(refinement *self)
{
    nh_zero *zero = self->zero;
    const slong n = self->chart->nvars;
    if (!zero->tangents)
        zero->tangents = _acb_vec_init(NH_SAMPLES * zero->width);
    for (slong k = 0; k < NH_SAMPLES; k++) {
        acb_ptr tangent = zero->tangents + k * zero->width;
        nh_chart_random_step(tangent, self->chart, nh_size_of(sqrt((double)n)));
        nh_keep_tangent_part(tangent, &self->linear);
    }
}

/* Pivots on `row`, and then on other unmet conditions up to `most` in all. */
static nh_status take_unmet_conditions(refinement *self, slong row, slong most)
{
    nh_linearization *linear = &self->linear;
    slong column = 0;
    nh_size limit = nh_size_div(unmet_value(linear, row), nh_remaining_slope(linear, row, &column));
    nh_size farthest;
    next_unmet_row(&farthest, linear, limit);
    limit = nh_size_max(nh_size_max(limit, farthest), self->zero->stride);
    limit = nh_size_mul(limit, nh_size_2exp(COMPANION_BITS));
    limit = nh_size_min(limit, self->limits->reach);
    for (; row >= 0 && most-- > 0; row = next_unmet_row(&farthest, linear, limit)) {
        nh_remaining_slope(linear, row, &column);
        if (!nh_ball_lu_pivot(&linear->system, row, column, 0))
            return NH_RETRY;
    }
    nh_shortest_step(self->step, linear, NULL);
    return NH_OK;
}

/* Makes the step Newton's for the condition over the known zero's factor, as Maehly did. */
static void divide_out(refinement *self, const nh_known_zero *known)
{
    const slong n = self->chart->nvars, prec = self->zero->prec;
    slong longest = 0;
    for (slong i = 1; i < n; i++)
        if (nh_size_less(nh_length(self->step + longest, 1), nh_length(self->step + i, 1)))
            longest = i;
    acb_ptr factor = self->vector;
    acb_sub(factor, self->zero->position + longest, known->position + longest, prec);
    acb_mul_2exp_si(factor, factor, -self->chart->units[longest]);
    acb_div(factor, self->step + longest, factor, prec);
    acb_mul_si(factor, factor, known->order, prec);
    acb_add_ui(factor, factor, 1, prec);
    _acb_vec_scalar_div(self->jump, self->step, n, factor, prec);
    self->jump_row = -1;
}

static nh_status stride(refinement *self, slong row)
{
    nh_linearization *linear = &self->linear;
    nh_zero *zero = self->zero;
    const slong n = self->chart->nvars;
    for (slong most = n;;) {
        bool independent = false;
        NH_TRY(take_unmet_conditions(self, row, most));
        NH_TRY(multiply_by_orders(&independent, self));
        most = linear->system.rank - linear->firm - 1;
        if (independent || most == 0)
            break;
        NH_TRY(nh_take_firm_conditions(linear, self->limits->horizon));
        if (linear->system.rows[row].pivot >= 0)
            return NH_RETRY;
    }
    const nh_size plain = nh_length(self->step, n);
    if (linear->firm != zero->firm)
        zero->codimension = zero->firm = linear->firm;
    if (self->jump_row >= 0 && linear->system.rank >= zero->codimension) {
        zero->codimension = linear->system.rank;
        set_tangents(self);
    }
    nh_shortest_step(self->jump, linear, self->vector);
    const nh_known_zero *known = self->limits->avoid;
    if (known && known->order > 0 && zero->decisions.degree == 0)
        divide_out(self, known);
    if (nh_size_less(nh_length(self->jump, n), nh_size_scale(self->limits->reach, 2)))
        _acb_vec_set(self->step, self->jump, n);
    else
        self->jump_row = -1;
    zero->stride = nh_length(self->step, n);
    zero->radius = nh_size_min(zero->radius, plain);
    self->firm = (progress){NH_SIZE_INFINITE, 0};
    self->stride_count++;
    move(self);
    if (!self->over && has_stalled(&self->strides, plain))
        end(self, NH_FIT_LOST);
    return NH_OK;
}

static void accept(refinement *self, slong accuracy)
{
    nh_zero *zero = self->zero;
    zero->accuracy = FLINT_MAX(accuracy, 1);
    if (zero->codimension == zero->firm || self->chart->nparams > 0)
        set_tangents(self);
    if (self->chart->nparams > 0)
        nh_measure_blur(&self->linear, self->limits->horizon);
    const nh_size distance = nh_chart_distance(self->chart, zero->position, self->limits->origin);
    end(self, nh_size_less(self->limits->reach, distance) ? NH_FIT_STRAYED : NH_FIT_HOLDS);
}

static nh_status step_offsets(refinement *self, slong accuracy)
{
    nh_offsets_step outcome = NH_OFFSETS_REST;
    NH_TRY(nh_step_offsets(&outcome, &self->linear, self->limits->reach));
    self->firm = (progress){NH_SIZE_INFINITE, 0};
    if (outcome == NH_OFFSETS_REST)
        accept(self, accuracy);
    else if (outcome == NH_OFFSETS_TOO_FAR)
        end(self, NH_FIT_REFUTED);
    else if (++self->offset_steps > 2L * MOST_IDLE_STEPS)
        end(self, NH_FIT_LOST);
    else if (outcome == NH_OFFSETS_DROWNED)
        raise_precision(self, 2 * self->zero->prec);
    return NH_OK;
}

/* No condition is unmet at this precision. */
static nh_status conclude(refinement *self)
{
    nh_zero *zero = self->zero;
    const nh_linearization *linear = &self->linear;
    const slong n = self->chart->nvars;
    /* Strides that left other conditions firm were only the way here. */
    if (linear->firm != zero->firm)
        zero->codimension = zero->firm = linear->firm;
    if (zero->codimension == zero->firm)
        zero->order = 1;
    const nh_size error =
        nh_size_add(nh_step_error(linear), nh_size_2exp(NH_SLOP_BITS - zero->prec));
    /* A value that vanishes to order m fixes an m-th of the bits, and its constant may take some.
     */
    const slong cost = zero->order > 1 ? zero->order + 1 : 1;
    const slong accuracy = (-nh_size_exponent(error) - 2) / cost;
    if (self->chart->nparams > 0)
        return step_offsets(self, accuracy);
    slong wanted = zero->prec + (self->limits->bits - accuracy) * cost;
    if (zero->codimension < n && linear->firm < linear->conditions.count)
        wanted = FLINT_MAX(wanted, self->limits->hidden_bits);
    if (wanted > zero->prec)
        raise_precision(self, wanted + NH_SLOP_BITS);
    else
        accept(self, accuracy);
    return NH_OK;
}

/* The radius grows until it holds the step of the conditions that are firm in it. */
static nh_status find_firm_step(refinement *self)
{
    nh_zero *zero = self->zero;
    const nh_size reach = self->limits->reach;
    for (;;) {
        NH_TRY(nh_take_firm_conditions(&self->linear, self->limits->horizon));
        nh_shortest_step(self->step, &self->linear, NULL);
        const nh_size length = nh_least_length(self->step, self->chart->nvars);
        if (!nh_size_less(self->linear.radius, length) || !nh_size_less(zero->radius, reach))
            return NH_OK;
        zero->radius = nh_size_min(nh_size_scale(length, 2), reach);
    }
}

static nh_status iterate(refinement *self)
{
    NH_TRY(nh_linearize(&self->linear));
    NH_TRY(find_firm_step(self));
    if (!firm_conditions_hold(self)) {
        move(self);
        if (!self->over && has_stalled(&self->firm, nh_length(self->step, self->chart->nvars)))
            end(self, NH_FIT_LOST);
        return NH_OK;
    }
    nh_size farthest;
    const nh_size reach = nh_size_scale(self->limits->reach, 2);
    const slong row = next_unmet_row(&farthest, &self->linear, reach);
    /* A value may be clear where its gradient is lost in rounding. */
    if (nh_size_is_zero(farthest) || (row < 0 && self->chart->nparams == 0 &&
                                      nh_size_less(farthest, nh_size_2exp(-self->limits->bits))))
        return conclude(self);
    if (row < 0 ? nh_size_less(farthest, nh_size_scale(reach, 0.25))
                : acb_rel_accuracy_bits(nh_remainder(&self->linear, row, NH_VALUE)) < CLEAR_BITS)
        raise_precision(self, 2 * self->zero->prec);
    else if (back_off(self))
        self->stride_count++;
    else if (row < 0 || nh_size_less(nh_size_scale(reach, 4), farthest))
        end(self, NH_FIT_REFUTED);
    else if (self->stride_count >= self->limits->strides)
        end(self, NH_FIT_SLOW);
    else
        return stride(self, row);
    return NH_OK;
}

nh_status nh_gauss_newton(nh_fit *fit, nh_zero *zero, nh_chart *chart, const nh_fit_limits *limits)
{
    const slong n = chart->nvars, room = 2 * n + chart->count + zero->decisions.conditions + 1;
    refinement self = {chart,
                       zero,
                       limits,
                       .step = _acb_vec_init(room),
                       .fit = NH_FIT_LOST,
                       .firm = {NH_SIZE_INFINITE, 0},
                       .strides = {NH_SIZE_INFINITE, 0},
                       .jump_row = -1};
    self.jump = self.step + n;
    self.vector = self.jump + n;
    nh_linearization_init(&self.linear, chart, zero);
    zero->accuracy = 0;
    nh_status status = NH_OK;
    slong steps = 0;
    for (; steps < MOST_STEPS && !self.over && status == NH_OK; steps++)
        status = iterate(&self);
    static const char *const words[] = {"they hold", "slow", "refuted", "out of reach", "lost"};
    nh_trace(chart->env,
             "point: %ld conditions to degree %ld, %ld firm, %ld steps, %ld bits, misfit %.1g: %s",
             chart->count + zero->decisions.conditions, zero->decisions.degree, self.linear.firm,
             steps, zero->prec, zero->misfit, words[self.fit]);
    *fit = self.fit;
    nh_linearization_clear(&self.linear);
    _acb_vec_clear(self.step, room);
    return status == NH_RETRY ? NH_OK : status;
}

nh_status nh_sharpen(nh_zero *zero, nh_chart *chart, slong bits)
{
    if (zero->accuracy >= bits || (chart->nparams > 0 && zero->wobbles))
        return NH_OK;
    acb_ptr origin = _acb_vec_init(zero->width);
    _acb_vec_set(origin, zero->position, zero->width);
    const slong accuracy = zero->accuracy;
    const nh_size reach = chart->nparams > 0 ? NH_SIZE_ONE : nh_size_2exp(-accuracy / 2);
    nh_fit fit = NH_FIT_LOST;
    nh_status status = nh_gauss_newton(
        &fit, zero, chart, &(nh_fit_limits){origin, reach, NH_SIZE_ONE, bits, 0, MOST_STEPS, NULL});
    if (status == NH_OK && fit != NH_FIT_HOLDS)
        status =
            nh_fail(chart->env, NH_UNDECIDED,
                    "the point seemed to be a zero to %ld bits, but could not be refined further: "
                    "give it to more digits, or exactly",
                    accuracy);
    if (status != NH_OK) {
        _acb_vec_set(zero->position, origin, zero->width);
        zero->accuracy = accuracy;
    }
    _acb_vec_clear(origin, zero->width);
    return status;
}
