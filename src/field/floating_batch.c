/* Batches of sums that share their vectors are matrix products, which have vector kernels. */
#include "base/parallel.h"
#include "field/floating.h"
#include "linalg/matrix.h"
#include "monomial/monomial.h"

/* The cost of filling and packing one entry of a dense matrix, in sparse multiplications of two
 * real limbs. Those of longer numbers cost about the number of limbs, and complex ones thrice. */
#define ENTRY_COST 32
#define FEWEST_SUMS 8

typedef struct {
    nh_field *field;
    const nh_sum *sums;
    slong count, width;
    nh_monomials addresses; /* numbers the distinct vectors that have a scalar */
    const nh_vec **vectors;
    slong capacity, multiplications;
    nh_mat scalars, entries, product;
} dense_batch;

#define ADDRESS_WORDS (sizeof(void *) / sizeof(nh_exp))

static slong number_of(dense_batch *batch, const nh_vec *vector)
{
    nh_exp address[ADDRESS_WORDS];
    memcpy(address, (const void *)&vector, sizeof address);
    return nh_monomials_add(&batch->addresses, address);
}

static bool is_worth_packing(dense_batch *batch)
{
    bool real = true;
    for (const nh_sum *sum = batch->sums; sum < batch->sums + batch->count; sum++) {
        for (const nh_term *term = sum->terms; term < sum->terms + sum->count; term++) {
            if (!term->scalar)
                continue;
            const slong number = number_of(batch, term->vector);
            NH_GROW(batch->vectors, batch->capacity, number + 1);
            batch->vectors[number] = term->vector;
            batch->multiplications += term->vector->length;
            real = real && ((const nh_float *)term->scalar)->rough.im == 0;
        }
    }
    const slong inner = batch->addresses.count, limbs = FLINT_MAX(batch->field->prec / 128, 1);
    const slong entries = batch->count * (inner + batch->width) + inner * batch->width;
    const bool dense = batch->count * inner * batch->width < 6 * batch->multiplications;
    return dense && batch->multiplications * limbs * (real ? 1 : 3) > ENTRY_COST * entries;
}

static void fill_entries(void *context, slong k, int worker)
{
    (void)worker;
    const dense_batch *batch = context;
    const nh_vec *vector = batch->vectors[k];
    for (slong i = 0; i < vector->length; i++)
        mpc_set(nh_mat_at(&batch->entries, k, vector->index[i]),
                ((const nh_float *)vector->values)[i].value, MPC_RNDNN);
}

static nh_status multiply(dense_batch *batch)
{
    nh_env *env = batch->field->env;
    const slong inner = batch->addresses.count, prec = batch->field->prec;
    NH_TRY(nh_mat_init(&batch->scalars, env, batch->count, inner, prec));
    NH_TRY(nh_mat_init(&batch->entries, env, inner, batch->width, prec));
    NH_TRY(nh_mat_init(&batch->product, env, batch->count, batch->width, prec));
    for (slong r = 0; r < batch->count; r++) {
        for (slong k = 0; k < batch->sums[r].count; k++) {
            const nh_term term = batch->sums[r].terms[k];
            if (!term.scalar)
                continue;
            mpc_ptr scalar = nh_mat_at(&batch->scalars, r, number_of(batch, term.vector));
            (term.subtract ? mpc_sub : mpc_add)(scalar, scalar,
                                                ((const nh_float *)term.scalar)->value, MPC_RNDNN);
        }
    }
    nh_parallel_for(env, inner, fill_entries, batch);
    return nh_mat_mul(&batch->product, env, &batch->scalars, &batch->entries);
}

static void finish_sum(void *context, slong r, int worker)
{
    (void)worker;
    const dense_batch *batch = context;
    const nh_sum *sum = &batch->sums[r];
    nh_vec result = {0};
    if (nh_field_status(batch->field) == NH_OK)
        nh_floating_finish_sum(batch->field, &result, sum->terms, sum->count,
                               nh_mat_at(&batch->product, r, 0));
    nh_vec_clear(batch->field, sum->result);
    *sum->result = result;
}

bool nh_floating_sum_batch(nh_field *field, const nh_sum *sums, slong count, slong width)
{
    dense_batch batch = {.field = field,
                         .sums = sums,
                         .count = count,
                         .width = width,
                         .addresses = {.nvars = ADDRESS_WORDS}};
    /* If the dense matrices do not fit, the sparse way may. */
    const bool done = count >= FEWEST_SUMS && is_worth_packing(&batch) && multiply(&batch) == NH_OK;
    if (done)
        nh_parallel_for(field->env, count, finish_sum, &batch);
    nh_mat_clear(&batch.scalars);
    nh_mat_clear(&batch.entries);
    nh_mat_clear(&batch.product);
    nh_monomials_clear(&batch.addresses);
    nh_free((void *)batch.vectors);
    return done;
}
