#include "point/sparse_balls.h"

#include "base/sort.h"

/* Up to this size Arb takes a small part of a second. */
#define MOST_AT_ONCE 100

/* The places of a line's entries that are not zero. */
typedef struct {
    slong *places, count, capacity;
} pattern;

static void note_unless_zero(pattern *line, acb_srcptr entry, slong place)
{
    if (acb_is_zero(entry))
        return;
    NH_GROW(line->places, line->capacity, line->count + 1);
    line->places[line->count++] = place;
}

/* L and U in the matrix's place. A row stays where it is, and pivot k is in row rows[k]. */
typedef struct {
    acb_mat_struct *matrix;
    slong *rows, prec;
    pattern *lower, *upper; /* of each row, off the diagonal */
    nh_dot dot;
} factors;

static acb_ptr entry_of(const factors *lu, slong k, slong column)
{
    return acb_mat_entry(lu->matrix, lu->rows[k], column);
}

/* x[k] loses the product of x and a part of row k. */
static void substitute(acb_ptr x, factors *lu, const pattern *parts, slong k)
{
    const pattern *part = parts + lu->rows[k];
    for (slong i = 0; i < part->count; i++)
        nh_dot_add(&lu->dot, entry_of(lu, k, part->places[i]), x + part->places[i], true);
    nh_dot_accumulate(x + k, &lu->dot, lu->prec);
    acb_get_mid(x + k, x + k);
}

static void divide_by_pivot(acb_ptr x, const factors *lu, slong k)
{
    if (acb_is_zero(x))
        return;
    acb_div(x, x, entry_of(lu, k, k), lu->prec);
    acb_get_mid(x, x);
}

/* False if it has no pivot. `column` is scratch. */
static bool factor_column(factors *lu, acb_ptr column, slong j)
{
    const slong n = acb_mat_nrows(lu->matrix);
    slong best = j;
    mag_t size, largest;
    mag_init(size);
    mag_init(largest);
    for (slong k = 0; k < n; k++) {
        acb_get_mid(column + k, entry_of(lu, k, j));
        substitute(column, lu, lu->lower, k);
        acb_set(entry_of(lu, k, j), column + k);
        acb_get_mag(size, column + k);
        if (k >= j && mag_cmp(size, largest) > 0) {
            mag_swap(size, largest);
            best = k;
        }
    }
    const bool regular = mag_is_finite(largest) && !mag_is_zero(largest);
    mag_clear(size);
    mag_clear(largest);
    const slong row = lu->rows[best];
    lu->rows[best] = lu->rows[j];
    lu->rows[j] = row;
    for (slong k = 0; k < n && regular; k++) {
        if (k > j)
            divide_by_pivot(entry_of(lu, k, j), lu, j);
        if (k != j)
            note_unless_zero((k > j ? lu->lower : lu->upper) + lu->rows[k], entry_of(lu, k, j), j);
    }
    return regular;
}

static void invert_column(acb_mat_t inverse, factors *lu, acb_ptr column, slong j)
{
    const slong n = acb_mat_nrows(inverse);
    for (slong k = 0; k < n; k++) {
        acb_set_ui(column + k, lu->rows[k] == j);
        substitute(column, lu, lu->lower, k);
    }
    for (slong k = n - 1; k >= 0; k--) {
        substitute(column, lu, lu->upper, k);
        divide_by_pivot(column + k, lu, k);
        acb_set(acb_mat_entry(inverse, k, j), column + k);
    }
}

nh_status nh_balls_invert(bool *regular, acb_mat_t inverse, acb_mat_t matrix, nh_env *env,
                          slong prec)
{
    const slong n = acb_mat_nrows(matrix);
    if (n <= MOST_AT_ONCE) {
        *regular = acb_mat_approx_inv(inverse, matrix, prec);
        acb_mat_get_mid(inverse, inverse);
        return NH_OK;
    }
    factors lu = {
        .matrix = matrix, .rows = nh_range(n), .prec = prec, .lower = NH_NEW(pattern, 2 * n)};
    lu.upper = lu.lower + n;
    acb_ptr column = _acb_vec_init(n);
    nh_status status = NH_OK;
    *regular = true;
    for (slong j = 0; j < n && *regular && (status = nh_env_check(env)) == NH_OK; j++)
        *regular = factor_column(&lu, column, j);
    for (slong j = 0; j < n && *regular && status == NH_OK; j++) {
        invert_column(inverse, &lu, column, j);
        status = nh_env_check(env);
    }
    _acb_vec_clear(column, n);
    for (slong k = 0; k < 2 * n; k++)
        nh_free(lu.lower[k].places);
    nh_free(lu.lower);
    nh_free(lu.rows);
    nh_free(lu.dot.factors);
    return status;
}

nh_status nh_balls_multiply(acb_mat_t product, const acb_mat_t left, const acb_mat_t right,
                            nh_env *env, slong prec)
{
    const slong n = acb_mat_nrows(left);
    if (n <= MOST_AT_ONCE) {
        acb_mat_mul(product, left, right, prec);
        return NH_OK;
    }
    nh_dot dot = {0};
    pattern column = {0};
    nh_status status = NH_OK;
    for (slong j = 0; j < n && (status = nh_env_check(env)) == NH_OK; j++) {
        column.count = 0;
        for (slong k = 0; k < n; k++)
            note_unless_zero(&column, acb_mat_entry(right, k, j), k);
        for (slong i = 0; i < n; i++) {
            for (slong k = 0; k < column.count; k++)
                nh_dot_add(&dot, acb_mat_entry(left, i, column.places[k]),
                           acb_mat_entry(right, column.places[k], j), false);
            acb_zero(acb_mat_entry(product, i, j));
            nh_dot_accumulate(acb_mat_entry(product, i, j), &dot, prec);
        }
    }
    nh_free(column.places);
    nh_free(dot.factors);
    return status;
}
