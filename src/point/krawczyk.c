#include "point/krawczyk.h"

#include <float.h>

#include "base/sort.h"
#include "point/conditions.h"
#include "point/sparse_balls.h"

enum {
    MOST_STEPS = 16,
    INVERSE_PREC = 64,
    LARGEST_DENSE = 200, /* whose inverse in doubles takes some milliseconds */
    STALE_BITS = 36      /* after a longer step, a new inverse saves more than it costs */
};

void nh_square_init(nh_square *square, nh_chart *chart, slong size, acb_srcptr point, slong prec)
{
    *square = (nh_square){chart, size, prec, NH_NEW(slong, 2 * size),
                          .position = _acb_vec_init(nh_chart_width(chart))};
    square->columns = square->rows + size;
    for (slong k = 0; k < size; k++)
        square->rows[k] = square->columns[k] = k;
    for (slong i = 0; i < chart->nvars; i++) {
        acb_set_round(square->position + i, point + i, prec);
        acb_get_mid(square->position + i, square->position + i);
    }
    acb_mat_init(square->inverse, size, size);
}

void nh_square_clear(nh_square *square)
{
    nh_free(square->rows);
    _acb_vec_clear(square->position, nh_chart_width(square->chart));
    acb_mat_clear(square->inverse);
}

static void get_jacobian(acb_mat_t jacobian, const nh_square *square, const nh_taylor *taylor)
{
    for (slong r = 0; r < square->size; r++)
        for (slong c = 0; c < square->size; c++)
            acb_mul_2exp_si(acb_mat_entry(jacobian, r, c),
                            nh_taylor_slope(taylor, square->rows[r], square->columns[c], 0),
                            square->chart->units[square->columns[c]]);
}

/* Half the precision is plenty for a matrix that only steers. */
static slong coarse_prec(const nh_square *square)
{
    return square->prec > NH_FIRST_PREC ? square->prec : INVERSE_PREC;
}

/* By Gauss-Jordan elimination on rows of length 1. False if that would lose half the digits. */
static bool invert_in_doubles(acb_mat_t inverse, const acb_mat_t matrix)
{
    const slong n = acb_mat_nrows(matrix), width = 2 * n;
    nh_complex *rows = NH_NEW(nh_complex, n * width);
    nh_size *lengths = NH_NEW(nh_size, n);
    slong *order = nh_range(n);
    bool regular = true;
    for (slong r = 0; r < n; r++) {
        lengths[r] = nh_length(acb_mat_entry(matrix, r, 0), n);
        regular = regular && isfinite(lengths[r].log2);
        for (slong c = 0; regular && c < n; c++)
            rows[r * width + c] = nh_complex_of(acb_mat_entry(matrix, r, c), lengths[r]);
        rows[r * width + n + r].re = 1;
    }
    for (slong c = 0; regular && c < n; c++) {
        for (slong r = c + 1; r < n; r++) {
            if (nh_complex_length(rows + order[r] * width + c, 1) >
                nh_complex_length(rows + order[c] * width + c, 1)) {
                const slong larger = order[r];
                order[r] = order[c];
                order[c] = larger;
            }
        }
        nh_complex *pivot = rows + order[c] * width;
        const double square = pivot[c].re * pivot[c].re + pivot[c].im * pivot[c].im;
        regular = square > DBL_EPSILON;
        const nh_complex factor = {pivot[c].re / square, -pivot[c].im / square};
        for (slong k = c; k < width; k++)
            pivot[k] = nh_complex_dot(&factor, pivot + k, 1);
        for (nh_complex *row = rows; row < rows + n * width; row += width)
            if (row != pivot)
                nh_complex_add_multiple(row + c, (nh_complex){-row[c].re, -row[c].im}, pivot + c,
                                        width - c);
    }
    for (slong k = 0; regular && k < n * n; k++)
        nh_complex_get_acb(acb_mat_entry(inverse, k / n, k % n),
                           rows[order[k / n] * width + n + k % n],
                           nh_size_div(NH_SIZE_ONE, lengths[k % n]));
    nh_free(rows);
    nh_free(lengths);
    nh_free(order);
    return regular;
}

static nh_status invert(bool *regular, nh_square *square, const nh_taylor *taylor)
{
    acb_mat_t jacobian;
    acb_mat_init(jacobian, square->size, square->size);
    get_jacobian(jacobian, square, taylor);
    *regular = square->prec <= NH_FIRST_PREC && square->size <= LARGEST_DENSE &&
               invert_in_doubles(square->inverse, jacobian);
    const nh_status status = *regular ? NH_OK
                                      : nh_balls_invert(regular, square->inverse, jacobian,
                                                        square->chart->env, coarse_prec(square));
    acb_mat_clear(jacobian);
    return status;
}

/* -Y f, as a step in all the coordinates. */
static void get_step(acb_ptr step, const nh_square *square, const nh_taylor *taylor)
{
    nh_dot *dot = &square->chart->dot;
    for (slong r = 0; r < square->size; r++) {
        for (slong c = 0; c < square->size; c++)
            nh_dot_add(dot, acb_mat_entry(square->inverse, r, c),
                       nh_taylor_equation(taylor, square->rows[c], 0), true);
        nh_dot_end(step + square->columns[r], dot, coarse_prec(square));
    }
}

nh_status nh_square_refine(bool *converged, nh_square *square, nh_size reach)
{
    nh_chart *chart = square->chart;
    acb_ptr step = _acb_vec_init(chart->nvars);
    nh_status status = NH_OK;
    bool going = true, stale = true;
    *converged = false;
    for (int k = 0; k < MOST_STEPS && going && !*converged; k++) {
        nh_taylor taylor;
        status = nh_taylor_init(&taylor, chart, square->position,
                                stale ? NH_STAGE_SLOPES : NH_STAGE_VALUES, square->prec);
        if (status == NH_OK && stale)
            status = invert(&going, square, &taylor);
        going = going && status == NH_OK;
        if (going)
            get_step(step, square, &taylor);
        nh_taylor_clear(&taylor);
        const nh_size length = nh_least_length(step, chart->nvars);
        going = going && nh_size_less(length, reach);
        if (going)
            nh_chart_move(square->position, chart, step, chart->nvars, square->prec);
        /* The next step would be shorter by as much as this one was, or be lost in rounding. */
        const nh_size next = k > 0 ? nh_size_div(nh_size_pow(length, 2), reach) : length;
        *converged = going && nh_size_less(next, nh_size_2exp(INVERSE_PREC / 4 - square->prec));
        stale = nh_size_less(nh_size_2exp(-STALE_BITS), length);
        reach = nh_size_scale(length, 0.25);
    }
    _acb_vec_clear(step, chart->nvars);
    return status;
}

void nh_widen_position(acb_ptr box, const nh_chart *chart, acb_srcptr position, nh_size radius,
                       double noise)
{
    mag_t bound, error;
    mag_init(bound);
    mag_init(error);
    nh_size_get_mag(bound, radius);
    for (slong i = 0; i < nh_chart_width(chart); i++) {
        if (i < chart->nvars)
            mag_mul_2exp_si(error, bound, chart->units[i]);
        else
            mag_set_d(error, noise);
        acb_set(box + i, position + i);
        acb_add_error_mag(box + i, error);
    }
    mag_clear(bound);
    mag_clear(error);
}

static nh_status evaluate_widened(nh_taylor *taylor, const nh_square *square, nh_size radius,
                                  double noise, nh_stage last, slong prec)
{
    const slong width = nh_chart_width(square->chart);
    acb_ptr box = _acb_vec_init(width);
    nh_widen_position(box, square->chart, square->position, radius, noise);
    const nh_status status = nh_taylor_init(taylor, square->chart, box, last, prec);
    _acb_vec_clear(box, width);
    return status;
}

static nh_status bound_step(mag_t bound, const nh_square *square, double noise)
{
    const slong n = square->chart->nvars;
    nh_taylor taylor;
    const nh_status status =
        evaluate_widened(&taylor, square, NH_SIZE_ZERO, noise, NH_STAGE_VALUES, square->prec);
    acb_ptr step = _acb_vec_init(n);
    if (status == NH_OK)
        get_step(step, square, &taylor);
    mag_t part;
    mag_init(part);
    mag_set_ui_2exp_si(bound, 1, -square->prec); /* so that there is a polydisc */
    for (slong i = 0; i < n; i++) {
        acb_get_mag(part, step + i);
        mag_max(bound, bound, part);
    }
    mag_clear(part);
    _acb_vec_clear(step, n);
    nh_taylor_clear(&taylor);
    return status;
}

static nh_status bound_contraction(mag_t bound, const nh_square *square, nh_size radius,
                                   double noise)
{
    nh_taylor taylor;
    nh_status status =
        evaluate_widened(&taylor, square, radius, noise, NH_STAGE_SLOPES, coarse_prec(square));
    acb_mat_t jacobian, product;
    acb_mat_init(jacobian, square->size, square->size);
    acb_mat_init(product, square->size, square->size);
    if (status == NH_OK) {
        get_jacobian(jacobian, square, &taylor);
        status = nh_balls_multiply(product, square->inverse, jacobian, square->chart->env,
                                   coarse_prec(square));
    }
    for (slong k = 0; k < square->size; k++)
        acb_sub_ui(acb_mat_entry(product, k, k), acb_mat_entry(product, k, k), 1, MAG_BITS);
    acb_mat_bound_inf_norm(bound, product);
    acb_mat_clear(jacobian);
    acb_mat_clear(product);
    nh_taylor_clear(&taylor);
    return status;
}

/* A real system's zero is real if its conjugate lies in the same polydisc. */
static void decide_reality(nh_enclosure *enclosure, const nh_square *square)
{
    const nh_equations *equations = square->chart->equations;
    const slong n = square->chart->nvars;
    bool real = _acb_vec_is_real(equations->data, nh_circuit_data_count(&equations->circuit));
    bool complex = false;
    for (slong i = 0; i < n; i++)
        complex |= !arb_contains_zero(acb_imagref(enclosure->balls + i));
    enclosure->reality = complex ? NH_NOT_REAL : real ? NH_REAL : NH_REALITY_UNKNOWN;
}

static void set_balls(acb_ptr balls, const nh_square *square, const mag_t radius)
{
    mag_t error;
    mag_init(error);
    _acb_vec_set(balls, square->position, square->chart->nvars);
    for (slong k = 0; k < square->size; k++) {
        mag_mul_2exp_si(error, radius, square->chart->units[square->columns[k]]);
        acb_add_error_mag(balls + square->columns[k], error);
    }
    mag_clear(error);
}

nh_status nh_krawczyk(nh_enclosure *enclosure, const nh_square *square, nh_size radius,
                      double noise)
{
    mag_t step, contraction;
    mag_init(step);
    mag_init(contraction);
    nh_status status = bound_step(step, square, 1);
    /* The zero is within 2 h if t < 1/2, and its conjugate then within 6 h. */
    radius = nh_size_max(radius, nh_size_scale(nh_size_of_mag(step), 8 * fmax(noise, 1)));
    if (status == NH_OK)
        status = bound_contraction(contraction, square, radius, fmax(noise, 1));
    enclosure->proved =
        status == NH_OK && mag_is_finite(step) && mag_cmp_2exp_si(contraction, -1) < 0;
    enclosure->margin = nh_size_div(NH_SIZE_ONE, nh_size_of_mag(contraction));
    mag_mul_2exp_si(step, step, 1);
    enclosure->radius = nh_size_of_mag(step);
    if (enclosure->proved) {
        set_balls(enclosure->balls, square, step);
        decide_reality(enclosure, square);
    }
    if (enclosure->proved && enclosure->spelled) {
        if (square->chart->nparams > 0) {
            status = bound_step(step, square, 0);
            mag_mul_2exp_si(step, step, 1);
        }
        set_balls(enclosure->spelled, square, step);
    }
    mag_clear(step);
    mag_clear(contraction);
    return status;
}
