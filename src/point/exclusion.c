/* No zero lies in a polydisc where some combination of the equations stays clear of zero. The
 * combinations tried are the equations, and those that elimination on the Jacobian makes. */
#include "point/ball_lu.h"
#include "point/krawczyk.h"

enum { RADIUS_STEP_BITS = 3 };

typedef struct {
    nh_chart *chart;
    acb_ptr position, box;
    slong prec;
    double noise;
    nh_taylor centre;
    nh_ball_lu jacobian;
    acb_ptr weights, multiples;
} exclusion;

static void eliminate(exclusion *self)
{
    nh_ball_lu *jacobian = &self->jacobian;
    const nh_chart *chart = self->chart;
    nh_ball_lu_init(jacobian, &self->chart->dot, self->prec);
    nh_ball_lu_grow(jacobian, chart->count, chart->nvars);
    for (slong k = 0; k < chart->count * chart->nvars; k++) {
        const slong j = k / chart->nvars, i = k % chart->nvars;
        acb_get_mid(nh_entry(jacobian, j, i), nh_taylor_slope(&self->centre, j, i, 0));
        acb_mul_2exp_si(nh_entry(jacobian, j, i), nh_entry(jacobian, j, i), chart->units[i]);
    }
    for (slong best = 0; best >= 0;) {
        nh_size largest = NH_SIZE_ZERO;
        best = -1;
        for (slong k = 0; k < chart->count * chart->nvars; k++) {
            const slong j = k / chart->nvars, i = k % chart->nvars;
            if (jacobian->rows[j].pivot >= 0 || jacobian->column_pivots[i] >= 0)
                continue;
            const nh_size size = nh_least_length(nh_entry(jacobian, j, i), 1);
            best = nh_size_less(largest, size) ? k : best;
            largest = nh_size_max(largest, size);
        }
        if (best >= 0 && !nh_ball_lu_pivot(jacobian, best / chart->nvars, best % chart->nvars, 0))
            best = -1;
    }
}

/* By the mean value theorem, for the present weights. */
static bool stays_clear(exclusion *self, const nh_taylor *wide)
{
    nh_chart *chart = self->chart;
    acb_t value, slope, offset;
    acb_init(value);
    acb_init(slope);
    acb_init(offset);
    for (slong i = -1; i < chart->nvars; i++) {
        for (slong j = 0; j < chart->count; j++)
            nh_dot_add(&chart->dot, self->weights + j,
                       i < 0 ? nh_taylor_equation(&self->centre, j, 0)
                             : nh_taylor_slope(wide, j, i, 0),
                       false);
        nh_dot_end(i < 0 ? value : slope, &chart->dot, self->prec);
        if (i >= 0) {
            acb_sub(offset, self->box + i, self->position + i, self->prec);
            acb_addmul(value, slope, offset, self->prec);
        }
    }
    const bool clear = !acb_contains_zero(value);
    acb_clear(value);
    acb_clear(slope);
    acb_clear(offset);
    return clear;
}

/* An equation; or what elimination leaves of it, which for a pivot's is a row of the inverse. */
static void set_weights(exclusion *self, slong row, bool reduced)
{
    const nh_ball_lu *jacobian = &self->jacobian;
    const slong pivot = jacobian->rows[row].pivot;
    _acb_vec_zero(self->weights, self->chart->count);
    acb_one(self->weights + row);
    if (!reduced)
        return;
    if (pivot < 0) {
        nh_ball_lu_left(self->multiples, jacobian, jacobian->rank, row);
    } else {
        _acb_vec_zero(self->multiples, jacobian->rank);
        acb_one(self->multiples + pivot);
        nh_ball_lu_divide(self->multiples, jacobian, jacobian->rank, NH_BY_U_TRANSPOSED);
        nh_ball_lu_divide(self->multiples, jacobian, jacobian->rank, NH_BY_L_TRANSPOSED);
    }
    for (slong k = 0; k < jacobian->rank; k++)
        acb_get_mid(self->weights + jacobian->pivots[k].row, self->multiples + k);
}

static nh_status has_clear_equation(bool *clear, nh_chart *chart, acb_srcptr box, slong prec)
{
    nh_taylor taylor;
    const nh_status status = nh_taylor_init(&taylor, chart, box, NH_STAGE_VALUES, prec);
    for (slong j = 0; status == NH_OK && j < chart->count; j++)
        *clear |= !acb_contains_zero(nh_taylor_equation(&taylor, j, 0));
    nh_taylor_clear(&taylor);
    return status;
}

/* Of more equations than variables, some may have one zero, at which another does not vanish. */
static nh_status misses_only_zero(bool *clear, exclusion *self, nh_size radius)
{
    nh_chart *chart = self->chart;
    const slong n = chart->nvars;
    if (self->jacobian.rank < n || chart->count == n)
        return NH_OK;
    nh_square square;
    nh_square_init(&square, chart, n, self->position, self->prec);
    for (slong k = 0; k < n; k++)
        square.rows[k] = self->jacobian.pivots[k].row;
    nh_enclosure enclosure = {.balls = self->box};
    bool converged = false;
    nh_status status = nh_square_refine(&converged, &square, radius);
    const nh_size moved = nh_chart_distance(chart, square.position, self->position);
    if (status == NH_OK && converged)
        status = nh_krawczyk(&enclosure, &square, nh_size_scale(nh_size_add(radius, moved), 2), 1);
    if (status == NH_OK && enclosure.proved && chart->nparams == 0)
        status = has_clear_equation(clear, chart, self->box, self->prec);
    nh_square_clear(&square);
    return status;
}

static nh_status try_radius(bool *clear, exclusion *self, nh_size radius)
{
    nh_widen_position(self->box, self->chart, self->position, radius, self->noise);
    nh_taylor wide;
    const nh_status status =
        nh_taylor_init(&wide, self->chart, self->box, NH_STAGE_SLOPES, self->prec);
    for (slong k = 0; status == NH_OK && !*clear && k < 2 * self->chart->count; k++) {
        set_weights(self, k / 2, k % 2);
        *clear =
            !acb_contains_zero(nh_taylor_equation(&wide, k / 2, 0)) || stays_clear(self, &wide);
    }
    nh_taylor_clear(&wide);
    return status == NH_OK && !*clear ? misses_only_zero(clear, self, radius) : status;
}

nh_status nh_exclude(nh_size *radius, nh_chart *chart, acb_srcptr point, nh_size reach,
                     nh_size least, double noise)
{
    const slong width = nh_chart_width(chart), room = 2 * width + 2 * chart->count;
    exclusion self = {chart, _acb_vec_init(room), .prec = 4 * chart->prec, .noise = noise};
    self.box = self.position + width;
    self.weights = self.box + width;
    self.multiples = self.weights + chart->count;
    _acb_vec_set(self.position, point, chart->nvars);
    nh_widen_position(self.box, chart, self.position, NH_SIZE_ZERO, noise);
    nh_status status = nh_taylor_init(&self.centre, chart, self.box, NH_STAGE_SLOPES, self.prec);
    if (status == NH_OK)
        eliminate(&self);
    bool clear = false;
    for (*radius = reach; status == NH_OK && !nh_size_less(*radius, least);
         *radius = nh_size_mul(*radius, nh_size_2exp(-RADIUS_STEP_BITS))) {
        status = try_radius(&clear, &self, *radius);
        if (clear)
            break;
    }
    *radius = clear ? *radius : NH_SIZE_ZERO;
    nh_ball_lu_clear(&self.jacobian);
    nh_taylor_clear(&self.centre);
    _acb_vec_clear(self.position, room);
    return status;
}
