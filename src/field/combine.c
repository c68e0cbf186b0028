/* Linear combinations: counting their work, and sharing it among threads. */
#include "base/parallel.h"
#include "field/cost.h"

/* In multiplications modulo a prime: less than this is not worth a thread, or a look at the clock.
 */
#define WORK_FOR_THREADS 20000

#define SUM_COST 150
#define TERM_COST 7
#define ENTRY_COST 2
#define WIDE_ENTRY_COST 5 /* where the sum must first find its support */

static slong work_of(const nh_term *terms, slong count)
{
    slong work = 0;
    for (slong k = 0; k < count; k++)
        work += terms[k].vector->length;
    return work;
}

static bool is_heavy(const nh_field *field, slong work)
{
    return work * (field->kind == NH_FIELD_MODULAR ? 1 : 30) > WORK_FOR_THREADS;
}

void nh_combine(nh_field *field, nh_vec *result, const nh_term *terms, slong count, slong width)
{
    const slong work = work_of(terms, count);
    /* In characteristic 0 the sum adds what the size of its numbers costs. */
    if (nh_field_is_exact(field))
        nh_field_spend(field,
                       (work > 0 ? SUM_COST : 0) + TERM_COST * (double)count +
                           (width <= 8 * count + 32 ? ENTRY_COST : WIDE_ENTRY_COST) * (double)work);
    else
        field->work += work;
    nh_vec sum = {0};
    if (work > 0 && (is_heavy(field, work) ? nh_field_status(field) : field->status) == NH_OK)
        field->ops->sum(field, &sum, terms, count, width);
    nh_vec_clear(field, result);
    *result = sum;
}

typedef struct {
    nh_field *field;
    const nh_sum *sums;
    slong width;
} loop;

static void combine_one(void *context, slong index, int worker)
{
    (void)worker;
    const loop *job = context;
    const nh_sum *sum = &job->sums[index];
    nh_combine(job->field, sum->result, sum->terms, sum->count, job->width);
}

void nh_combine_batch(nh_field *field, const nh_sum *sums, slong count, slong width)
{
    slong work = 0;
    for (slong i = 0; i < count; i++)
        work += work_of(sums[i].terms, sums[i].count);
    loop job = {field, sums, width};
    if (!is_heavy(field, work)) {
        for (slong i = 0; i < count; i++)
            combine_one(&job, i, 0);
    } else if (nh_field_status(field) == NH_OK && field->ops->sum_batch &&
               field->ops->sum_batch(field, sums, count, width)) {
        field->work += work;
    } else {
        nh_parallel_for(field->env, count, combine_one, &job);
    }
}

void nh_sums_add(nh_sums *batch, const void *scalar, const nh_vec *vector, bool subtract)
{
    if (vector->length == 0)
        return;
    NH_GROW(batch->terms, batch->term_capacity, batch->term_count + 1);
    batch->terms[batch->term_count++] = (nh_term){scalar, vector, subtract};
}

void nh_sums_add_product(nh_sums *batch, const nh_field *field, const nh_vec *scalars,
                         const nh_vec *vectors, bool subtract)
{
    for (slong i = 0; i < scalars->length; i++)
        nh_sums_add(batch, nh_vec_value(field, scalars, i), &vectors[scalars->index[i]], subtract);
}

void nh_sums_assign(nh_sums *batch, nh_vec *result)
{
    NH_GROW(batch->sums, batch->sum_capacity, batch->sum_count + 1);
    batch->sums[batch->sum_count++] = (nh_sum){result, NULL, batch->term_count - batch->claimed};
    batch->claimed = batch->term_count;
}

void nh_sums_run(nh_sums *batch, nh_field *field, slong width)
{
    for (slong i = 0, first = 0; batch->terms && i < batch->sum_count; i++) {
        batch->sums[i].terms = batch->terms + first;
        first += batch->sums[i].count;
    }
    nh_combine_batch(field, batch->sums, batch->sum_count, width);
    batch->term_count = batch->claimed = batch->sum_count = 0;
}

void nh_sums_clear(nh_sums *batch)
{
    nh_free(batch->terms);
    nh_free(batch->sums);
    *batch = (nh_sums){0};
}

void nh_multiply(nh_field *field, nh_vec *product, const nh_vec *left, slong nrows,
                 const nh_vec *right, slong width)
{
    nh_sums rows = {0};
    for (slong r = 0; r < nrows; r++) {
        nh_sums_add_product(&rows, field, &left[r], right, false);
        nh_sums_assign(&rows, &product[r]);
    }
    nh_sums_run(&rows, field, width);
    nh_sums_clear(&rows);
}
