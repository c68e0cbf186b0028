#include "field/echelon.h"

#include "base/assert.h"
#include "base/sort.h"

/* Columns are brought up to date this many at a time, which gives threads something to share. */
#define PANEL 16

/* Crout's order of elimination: each entry is one sum, rounded or reduced once. */
typedef struct {
    nh_field *field;
    nh_lu *lu;
    const nh_vec *rows;
    slong ncols;
    nh_vec *columns;       /* what remains of each */
    nh_vec *pivot_columns; /* the transpose of lower */
    nh_vec *pending;       /* for each column, the entries of upper that it has yet to lose */
    bool *used;            /* rows */
    nh_sums batch;
} elimination;

static void drop_used_rows(const elimination *work, nh_vec *column)
{
    const nh_field *field = work->field;
    slong kept = 0;
    for (slong i = 0; i < column->length; i++) {
        void *value = nh_vec_value(field, column, i);
        if (work->used[column->index[i]]) {
            field->ops->clear(field, value);
        } else {
            memmove(nh_vec_value(field, column, kept), value, field->size);
            column->index[kept++] = column->index[i];
        }
    }
    column->length = kept;
}

static void update_columns(elimination *work, slong first, slong end)
{
    for (slong j = first; j < end; j++) {
        if (work->pending[j].length == 0)
            continue;
        nh_sums_add(&work->batch, NULL, &work->columns[j], false);
        nh_sums_add_product(&work->batch, work->field, &work->pending[j], work->pivot_columns,
                            true);
        nh_sums_assign(&work->batch, &work->columns[j]);
    }
    nh_sums_run(&work->batch, work->field, work->lu->nrows);
    for (slong j = first; j < end; j++) {
        nh_vec_clear(work->field, &work->pending[j]);
        drop_used_rows(work, &work->columns[j]);
    }
}

static void find_upper_row(elimination *work, slong k)
{
    nh_field *field = work->field;
    const nh_lu *lu = work->lu;
    const nh_vec *multipliers = &lu->lower[lu->row[k]];
    const slong from = lu->column[k] + 1;
    nh_vec *views = NH_NEW(nh_vec, multipliers->length);
    const nh_vec row = nh_vec_from(field, &work->rows[lu->row[k]], from);
    nh_sums_add(&work->batch, NULL, &row, false);
    for (slong i = 0; i < multipliers->length; i++) {
        views[i] = nh_vec_from(field, &lu->upper[multipliers->index[i]], from);
        nh_sums_add(&work->batch, nh_vec_value(field, multipliers, i), &views[i], true);
    }
    nh_vec *upper = &lu->upper[k];
    nh_sums_assign(&work->batch, upper);
    nh_sums_run(&work->batch, field, work->ncols);
    nh_free(views);
    const nh_term scaled = {nh_scalar_at(field, lu->inverse, k), upper, false};
    nh_combine(field, upper, &scaled, 1, work->ncols);
}

/* Appends each entry of `vector`, with the index k, to the target that its own index names. */
static void scatter(const nh_field *field, nh_vec *targets, const nh_vec *vector, slong k)
{
    for (slong i = 0; i < vector->length; i++)
        field->ops->set(field, nh_vec_push(field, &targets[vector->index[i]], k),
                        nh_vec_value(field, vector, i));
}

static void take_pivot(elimination *work, slong j, slong position)
{
    nh_field *field = work->field;
    nh_lu *lu = work->lu;
    nh_vec *column = &work->columns[j];
    NH_ASSERT(position < column->length && lu->rank < lu->capacity);
    NH_ASSERT(!work->used[column->index[position]]);
    const slong k = lu->rank++;
    lu->row[k] = column->index[position];
    lu->column[k] = j;
    field->ops->inv(field, nh_scalar_at(field, lu->inverse, k),
                    nh_vec_value(field, column, position));
    work->used[lu->row[k]] = true;
    drop_used_rows(work, column);
    scatter(field, lu->lower, column, k);
    work->pivot_columns[k] = *column;
    *column = (nh_vec){0};
    find_upper_row(work, k);
    scatter(field, work->pending, &lu->upper[k], k);
}

void nh_eliminate(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols,
                  nh_pivot_rule *rule, void *context)
{
    const slong most = FLINT_MIN(nrows, ncols);
    *lu = (nh_lu){.nrows = nrows,
                  .capacity = most,
                  .row = NH_NEW(slong, most),
                  .column = NH_NEW(slong, most),
                  .inverse = nh_scalars_new(field, most),
                  .upper = NH_NEW(nh_vec, most),
                  .lower = NH_NEW(nh_vec, nrows)};
    elimination work = {.field = field,
                        .lu = lu,
                        .rows = rows,
                        .ncols = ncols,
                        .columns = nh_vecs_transpose(field, rows, nrows, ncols),
                        .pivot_columns = NH_NEW(nh_vec, most),
                        .pending = NH_NEW(nh_vec, ncols),
                        .used = NH_NEW(bool, nrows)};
    for (slong j = 0; j < ncols && field->status == NH_OK; j++) {
        const bool starts_panel = j % PANEL == 0;
        if (starts_panel && nh_field_status(field) != NH_OK)
            break;
        if (lu->rank < nrows)
            update_columns(&work, j, starts_panel ? FLINT_MIN(j + PANEL, ncols) : j + 1);
        else
            nh_vec_clear(field, &work.columns[j]);
        const slong position = rule(context, j, &work.columns[j]);
        if (position >= 0)
            take_pivot(&work, j, position);
        nh_vec_clear(field, &work.columns[j]);
    }
    nh_vecs_free(field, work.columns, ncols);
    nh_vecs_free(field, work.pivot_columns, most);
    nh_vecs_free(field, work.pending, ncols);
    nh_free(work.used);
    nh_sums_clear(&work.batch);
}

static slong shortest_row(void *context, slong column, const nh_vec *remainder)
{
    (void)column;
    const nh_vec *rows = *(const nh_vec **)context;
    slong best = -1;
    for (slong i = 0; i < remainder->length; i++)
        if (best < 0 || rows[remainder->index[i]].length < rows[remainder->index[best]].length)
            best = i;
    return best;
}

void nh_eliminate_exactly(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols)
{
    nh_eliminate(field, lu, rows, nrows, ncols, shortest_row, (void *)&rows);
}

static void show_progress(const nh_field *field, slong nrows, slong ncols)
{
    if (!field->env->callbacks.progress)
        return;
    nh_text arithmetic = {0};
    if (nh_field_is_exact(field))
        nh_text_add(&arithmetic, field->kind == NH_FIELD_MODULAR ? "modulo a prime" : "exact");
    else
        nh_text_printf(&arithmetic, "%ld bits", field->prec);
    nh_progress(field->env, "degree %ld, matrix %ld x %ld, %s", field->degree, nrows, ncols,
                arithmetic.data);
    nh_text_clear(&arithmetic);
}

nh_status nh_factor(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols)
{
    *lu = (nh_lu){0};
    NH_TRY(nh_field_status(field));
    show_progress(field, nrows, ncols);
    field->ops->factor(field, lu, rows, nrows, ncols);
    NH_ASSERT(field->status != NH_OK || lu->rank <= FLINT_MIN(nrows, ncols));
    return field->status;
}

void nh_lu_clear(const nh_field *field, nh_lu *lu)
{
    nh_free(lu->row);
    nh_free(lu->column);
    nh_scalars_free(field, lu->inverse, lu->capacity);
    nh_vecs_free(field, lu->upper, lu->capacity);
    nh_vecs_free(field, lu->lower, lu->nrows);
    *lu = (nh_lu){0};
}

slong *nh_lu_pivot_numbers(const nh_lu *lu, slong ncols)
{
    slong *numbers = NH_NEW(slong, ncols);
    for (slong j = 0; j < ncols; j++)
        numbers[j] = -1;
    for (slong k = 0; k < lu->rank; k++)
        numbers[lu->column[k]] = k;
    return numbers;
}

void nh_split_row(const nh_field *field, nh_vec *at_pivots, nh_vec *free_part, const nh_vec *row,
                  const slong *pivot_numbers, slong offset)
{
    for (slong i = 0; i < row->length; i++) {
        const slong k = pivot_numbers[row->index[i]];
        void *entry = k >= 0 ? nh_vec_push(field, at_pivots, k + offset)
                             : nh_vec_push(field, free_part, row->index[i]);
        field->ops->set(field, entry, nh_vec_value(field, row, i));
    }
}

void nh_substitute(nh_field *field, nh_vec *rows, const nh_vec *multipliers, slong count,
                   slong width)
{
    for (slong k = 0; k < count; k++)
        NH_ASSERT(multipliers[k].length == 0 || multipliers[k].index[0] > k);
    /* Rows wait only for those that they use, so each wave is one batch. */
    slong *wave = NH_NEW(slong, count);
    for (slong k = count - 1; k >= 0; k--)
        for (slong i = 0; i < multipliers[k].length; i++)
            if (rows[multipliers[k].index[i]].length > 0 || wave[multipliers[k].index[i]] > 0)
                wave[k] = FLINT_MAX(wave[k], wave[multipliers[k].index[i]] + 1);
    slong *order = nh_range(count);
    nh_sort_by_key(order, count, wave);
    nh_sums batch = {0};
    for (slong i = 0; i < count; i++) {
        const slong k = order[i];
        if (wave[k] == 0)
            continue;
        nh_sums_add(&batch, NULL, &rows[k], false);
        nh_sums_add_product(&batch, field, &multipliers[k], rows, true);
        nh_sums_assign(&batch, &rows[k]);
        if (i + 1 == count || wave[order[i + 1]] != wave[k])
            nh_sums_run(&batch, field, width);
    }
    nh_sums_clear(&batch);
    nh_free(order);
    nh_free(wave);
}

nh_vec *nh_lu_reduced(nh_field *field, const nh_lu *lu, slong ncols)
{
    slong *numbers = nh_lu_pivot_numbers(lu, ncols);
    nh_vec *reduced = NH_NEW(nh_vec, lu->rank), *later = NH_NEW(nh_vec, lu->rank);
    for (slong k = 0; k < lu->rank; k++)
        nh_split_row(field, &later[k], &reduced[k], &lu->upper[k], numbers, 0);
    nh_substitute(field, reduced, later, lu->rank, ncols);
    nh_vecs_free(field, later, lu->rank);
    nh_free(numbers);
    return reduced;
}

nh_vec *nh_lu_kernel(nh_field *field, const nh_lu *lu, slong ncols)
{
    nh_vec *reduced = nh_lu_reduced(field, lu, ncols);
    nh_vec *columns = nh_vecs_transpose(field, reduced, lu->rank, ncols);
    nh_vec *kernel = NH_NEW(nh_vec, ncols - lu->rank);
    for (slong j = 0, k = 0; j < ncols; j++) {
        if (k < lu->rank && lu->column[k] == j) {
            k++;
            continue;
        }
        nh_vec *vector = &kernel[j - k];
        for (slong i = 0; i < columns[j].length; i++)
            field->ops->neg(field, nh_vec_push(field, vector, lu->column[columns[j].index[i]]),
                            nh_vec_value(field, &columns[j], i));
        nh_scalar_set_si(field, nh_vec_push(field, vector, j), 1);
    }
    nh_vecs_free(field, columns, ncols);
    nh_vecs_free(field, reduced, lu->rank);
    return kernel;
}
