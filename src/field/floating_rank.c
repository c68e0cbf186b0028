/* Rank in the floating field: the singular values that stand out from the noise. Elimination then
 * says which columns carry that rank, and must find as many. */
#include "base/sort.h"
#include "field/echelon.h"
#include "field/sparse_rank.h"
#include "linalg/svd.h"

/* A smaller block has its SVD in under a millisecond, and a denser one fills in. */
#define LEAST_SPARSE_SIDE 32
#define SPARSE_ENTRIES_A_LINE 4

/* A matrix scaled by powers of two, so that each row and column has its largest entry near 1, and
 * cut into blocks that share no row or column. */
typedef struct {
    const nh_vec *rows;
    slong nrows, ncols;
    slong *row_scale, *column_scale;
    slong *block; /* of each row, then of each column */
    slong *place; /* likewise, within its block */
} layout;

/* The singular values of all blocks, as logarithms. */
typedef struct {
    slong rank, gap;
    double noise;
    double *values;
    slong count, capacity;
} spectrum;

static const nh_float *entry(const nh_vec *row, slong position)
{
    return (const nh_float *)row->values + position;
}

static void equilibrate(layout *matrix)
{
    for (slong j = 0; j < matrix->ncols; j++)
        matrix->column_scale[j] = NH_ROUGH_ZERO.exponent;
    for (slong r = 0; r < matrix->nrows; r++) {
        const nh_vec *row = &matrix->rows[r];
        slong top = NH_ROUGH_ZERO.exponent;
        for (slong i = 0; i < row->length; i++)
            top = FLINT_MAX(top, entry(row, i)->rough.exponent);
        matrix->row_scale[r] = top;
        for (slong i = 0; i < row->length; i++) {
            slong *scale = &matrix->column_scale[row->index[i]];
            *scale = FLINT_MAX(*scale, entry(row, i)->rough.exponent - top);
            nh_group_join(matrix->block, r, matrix->nrows + row->index[i]);
        }
    }
    for (slong i = 0; i < matrix->nrows + matrix->ncols; i++)
        matrix->block[i] = nh_group_of(matrix->block, i);
}

/* Fills `dense` from the given rows, and returns the exponent of the Frobenius norm of its noise.
 */
static slong fill_block(nh_mat *dense, const layout *matrix, const slong *members)
{
    nh_rough squares = NH_ROUGH_ZERO;
    for (slong r = 0; r < dense->rows; r++) {
        const nh_vec *row = &matrix->rows[members[r]];
        for (slong i = 0; i < row->length; i++) {
            const nh_float *x = entry(row, i);
            const slong scale = matrix->row_scale[members[r]] + matrix->column_scale[row->index[i]];
            mpc_mul_2si(nh_mat_at(dense, r, matrix->place[matrix->nrows + row->index[i]]), x->value,
                        -scale, MPC_RNDNN);
            const slong noise = FLINT_MAX(x->noise.exponent, x->rough.exponent - dense->prec);
            squares = nh_rough_add(squares, (nh_rough){1, 0, 2 * (noise - scale)});
        }
    }
    return nh_rough_normal(squares).exponent / 2;
}

static double logarithm(mpfr_srcptr value)
{
    long exponent = 0;
    const double mantissa = mpfr_get_d_2exp(&exponent, value, MPFR_RNDN);
    return mantissa > 0 ? log2(mantissa) + (double)exponent : -HUGE_VAL;
}

static slong needed_gap(const nh_field *field, bool deficient)
{
    return deficient ? nh_floating_least_gap(field) : NH_TRUSTED_BITS;
}

static nh_status read_rank(spectrum *all, const nh_field *field, const nh_svd *svd, slong noise)
{
    double kept = 0, dropped = (double)noise;
    slong rank = 0;
    NH_GROW(all->values, all->capacity, all->count + svd->count);
    for (slong i = 0; i < svd->count; i++) {
        const double value = fmax(logarithm(svd->sigma + i), (double)noise);
        all->values[all->count++] = value;
        if (value > (double)(noise + NH_ZERO_BITS)) {
            kept = value;
            rank++;
        } else {
            dropped = fmax(dropped, value);
        }
    }
    const slong gap = (slong)(kept - dropped);
    all->rank += rank;
    all->gap = FLINT_MIN(all->gap, gap);
    all->noise = fmax(all->noise, (double)noise);
    return rank > 0 && gap >= needed_gap(field, rank < svd->count) ? NH_OK : NH_RETRY;
}

static nh_status decide_by_svd(spectrum *all, const nh_field *field, const layout *matrix,
                               const slong *members, slong nrows, slong ncols)
{
    nh_mat dense;
    NH_TRY(nh_mat_init(&dense, field->env, nrows, ncols, field->prec));
    const slong noise = fill_block(&dense, matrix, members);
    nh_svd svd;
    nh_status status = nh_svd_values(&svd, field->env, &dense, noise + NH_ZERO_BITS / 2, 20);
    if (status == NH_OK)
        status = read_rank(all, field, &svd, noise);
    nh_svd_clear(&svd);
    nh_mat_clear(&dense);
    return status;
}

static nh_vec *scaled_rows(const nh_field *field, const layout *matrix, const slong *members,
                           slong nrows)
{
    nh_vec *rows = NH_NEW(nh_vec, nrows);
    for (slong r = 0; r < nrows; r++) {
        const nh_vec *row = &matrix->rows[members[r]];
        for (slong i = 0; i < row->length; i++) {
            const slong scale = matrix->row_scale[members[r]] + matrix->column_scale[row->index[i]];
            nh_float *x =
                nh_vec_push(field, rows + r, matrix->place[matrix->nrows + row->index[i]]);
            field->ops->set(field, x, entry(row, i));
            mpc_mul_2si(x->value, x->value, -scale, MPC_RNDNN);
            x->rough.exponent -= scale;
            x->noise.exponent -= scale;
        }
    }
    return rows;
}

/* False where the block is not large and sparse, or the bounds leave no gap. */
static bool decide_by_bounds(spectrum *all, nh_field *field, const layout *matrix,
                             const slong *members, slong nrows, slong ncols)
{
    const slong side = FLINT_MIN(nrows, ncols);
    slong entries = 0;
    for (slong r = 0; r < nrows; r++)
        entries += matrix->rows[members[r]].length;
    if (side < LEAST_SPARSE_SIDE || entries > SPARSE_ENTRIES_A_LINE * (nrows + ncols))
        return false;
    nh_vec *rows = scaled_rows(field, matrix, members, nrows);
    const nh_rank_bounds bounds = nh_bound_rank(field, rows, nrows, ncols);
    nh_vecs_free(field, rows, nrows);
    if (bounds.kept - bounds.noise < (double)needed_gap(field, bounds.rank < side))
        return false;
    all->rank += bounds.rank;
    all->gap = FLINT_MIN(all->gap, (slong)(bounds.kept - bounds.noise));
    return true;
}

/* `members` holds the block's rows, then its columns. */
static nh_status decide_block(spectrum *all, nh_field *field, layout *matrix, const slong *members,
                              slong count)
{
    slong nrows = 0;
    while (nrows < count && members[nrows] < matrix->nrows)
        nrows++;
    for (slong i = nrows; i < count; i++)
        matrix->place[members[i]] = i - nrows;
    const bool decided = decide_by_bounds(all, field, matrix, members, nrows, count - nrows);
    if (field->status != NH_OK || (decided && !field->spectra))
        return field->status;
    const spectrum before = *all;
    const nh_status status = decide_by_svd(all, field, matrix, members, nrows, count - nrows);
    if (!decided)
        return status;
    /* The values were wanted only for the picture. */
    all->rank = before.rank;
    all->gap = before.gap;
    return status == NH_RETRY ? NH_OK : status;
}

static nh_status decide_rank(spectrum *all, nh_field *field, layout *matrix)
{
    const slong total = matrix->nrows + matrix->ncols;
    slong *members = nh_range(total);
    nh_sort_by_key(members, total, matrix->block);
    nh_status status = NH_OK;
    for (slong first = 0, end = 0; first < total && status == NH_OK; first = end) {
        while (end < total && matrix->block[members[end]] == matrix->block[members[first]])
            end++;
        if (end - first > 1)
            status = decide_block(all, field, matrix, members + first, end - first);
    }
    nh_free(members);
    return status;
}

/* A pivot may be this many bits below its column's largest entry, to keep the matrix sparse. */
#define PIVOT_SLACK_BITS 2

static slong scaled_size(const layout *matrix, const nh_vec *column, slong position)
{
    return entry(column, position)->rough.exponent - matrix->row_scale[column->index[position]];
}

static slong large_entry_of_short_row(void *context, slong column, const nh_vec *remainder)
{
    (void)column;
    const layout *matrix = context;
    slong largest = WORD_MIN, best = -1, best_cost = WORD_MAX;
    for (slong i = 0; i < remainder->length; i++)
        largest = FLINT_MAX(largest, scaled_size(matrix, remainder, i));
    for (slong i = 0; i < remainder->length; i++) {
        const slong shortfall = largest - scaled_size(matrix, remainder, i);
        const slong cost = matrix->rows[remainder->index[i]].length * (8 + shortfall);
        if (shortfall <= PIVOT_SLACK_BITS && cost < best_cost) {
            best = i;
            best_cost = cost;
        }
    }
    return best;
}

static int descending(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x < y) - (x > y);
}

static void record(nh_field *field, spectrum *all)
{
    if (all->count > 1)
        qsort(all->values, (size_t)all->count, sizeof *all->values, descending);
    nh_spectra_add(field->spectra,
                   (nh_spectrum){field->degree, all->rank, all->count, all->values, all->noise});
    all->values = NULL;
}

void nh_floating_factor(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols)
{
    layout matrix = {.rows = rows,
                     .nrows = nrows,
                     .ncols = ncols,
                     .row_scale = NH_NEW(slong, nrows),
                     .column_scale = NH_NEW(slong, ncols),
                     .block = nh_range(nrows + ncols),
                     .place = NH_NEW(slong, nrows + ncols)};
    equilibrate(&matrix);
    spectrum all = {.gap = field->prec, .noise = (double)-field->prec};
    nh_field_fail(field, decide_rank(&all, field, &matrix));
    if (field->status == NH_OK)
        nh_eliminate(field, lu, rows, nrows, ncols, large_entry_of_short_row, &matrix);
    if (lu->rank != all.rank)
        nh_field_fail(field, NH_RETRY);

    if (field->status == NH_RETRY) {
        nh_trace(field->env, "degree %ld: %ld x %ld, rank unclear, precision %ld", field->degree,
                 nrows, ncols, field->prec);
    } else if (field->status == NH_OK && ncols > 0) {
        nh_trace(field->env, "degree %ld: %ld x %ld, rank %ld, gap %ld bits, precision %ld",
                 field->degree, nrows, ncols, all.rank, all.gap, field->prec);
        nh_floating_note_gap(field, all.gap);
        if (field->spectra)
            record(field, &all);
    }
    nh_free(all.values);
    nh_free(matrix.row_scale);
    nh_free(matrix.column_scale);
    nh_free(matrix.block);
    nh_free(matrix.place);
}
