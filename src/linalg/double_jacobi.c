#include "linalg/double_jacobi.h"

#include <math.h>

#define MOST_SWEEPS 40
/* A column that cancels to this square has too few bits left to steer a rotation. */
#define EXHAUSTED 0x1p-80
/* A column this many binary orders below another does not change it. */
#define NEGLIGIBLE_ORDERS 150
#define GREATEST_KNOWN_LOSS 36

static slong padded(slong length)
{
    return (length + NH_ABREAST - 1) / NH_ABREAST * NH_ABREAST;
}

static double *column_at(const nh_double_jacobi *jacobi, slong col)
{
    return jacobi->columns + col * jacobi->parts * jacobi->height;
}

static nh_complex entry_at(const nh_double_jacobi *jacobi, slong row, slong col)
{
    const double *entry = column_at(jacobi, col) + row;
    return (nh_complex){entry[0], jacobi->parts == 2 ? entry[jacobi->height] : 0};
}

static nh_double_pair pair_of(const nh_double_jacobi *jacobi, slong i, slong j)
{
    return (nh_double_pair){column_at(jacobi, i), column_at(jacobi, j), jacobi->length,
                            jacobi->parts == 2 ? jacobi->height : 0};
}

static double tidy_double(mpfr_srcptr x, slong exponent)
{
    const double value = nh_scaled_double(x, exponent);
    return fabs(value) < 0x1p-200 ? 0 : value;
}

nh_status nh_double_jacobi_init(nh_double_jacobi *jacobi, nh_env *env, const nh_qr *qr,
                                bool keep_transformation)
{
    const slong count = qr->rank, length = padded(qr->width);
    const slong height = length + (keep_transformation ? padded(count) : 0);
    *jacobi = (nh_double_jacobi){count, length, height, qr->parts, .converged = false};
    const slong words = count * (qr->parts * height + 2) + NH_ABREAST;
    NH_TRY(nh_env_reserve(env, (double)words * sizeof(double), "a matrix"));
    jacobi->memory = NH_NEW(double, words);
    jacobi->columns = nh_align(jacobi->memory);
    jacobi->squares = column_at(jacobi, count);
    jacobi->exponents = (slong *)(jacobi->squares + count);
    for (slong col = 0; col < count; col++) {
        /* Pivoting makes the diagonal entry the largest of its row. */
        const slong exponent = nh_mpc_exponent(qr->r[col] + qr->pivots[col]);
        double *column = column_at(jacobi, col);
        for (slong k = 0; k < qr->width; k++) {
            column[k] = tidy_double(mpc_realref(qr->r[col] + k), exponent);
            if (qr->parts == 2)
                column[height + k] = -tidy_double(mpc_imagref(qr->r[col] + k), exponent);
        }
        if (keep_transformation)
            column[length + col] = 1;
        jacobi->exponents[col] = exponent;
    }
    return NH_OK;
}

void nh_double_jacobi_clear(nh_double_jacobi *jacobi)
{
    nh_free(jacobi->memory);
    *jacobi = (nh_double_jacobi){0};
}

/* The squared norm of row `row` of the inverse of the triangle on the pivots. */
static double inverse_row_square(const nh_double_jacobi *jacobi, const slong *pivots, slong row,
                                 nh_complex *solution)
{
    double square = 0;
    for (slong col = row; col >= 0; col--) {
        nh_complex rest = {col == row, 0};
        for (slong k = col + 1; k <= row; k++) {
            const nh_complex entry = entry_at(jacobi, pivots[k], col);
            rest.re -= entry.re * solution[k].re - entry.im * solution[k].im;
            rest.im -= entry.re * solution[k].im + entry.im * solution[k].re;
        }
        const nh_complex pivot = entry_at(jacobi, pivots[col], col);
        const double inverse = 1 / (pivot.re * pivot.re + pivot.im * pivot.im);
        solution[col] = (nh_complex){(rest.re * pivot.re + rest.im * pivot.im) * inverse,
                                     (rest.im * pivot.re - rest.re * pivot.im) * inverse};
        square += solution[col].re * solution[col].re + solution[col].im * solution[col].im;
    }
    return square;
}

/* Errors that are small beside each column move the singular values, relatively, by at most the
 * product of the Frobenius norms of the scaled matrix and of its inverse. */
slong nh_double_jacobi_loss(const nh_double_jacobi *jacobi, const nh_qr *qr)
{
    nh_complex *solution = NH_NEW(nh_complex, jacobi->count);
    double square = 0, inverse_square = 0;
    for (slong row = 0; row < jacobi->count; row++)
        inverse_square += inverse_row_square(jacobi, qr->pivots, row, solution);
    nh_free(solution);
    for (slong k = 0; k < jacobi->count * jacobi->parts * jacobi->height; k++)
        square += jacobi->columns[k] * jacobi->columns[k];
    const double condition = sqrt(square * inverse_square);
    if (!(condition < nh_power_of_two(GREATEST_KNOWN_LOSS)))
        return WORD_MAX;
    return ilogb(condition + 1) + 2;
}

static void measure(nh_double_jacobi *jacobi, const nh_worker *worker, slong col)
{
    const nh_double_pair pair = pair_of(jacobi, col, col);
    jacobi->squares[col] = worker->kernel->dot_doubles(&pair).re;
}

static void change_square(nh_double_jacobi *jacobi, const nh_worker *worker, slong col,
                          double change)
{
    if (change < -jacobi->squares[col] / 2)
        measure(jacobi, worker, col);
    else
        jacobi->squares[col] += change;
}

/* With t = g / root, the rotation is (x - conj(t) y, y + t x) times the cosine. Each formula is
 * divided by the scale of the larger column, so that only `ratio` can underflow. */
static bool rotate(void *context, nh_worker *worker, slong i, slong j)
{
    nh_double_jacobi *jacobi = context;
    if (jacobi->exponents[i] < jacobi->exponents[j]) {
        const slong larger = j;
        j = i;
        i = larger;
    }
    const double a = jacobi->squares[i], b = jacobi->squares[j];
    nh_double_pair pair = pair_of(jacobi, i, j);
    const nh_complex g = worker->kernel->dot_doubles(&pair);
    const double g_square = g.re * g.re + g.im * g.im;
    if (g_square <= jacobi->tolerance * jacobi->tolerance * a * b || a < EXHAUSTED || b < EXHAUSTED)
        return false;

    const slong orders = jacobi->exponents[i] - jacobi->exponents[j];
    const double ratio = orders > NEGLIGIBLE_ORDERS ? 0 : nh_power_of_two(-2 * orders);
    const double half = (b * ratio - a) / 2;
    const double root = half + copysign(sqrt(half * half + g_square * ratio), half);
    const double scale = copysign(1, half) / sqrt(root * root + g_square * ratio);
    const nh_complex to_y = {g.re * scale, g.im * scale};
    pair.length = jacobi->height;
    worker->kernel->rotate_doubles(&pair, root * scale,
                                   (nh_complex){-to_y.re * ratio, to_y.im * ratio}, to_y);
    const double change = g_square / root;
    change_square(jacobi, worker, i, -change * ratio);
    change_square(jacobi, worker, j, change);
    return true;
}

nh_status nh_double_jacobi_run(nh_double_jacobi *jacobi, nh_workers *workers, slong bits)
{
    jacobi->tolerance = fmax(nh_power_of_two(-bits), sqrt((double)jacobi->length) * 0x1p-53);
    const double cost = 100 + (double)(jacobi->height * jacobi->parts * jacobi->parts) / 2;
    bool changed = true;
    while (changed && jacobi->sweeps < MOST_SWEEPS) {
        for (slong col = 0; col < jacobi->count; col++)
            measure(jacobi, workers->workers, col);
        NH_TRY(nh_workers_sweep(workers, &changed, jacobi->count, cost, rotate, jacobi));
        jacobi->sweeps++;
    }
    jacobi->converged = !changed;
    return NH_OK;
}

void nh_double_jacobi_norm(mpfr_ptr norm, const nh_double_jacobi *jacobi, slong col)
{
    nh_set_cut_double(norm, sqrt(jacobi->squares[col]), NH_NO_EXPONENT, jacobi->exponents[col]);
}

void nh_double_jacobi_share(mpc_ptr share, const nh_double_jacobi *jacobi, slong row, slong col)
{
    const nh_complex entry = entry_at(jacobi, jacobi->length + row, col);
    const slong exponent = jacobi->exponents[col] - jacobi->exponents[row];
    nh_set_cut_double(mpc_realref(share), entry.re, NH_NO_EXPONENT, exponent);
    nh_set_cut_double(mpc_imagref(share), entry.im, NH_NO_EXPONENT, exponent);
}

void nh_double_jacobi_shares(double *shares, const nh_double_jacobi *jacobi, slong col)
{
    for (slong row = 0; row < jacobi->count; row++) {
        const nh_complex entry = entry_at(jacobi, jacobi->length + row, col);
        const double scale = nh_power_of_two(jacobi->exponents[col] - jacobi->exponents[row]);
        shares[row] = entry.re * scale;
        if (jacobi->parts == 2)
            shares[padded(jacobi->count) + row] = entry.im * scale;
    }
}
