#include "point/linearization.h"

/* Of a firm gradient over its change within the radius: Kantorovich's condition, with room for the
 * luck of two samples. */
#define FIRM_RATIO 4.0

enum { BENDS = NH_NOISES - NH_BENDS };

void nh_linearization_init(nh_linearization *linear, nh_chart *chart, nh_zero *zero)
{
    *linear =
        (nh_linearization){chart, zero, .noises = NH_NEW(nh_complex, NH_SAMPLES * chart->nparams)};
    linear->was_firm = NH_NEW(bool, chart->count + zero->decisions.conditions);
    uint64_t seed = 2;
    for (slong k = 0; k < NH_SAMPLES * chart->nparams; k++) {
        const double angle = (double)(nh_random(&seed) >> 40);
        linear->noises[k] = (nh_complex){cos(angle), sin(angle)};
    }
}

static slong count_of(const nh_linearization *linear)
{
    return linear->chart->count + linear->zero->decisions.conditions;
}

void nh_linearization_clear(nh_linearization *linear)
{
    if (linear->bends)
        _acb_vec_clear(linear->bends, BENDS * count_of(linear) + 1);
    nh_conditions_clear(&linear->conditions);
    nh_ball_lu_clear(&linear->system);
    nh_free(linear->noises);
    nh_free(linear->was_firm);
}

nh_status nh_linearize(nh_linearization *linear)
{
    const nh_zero *zero = linear->zero;
    acb_ptr position = _acb_vec_init(zero->width);
    _acb_vec_set(position, zero->position, zero->width);
    for (slong i = 0; i < linear->chart->nvars; i++) {
        const nh_size size =
            nh_size_max(nh_size_2exp(linear->chart->units[i]), nh_length(position + i, 1));
        nh_widen(position + i, nh_size_mul(size, nh_size_2exp(NH_SLOP_BITS - zero->prec)));
    }
    const nh_status status = nh_conditions_evaluate(&linear->conditions, linear->chart,
                                                    &zero->decisions, position, true, zero->prec);
    _acb_vec_clear(position, zero->width);
    return status;
}

nh_status nh_departure(acb_ptr departure, const nh_linearization *linear, acb_srcptr step,
                       slong count)
{
    const nh_zero *zero = linear->zero;
    const nh_conditions *here = &linear->conditions;
    const slong n = linear->chart->nvars;
    acb_ptr position = _acb_vec_init(zero->width + n), middle = position + zero->width;
    _acb_vec_set(position, zero->position, zero->width);
    nh_chart_move(position, linear->chart, step, count, zero->prec);
    for (slong i = 0; i < n; i++)
        acb_get_mid(middle + i, step + i);
    nh_conditions there = {0};
    const nh_status status = nh_conditions_evaluate(&there, linear->chart, &zero->decisions,
                                                    position, false, zero->prec);
    for (slong r = 0; status == NH_OK && r < here->count; r++) {
        acb_sub(departure + r, there.values + r, here->values + r, zero->prec);
        acb_dot(departure + r, departure + r, 1, here->slopes + r * n, 1, middle, 1, n, zero->prec);
    }
    nh_conditions_clear(&there);
    _acb_vec_clear(position, zero->width + n);
    return status;
}

static nh_status measure_bends(nh_linearization *linear)
{
    /* The square of a shorter step would be lost in rounding. */
    const nh_size radius = nh_size_max(linear->zero->radius, nh_size_2exp(-linear->zero->prec / 3));
    if (linear->bends && !nh_size_less(radius, linear->radius) &&
        !nh_size_less(linear->radius, radius))
        return NH_OK;
    const slong n = linear->chart->nvars, count = count_of(linear);
    if (!linear->bends)
        linear->bends = _acb_vec_init(BENDS * count + 1);
    linear->radius = radius;
    acb_ptr step = _acb_vec_init(n);
    nh_status status = NH_OK;
    for (slong k = 0; k < BENDS && status == NH_OK; k++) {
        nh_chart_random_step(step, linear->chart, nh_size_scale(radius, sqrt((double)n)));
        status = nh_departure(linear->bends + k * count, linear, step, n);
    }
    _acb_vec_clear(step, n);
    return status;
}

nh_size nh_remaining_slope(const nh_linearization *linear, slong row, slong *steepest)
{
    nh_size largest = NH_SIZE_ZERO;
    for (slong i = 0; i < linear->chart->nvars; i++) {
        acb_srcptr entry = nh_entry(&linear->system, row, i);
        if (linear->system.column_pivots[i] >= 0 || acb_is_zero(entry))
            continue;
        const nh_size size = nh_least_length(entry, 1);
        if (nh_size_less(largest, size)) {
            largest = size;
            *steepest = i;
        }
    }
    return largest;
}

nh_size nh_greatest_slope(const nh_linearization *linear, slong row)
{
    nh_size largest = NH_SIZE_ZERO;
    for (slong i = 0; i < linear->chart->nvars; i++)
        if (linear->system.column_pivots[i] < 0)
            largest = nh_size_max(largest, nh_length(nh_entry(&linear->system, row, i), 1));
    return largest;
}

nh_size nh_remaining_noise(const nh_linearization *linear, slong row)
{
    return nh_size_scale(nh_length(nh_remainder(linear, row, NH_NOISES), NH_SAMPLES),
                         1 / sqrt(NH_SAMPLES));
}

nh_size nh_remaining_curvature(const nh_linearization *linear, slong row)
{
    return nh_size_div(nh_length(nh_remainder(linear, row, NH_BENDS), BENDS),
                       nh_size_pow(linear->radius, 2));
}

static void fill_system(nh_linearization *linear)
{
    const nh_conditions *conditions = &linear->conditions;
    const slong n = linear->chart->nvars, nparams = linear->chart->nparams;
    nh_ball_lu_clear(&linear->system);
    nh_ball_lu_init(&linear->system, &linear->chart->dot, linear->zero->prec);
    linear->system.midpoints = true;
    nh_ball_lu_grow(&linear->system, conditions->count, n + NH_OTHER_COLUMNS);
    for (slong r = 0; r < conditions->count; r++) {
        _acb_vec_set(nh_entry(&linear->system, r, 0), conditions->slopes + r * n, n);
        acb_set(nh_remainder(linear, r, NH_VALUE), conditions->values + r);
        for (slong k = 0; k < BENDS; k++)
            acb_set(nh_remainder(linear, r, NH_BENDS + k),
                    linear->bends + k * conditions->count + r);
        for (slong k = 0; k < NH_SAMPLES && nparams > 0; k++)
            nh_complex_get_acb(nh_remainder(linear, r, NH_NOISES + k),
                               nh_complex_dot(conditions->sensitivities + r * nparams,
                                              linear->noises + k * nparams, nparams),
                               conditions->scales[r]);
    }
}

/* The firmest; with noise, the firm one that blurs the point least. -1 if none is firm. */
static slong next_firm_row(slong *column, const nh_linearization *linear, nh_size reach)
{
    slong best = -1;
    nh_size least = NH_SIZE_INFINITE;
    for (slong r = 0, steepest = 0; r < linear->system.nrows; r++) {
        if (linear->system.rows[r].pivot >= 0)
            continue;
        const nh_size slope = nh_remaining_slope(linear, r, &steepest);
        if (nh_size_is_zero(slope))
            continue;
        const nh_size blur = nh_size_div(nh_remaining_noise(linear, r), slope);
        const nh_size bend = nh_size_div(nh_remaining_curvature(linear, r), slope);
        const nh_size change = nh_size_mul(bend, nh_size_max(linear->radius, blur));
        nh_size merit =
            nh_size_is_zero(blur) ? nh_size_mul(change, nh_size_2exp(-linear->zero->prec)) : blur;
        if (linear->was_firm[r])
            merit = nh_size_is_zero(blur) ? NH_SIZE_ZERO : nh_size_scale(merit, 1 / FIRM_RATIO);
        if (nh_size_less(change, nh_size_of(1 / FIRM_RATIO)) && nh_size_less(blur, reach) &&
            nh_size_less(merit, least)) {
            least = merit;
            best = r;
            *column = steepest;
        }
    }
    return best;
}

nh_status nh_take_firm_conditions(nh_linearization *linear, nh_size reach)
{
    NH_TRY(measure_bends(linear));
    fill_system(linear);
    slong row = 0, column = 0;
    while ((row = next_firm_row(&column, linear, reach)) >= 0 &&
           nh_ball_lu_pivot(&linear->system, row, column, 0))
        NH_TRY(nh_env_check(linear->chart->env));
    linear->firm = linear->system.rank;
    for (slong r = 0; r < linear->system.nrows; r++)
        linear->was_firm[r] = linear->system.rows[r].pivot >= 0;
    return NH_OK;
}

void nh_reduce_vector(acb_ptr vector, const nh_linearization *linear)
{
    const nh_ball_lu *system = &linear->system;
    for (slong k = 0; k < system->rank + system->nrows; k++) {
        const slong row = k < system->rank ? system->pivots[k].row : k - system->rank;
        if (k >= system->rank && system->rows[row].pivot >= 0)
            continue;
        for (slong p = 0; p < FLINT_MIN(k, system->rank); p++)
            nh_dot_add(system->dot, nh_entry(system, row, system->pivots[p].column),
                       vector + system->pivots[p].row, true);
        nh_dot_accumulate(vector + row, system->dot, system->prec);
    }
}

/* Takes from `vector` its part along `direction`. */
static void remove_part(acb_ptr vector, acb_srcptr direction, slong n, slong prec)
{
    acb_ptr conjugate = _acb_vec_init(n + 2), factor = conjugate + n, square = factor + 1;
    for (slong i = 0; i < n; i++)
        acb_conj(conjugate + i, direction + i);
    acb_approx_dot(factor, NULL, 0, vector, 1, conjugate, 1, n, prec);
    acb_approx_dot(square, NULL, 0, direction, 1, conjugate, 1, n, prec);
    acb_div(factor, factor, square, prec);
    acb_get_mid(factor, factor);
    _acb_vec_scalar_submul(vector, direction, n, factor, prec);
    _acb_vec_clear(conjugate, n + 2);
}

/* By Gram-Schmidt on the kernel. */
static void remove_tangent_part(acb_ptr step, const nh_linearization *linear)
{
    const nh_ball_lu *system = &linear->system;
    const slong n = linear->chart->nvars, rank = system->rank;
    if (rank == n)
        return;
    acb_ptr kernel = _acb_vec_init((n - rank) * n + rank), multiples = kernel + (n - rank) * n;
    acb_ptr next = kernel;
    for (slong i = 0; i < n; i++) {
        if (system->column_pivots[i] >= 0)
            continue;
        nh_ball_lu_right(multiples, system, rank, i);
        acb_one(next + i);
        for (slong k = 0; k < rank; k++)
            acb_get_mid(next + system->pivots[k].column, multiples + k);
        for (acb_srcptr earlier = kernel; earlier < next; earlier += n)
            remove_part(next, earlier, n, system->prec);
        remove_part(step, next, n, system->prec);
        next += n;
    }
    _acb_vec_clear(kernel, (n - rank) * n + rank);
}

void nh_shortest_step(acb_ptr step, const nh_linearization *linear, acb_srcptr reduced)
{
    const nh_ball_lu *system = &linear->system;
    _acb_vec_zero(step, linear->chart->nvars);
    if (system->rank == 0)
        return;
    acb_ptr solution = _acb_vec_init(system->rank);
    for (slong k = 0; k < system->rank; k++) {
        const slong row = system->pivots[k].row;
        acb_srcptr value = reduced ? reduced + row : nh_remainder(linear, row, NH_VALUE);
        if (!acb_contains_zero(value))
            acb_neg(solution + k, value);
    }
    nh_ball_lu_divide(solution, system, system->rank, NH_BY_U);
    for (slong k = 0; k < system->rank; k++)
        acb_swap(step + system->pivots[k].column, solution + k);
    _acb_vec_clear(solution, system->rank);
    remove_tangent_part(step, linear);
}

nh_size nh_step_error(const nh_linearization *linear)
{
    const slong n = linear->chart->nvars, count = linear->system.nrows;
    acb_ptr step = _acb_vec_init(n + count), errors = step + n;
    uint64_t seed = 3;
    for (slong r = 0; r < count; r++)
        nh_random_phase(errors + r, &seed, nh_length(nh_remainder(linear, r, NH_VALUE), 1));
    nh_shortest_step(step, linear, errors);
    const nh_size error = nh_length(step, n);
    _acb_vec_clear(step, n + count);
    return error;
}

void nh_keep_tangent_part(acb_ptr step, const nh_linearization *linear)
{
    const slong n = linear->chart->nvars;
    acb_ptr normal = _acb_vec_init(n);
    _acb_vec_set(normal, step, n);
    remove_tangent_part(normal, linear);
    _acb_vec_sub(step, step, normal, n, linear->system.prec);
    _acb_vec_clear(normal, n);
}

/* Another zero is a step that the linear part's answer to its departure gives back. Iteration turns
 * a step of the full radius to where that answer is longest. */
nh_status nh_is_alone(bool *alone, nh_zero *zero, nh_chart *chart, nh_size radius, nh_size reach)
{
    enum { TURNS = 2, CHECKS = 2, ROOM_BITS = 3 };
    nh_linearization linear;
    nh_linearization_init(&linear, chart, zero);
    const slong n = chart->nvars, room = n + 1 + count_of(&linear);
    acb_ptr step = _acb_vec_init(room), factor = step + n, departure = factor + 1;
    nh_status status = nh_linearize(&linear);
    if (status == NH_OK)
        status = nh_take_firm_conditions(&linear, reach);
    *alone = linear.firm == n;
    nh_chart_random_step(step, chart, radius);
    for (int k = 0; k < TURNS + CHECKS && status == NH_OK && *alone; k++) {
        status = nh_departure(departure, &linear, step, n);
        nh_reduce_vector(departure, &linear);
        nh_shortest_step(step, &linear, departure);
        const nh_size ratio = nh_size_div(radius, nh_length(step, n));
        if (nh_size_is_zero(nh_length(step, n)))
            break;
        *alone = k < TURNS || nh_size_less(nh_size_2exp(ROOM_BITS), ratio);
        nh_set_size(factor, ratio);
        _acb_vec_scalar_mul(step, step, n, factor, zero->prec);
    }
    *alone = *alone && status == NH_OK;
    _acb_vec_clear(step, room);
    nh_linearization_clear(&linear);
    return status == NH_RETRY ? NH_OK : status;
}
