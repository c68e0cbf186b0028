#include "field/sparse_rank.h"

#include "field/echelon.h"

static double size_of(const nh_float *x)
{
    /* What is too small for a double is rounded up. */
    const slong exponent = FLINT_MIN(FLINT_MAX(x->rough.exponent, -900), 2000);
    return ldexp(hypot(x->rough.re, x->rough.im), (int)exponent);
}

static slong largest_entry(void *context, slong column, const nh_vec *remainder)
{
    (void)context, (void)column;
    const nh_float *values = remainder->values;
    slong best = -1;
    for (slong i = 0; i < remainder->length; i++)
        if (best < 0 || size_of(values + i) > size_of(values + best))
            best = i;
    return best;
}

/* The pivots' rows and columns hold L U. With every entry replaced by its size, and each product
 * added, substitution in a vector of ones bounds the row sums of the inverse. */
static double least_singular_value(const nh_lu *lu, slong ncols)
{
    slong *numbers = nh_lu_pivot_numbers(lu, ncols);
    double *sums = NH_NEW(double, lu->rank), norm = 0;
    for (slong k = 0; k < lu->rank; k++) {
        const nh_vec *row = &lu->lower[lu->row[k]];
        sums[k] = 1;
        for (slong i = 0; i < row->length; i++)
            sums[k] += size_of((const nh_float *)row->values + i) * sums[row->index[i]];
        sums[k] *= size_of((const nh_float *)lu->inverse + k);
    }
    for (slong k = lu->rank - 1; k >= 0; k--) {
        const nh_vec *row = &lu->upper[k];
        for (slong i = 0; i < row->length; i++)
            if (numbers[row->index[i]] >= 0)
                sums[k] +=
                    size_of((const nh_float *)row->values + i) * sums[numbers[row->index[i]]];
        norm = hypot(norm, sums[k]);
    }
    nh_free(sums);
    nh_free(numbers);
    return norm > 0 ? -log2(norm) : -HUGE_VAL;
}

/* Exponents, of the largest entry (at least 1) and of the largest noise. */
typedef struct {
    slong size, noise;
} extremes;

static extremes extremes_of(const nh_field *field, const nh_vec *rows, slong nrows)
{
    extremes most = {1, -field->prec};
    for (const nh_vec *row = rows; row < rows + nrows; row++) {
        for (slong i = 0; i < row->length; i++) {
            const nh_float *x = nh_vec_value(field, row, i);
            most.size = FLINT_MAX(most.size, x->rough.exponent);
            most.noise = FLINT_MAX(most.noise, x->noise.exponent);
        }
    }
    return most;
}

/* The matrix is L U but for roundings, and for sums that were within their noise and dropped. */
static double noise_of(const nh_field *field, const nh_lu *lu, const nh_vec *rows, slong ncols)
{
    const extremes given = extremes_of(field, rows, lu->nrows);
    const extremes lower = extremes_of(field, lu->lower, lu->nrows);
    const extremes upper = extremes_of(field, lu->upper, lu->rank);
    const slong term =
        FLINT_MAX(given.noise, FLINT_MAX(lower.noise + upper.size, lower.size + upper.noise));
    slong terms = 0; /* in all the sums of one column */
    for (slong r = 0; r < lu->nrows; r++)
        terms += 1 + 2 * lu->lower[r].length;
    return (double)term + log2((double)terms * sqrt((double)ncols));
}

nh_rank_bounds nh_bound_rank(nh_field *field, const nh_vec *rows, slong nrows, slong ncols)
{
    /* Pivoting can only choose among rows, so those must be the many. */
    if (nrows < ncols) {
        nh_vec *columns = nh_vecs_transpose(field, rows, nrows, ncols);
        const nh_rank_bounds bounds = nh_bound_rank(field, columns, ncols, nrows);
        nh_vecs_free(field, columns, ncols);
        return bounds;
    }
    nh_lu lu;
    nh_eliminate(field, &lu, rows, nrows, ncols, largest_entry, NULL);
    nh_rank_bounds bounds = {lu.rank, -HUGE_VAL, 0};
    if (field->status == NH_OK) {
        /* The error may take up to half, wherever there is a gap at all. */
        bounds.kept = least_singular_value(&lu, ncols) - 1;
        bounds.noise = noise_of(field, &lu, rows, ncols);
    }
    nh_lu_clear(field, &lu);
    return bounds;
}
