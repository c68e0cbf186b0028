#include "point/ball_lu.h"

void nh_ball_lu_init(nh_ball_lu *matrix, nh_dot *dot, slong prec)
{
    *matrix = (nh_ball_lu){.prec = prec, .dot = dot};
}

void nh_ball_lu_clear(nh_ball_lu *matrix)
{
    for (slong r = 0; r < matrix->nrows; r++) {
        for (slong c = 0; c < matrix->ncols; c++)
            acb_clear(nh_entry(matrix, r, c));
        nh_free(matrix->rows[r].entries);
    }
    for (slong k = 0; k < matrix->rank; k++)
        acb_clear(matrix->pivots[k].inverse);
    nh_free(matrix->rows);
    nh_free(matrix->column_pivots);
    nh_free(matrix->pivots);
    *matrix = (nh_ball_lu){0};
}

void nh_ball_lu_grow(nh_ball_lu *matrix, slong nrows, slong ncols)
{
    NH_GROW(matrix->rows, matrix->row_capacity, nrows);
    NH_GROW(matrix->column_pivots, matrix->column_capacity, ncols);
    for (slong c = matrix->ncols; c < ncols; c++)
        matrix->column_pivots[c] = -1;
    for (slong r = 0; r < nrows; r++) {
        struct nh_matrix_row *row = matrix->rows + r;
        NH_GROW(row->entries, row->capacity, ncols);
        for (slong c = r < matrix->nrows ? matrix->ncols : 0; c < ncols; c++)
            acb_init(row->entries + c);
        if (r >= matrix->nrows)
            row->pivot = -1;
    }
    matrix->nrows = nrows;
    matrix->ncols = ncols;
}

/* Crout's formula, over the first `count` pivots. */
static void reduce(const nh_ball_lu *matrix, slong row, slong column, slong count)
{
    for (const struct nh_matrix_pivot *p = matrix->pivots; p < matrix->pivots + count; p++)
        nh_dot_add(matrix->dot, nh_entry(matrix, row, p->column), nh_entry(matrix, p->row, column),
                   true);
    acb_ptr entry = nh_entry(matrix, row, column);
    nh_dot_accumulate(entry, matrix->dot, matrix->prec);
}

void nh_ball_lu_catch_up(nh_ball_lu *matrix, slong first_row, slong first_column)
{
    for (slong k = 0; k < matrix->rank; k++) {
        const struct nh_matrix_pivot *pivot = matrix->pivots + k;
        for (slong c = first_column; c < matrix->ncols; c++)
            reduce(matrix, pivot->row, c, k);
        for (slong r = first_row; r < matrix->nrows; r++) {
            acb_ptr entry = nh_entry(matrix, r, pivot->column);
            reduce(matrix, r, pivot->column, k);
            if (!acb_is_zero(entry))
                acb_mul(entry, entry, pivot->inverse, matrix->prec);
        }
    }
    for (slong r = 0; r < matrix->nrows; r++)
        for (slong c = first_column; matrix->rows[r].pivot < 0 && c < matrix->ncols; c++)
            reduce(matrix, r, c, matrix->rank);
}

bool nh_ball_lu_pivot(nh_ball_lu *matrix, slong row, slong column, slong first_column)
{
    if (acb_contains_zero(nh_entry(matrix, row, column)))
        return false;
    NH_GROW(matrix->pivots, matrix->pivot_capacity, matrix->rank + 1);
    struct nh_matrix_pivot *pivot = matrix->pivots + matrix->rank;
    pivot->row = row;
    pivot->column = column;
    acb_init(pivot->inverse);
    acb_inv(pivot->inverse, nh_entry(matrix, row, column), matrix->prec);
    matrix->rows[row].pivot = matrix->column_pivots[column] = matrix->rank++;
    for (slong r = 0; r < matrix->nrows; r++) {
        acb_ptr multiplier = nh_entry(matrix, r, column);
        if (matrix->rows[r].pivot >= 0 || acb_is_zero(multiplier))
            continue;
        acb_mul(multiplier, multiplier, pivot->inverse, matrix->prec);
        for (slong c = first_column; c < matrix->ncols; c++) {
            if (matrix->column_pivots[c] >= 0)
                continue;
            nh_dot_add(matrix->dot, multiplier, nh_entry(matrix, row, c), true);
            nh_dot_accumulate(nh_entry(matrix, r, c), matrix->dot, matrix->prec);
        }
    }
    return true;
}

void nh_ball_lu_divide(acb_ptr vector, const nh_ball_lu *matrix, slong count, nh_triangle triangle)
{
    const struct nh_matrix_pivot *pivots = matrix->pivots;
    const bool transposed = triangle == NH_BY_L_TRANSPOSED || triangle == NH_BY_U_TRANSPOSED;
    const bool upper = triangle == NH_BY_U || triangle == NH_BY_U_TRANSPOSED;
    const bool forward = upper == transposed;
    for (slong k = 0; matrix->midpoints && k < count; k++)
        acb_get_mid(vector + k, vector + k);
    for (slong step = 0; step < count; step++) {
        const slong k = forward ? step : count - 1 - step;
        for (slong p = forward ? 0 : k + 1; p < (forward ? k : count); p++)
            nh_dot_add(
                matrix->dot, vector + p,
                nh_entry(matrix, pivots[transposed ? p : k].row, pivots[transposed ? k : p].column),
                true);
        nh_dot_accumulate(vector + k, matrix->dot, matrix->prec);
        if (upper && !acb_is_zero(vector + k))
            acb_mul(vector + k, vector + k, pivots[k].inverse, matrix->prec);
        if (matrix->midpoints)
            acb_get_mid(vector + k, vector + k);
    }
}

void nh_ball_lu_left(acb_ptr multiples, const nh_ball_lu *matrix, slong count, slong row)
{
    for (slong k = 0; k < count; k++)
        acb_neg(multiples + k, nh_entry(matrix, row, matrix->pivots[k].column));
    nh_ball_lu_divide(multiples, matrix, count, NH_BY_L_TRANSPOSED);
}

void nh_ball_lu_right(acb_ptr multiples, const nh_ball_lu *matrix, slong count, slong column)
{
    for (slong k = 0; k < count; k++)
        acb_neg(multiples + k, nh_entry(matrix, matrix->pivots[k].row, column));
    nh_ball_lu_divide(multiples, matrix, count, NH_BY_U);
}
