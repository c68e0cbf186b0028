/* The floating field against exact arithmetic. */
#include "support/unit.h"

#include "field/echelon.h"
#include "field/sparse_rank.h"
#include "linalg/svd.h"

#include <flint/fmpz_mat.h>

#define SIZE 12

static void random_ball(acb_t ball, uint64_t *random, bool real)
{
    const slong exponent =
        random_below(random, 4) ? random_below(random, 9) : random_below(random, 900);
    acb_zero(ball);
    arb_set_si(acb_realref(ball), (slong)nh_random(random));
    if (!real)
        arb_set_si(acb_imagref(ball), (slong)nh_random(random));
    acb_div_ui(ball, ball, nh_random(random) | 1, 4000);
    acb_mul_2exp_si(ball, ball, exponent);
}

/* The true sum lies within the noise, and the noise is near the working precision. */
static void sums_know_their_error(void **state)
{
    nh_env *env = *state;
    acb_ptr balls = _acb_vec_init(SIZE + 2), scalar = balls + SIZE, entry = scalar + 1;
    for (uint64_t seed = first_seed(); seed < first_seed() + 300; seed++) {
        uint64_t random = seed;
        nh_field field;
        nh_field_init_floating(&field, env, 100 + random_below(&random, 450));
        _acb_vec_zero(balls, SIZE);
        nh_vec *vectors = NH_NEW(nh_vec, SIZE), sum = {0};
        void *scalars = nh_scalars_new(&field, SIZE);
        nh_term terms[SIZE];
        for (slong k = 0; k < SIZE; k++) {
            random_ball(scalar, &random, random_below(&random, 2));
            nh_float_set_acb(&field, nh_scalar_at(&field, scalars, k), scalar);
            terms[k] = (nh_term){nh_scalar_at(&field, scalars, k), &vectors[k], k % 2};
            for (slong j = k % 3; j < SIZE; j += 1 + random_below(&random, 3)) {
                random_ball(entry, &random, random_below(&random, 2));
                nh_float_set_acb(&field,
                                 nh_vec_push(&field, &vectors[k], 100 * j * (slong)(seed % 2) + j),
                                 entry);
                (k % 2 ? acb_submul : acb_addmul)(balls + j, scalar, entry, 4000);
            }
        }
        nh_combine(&field, &sum, terms, SIZE, 101L * SIZE);
        assert_int_equal(field.status, NH_OK);
        for (slong j = 0; j < SIZE; j++) {
            const nh_float *x = nh_vec_find(&field, &sum, 100 * j * (slong)(seed % 2) + j);
            assert_true((x == NULL) == acb_is_zero(balls + j));
            if (!x)
                continue;
            nh_scalar_get_acb(&field, entry, x, 0);
            acb_sub(entry, entry, balls + j, 4000);
            acb_get_mid(entry, entry);
            acb_abs(acb_realref(scalar), entry, 30);
            if (arf_cmpabs_2exp_si(arb_midref(acb_realref(scalar)), x->noise.exponent + 8) > 0 ||
                x->noise.exponent > x->rough.exponent - field.prec + 20)
                fail_msg("NH_TEST_SEED=%lu: entry %ld", (unsigned long)seed, j);
        }
        nh_vec_clear(&field, &sum);
        nh_vecs_free(&field, vectors, SIZE);
        nh_scalars_free(&field, scalars, SIZE);
        nh_field_clear(&field);
    }
    _acb_vec_clear(balls, SIZE + 2);
}

static nh_vec *random_rows(nh_field *field, uint64_t *random, slong size)
{
    nh_vec *rows = NH_NEW(nh_vec, size);
    acb_t ball;
    acb_init(ball);
    for (slong i = 0; i < size * size; i++) {
        random_ball(ball, random, false);
        nh_float_set_acb(field, nh_vec_push(field, &rows[i / size], i % size), ball);
    }
    acb_clear(ball);
    return rows;
}

/* Each row of a product through the vector kernels, less the same row on limbs, is zero. */
static void dense_batches_on_threads_agree_with_single_sums(void **state)
{
    nh_env *env = *state;
    env->threads = 3;
    nh_field field;
    nh_field_init_floating(&field, env, 256);
    uint64_t random = first_seed();
    const slong size = 40;
    nh_vec *left = random_rows(&field, &random, size), *right = random_rows(&field, &random, size);
    nh_vec *results = NH_NEW(nh_vec, size);
    nh_term *terms = NH_NEW(nh_term, size * size);
    nh_sum *sums = NH_NEW(nh_sum, size);
    for (slong i = 0; i < size * size; i++) {
        const slong r = i / size, k = i % size;
        terms[i] = (nh_term){k ? nh_vec_value(&field, &left[r], k) : NULL, &right[k], i % 3 == 0};
        sums[r] = (nh_sum){&results[r], terms + r * size, size};
    }
    assert_true(field.ops->sum_batch(&field, sums, size, size));
    for (slong r = 0; r < size; r++) {
        nh_vec single = {0};
        nh_combine(&field, &single, sums[r].terms, size, size);
        assert_int_equal(single.length, size);
        const nh_term difference[] = {{NULL, &single, false}, {NULL, &results[r], true}};
        nh_combine(&field, &single, difference, 2, size);
        assert_int_equal(single.length, 0);
    }
    assert_int_equal(field.status, NH_OK);
    assert_true(field.gap_bits > 230);
    nh_free(terms);
    nh_free(sums);
    nh_vecs_free(&field, left, size);
    nh_vecs_free(&field, right, size);
    nh_vecs_free(&field, results, size);
    nh_field_clear(&field);
}

/* A product of two random factors, whose rows and columns are scaled over 1,000 binary orders. */
static nh_vec *graded_matrix(nh_field *field, slong *rank, uint64_t *random, slong size)
{
    const slong inner = random_below(random, size + 1);
    fmpz_mat_t left, right, product;
    fmpz_mat_init(left, size, inner);
    fmpz_mat_init(right, inner, size);
    fmpz_mat_init(product, size, size);
    for (slong i = 0; i < size * inner; i++) {
        fmpz_set_si(fmpz_mat_entry(left, i / inner, i % inner), random_below(random, 19) - 9);
        fmpz_set_si(fmpz_mat_entry(right, i % inner, i / inner), random_below(random, 19) - 9);
    }
    fmpz_mat_mul(product, left, right);
    *rank = fmpz_mat_rank(product);
    nh_vec *rows = NH_NEW(nh_vec, size);
    fmpq_t entry;
    fmpq_init(entry);
    for (slong i = 0; i < size * size; i++) {
        const slong r = i / size, c = i % size;
        fmpz_set(fmpq_numref(entry), fmpz_mat_entry(product, r, c));
        fmpz_set_si(fmpq_denref(entry), (r + 3) * (c + 7));
        fmpq_canonicalise(entry);
        fmpq_div_2exp(entry, entry, (ulong)(r * 377 % 500 + c * 211 % 500));
        if (!fmpq_is_zero(entry))
            field->ops->set_fmpq(field, nh_vec_push(field, &rows[r], c), entry);
    }
    fmpq_clear(entry);
    fmpz_mat_clear(left);
    fmpz_mat_clear(right);
    fmpz_mat_clear(product);
    return rows;
}

static void rank_and_kernel_need_no_threshold(void **state)
{
    nh_env *env = *state;
    for (uint64_t seed = first_seed(); seed < first_seed() + 100; seed++) {
        uint64_t random = seed;
        const slong size = 1 + random_below(&random, seed % 20 ? 20 : 70);
        nh_field field;
        nh_field_init_floating(&field, env, 192);
        slong rank = 0;
        nh_vec *rows = graded_matrix(&field, &rank, &random, size);
        nh_lu lu;
        if (nh_factor(&field, &lu, rows, size, size) != NH_OK || lu.rank != rank)
            fail_msg("NH_TEST_SEED=%lu: rank %ld, not %ld", (unsigned long)seed, lu.rank, rank);
        nh_vec *kernel = nh_lu_kernel(&field, &lu, size), *images = NH_NEW(nh_vec, size);
        nh_vec *columns = nh_vecs_transpose(&field, rows, size, size);
        nh_multiply(&field, images, kernel, size - rank, columns, size);
        assert_int_equal(field.status, NH_OK);
        for (slong k = 0; k < size - rank; k++)
            assert_true(kernel[k].length > 0 && images[k].length == 0);
        nh_vecs_free(&field, kernel, size - rank);
        nh_vecs_free(&field, images, size);
        nh_vecs_free(&field, columns, size);
        nh_vecs_free(&field, rows, size);
        nh_lu_clear(&field, &lu);
        nh_field_clear(&field);
    }
}

/* A band, in which a few rows are combinations of the two before. */
static void random_band(fmpz_mat_t band, uint64_t *random)
{
    for (slong r = 0; r < band->r; r++) {
        if (r > 1 && random_below(random, 30) == 0) {
            _fmpz_vec_scalar_addmul_si(fmpz_mat_entry(band, r, 0), fmpz_mat_entry(band, r - 1, 0),
                                       band->c, 2);
            _fmpz_vec_sub(fmpz_mat_entry(band, r, 0), fmpz_mat_entry(band, r, 0),
                          fmpz_mat_entry(band, r - 2, 0), band->c);
            continue;
        }
        for (slong k = 0; k < 3; k++)
            fmpz_set_si(fmpz_mat_entry(band, r, (r + k) % band->c), random_below(random, 19) - 9);
    }
}

static void bounds_on_a_sparse_matrix_hold_its_singular_values(void **state)
{
    nh_env *env = *state;
    slong gaps = 0, deficient = 0;
    fmpq_t entry;
    fmpq_init(entry);
    for (uint64_t seed = first_seed(); seed < first_seed() + 30; seed++) {
        uint64_t random = seed;
        const slong nrows = 40 + random_below(&random, 4), ncols = 40 + random_below(&random, 4);
        fmpz_mat_t band;
        fmpz_mat_init(band, nrows, ncols);
        random_band(band, &random);
        nh_field field;
        nh_field_init_floating(&field, env, 192);
        nh_vec *rows = NH_NEW(nh_vec, nrows);
        nh_mat dense;
        assert_int_equal(nh_mat_init(&dense, env, nrows, ncols, field.prec), NH_OK);
        for (slong i = 0; i < nrows * ncols; i++) {
            fmpq_set_si(entry, fmpz_get_si(fmpz_mat_entry(band, i / ncols, i % ncols)), 11);
            if (fmpq_is_zero(entry))
                continue;
            nh_float *x = nh_vec_push(&field, rows + i / ncols, i % ncols);
            field.ops->set_fmpq(&field, x, entry);
            mpc_set(nh_mat_at(&dense, i / ncols, i % ncols), x->value, MPC_RNDNN);
        }
        const nh_rank_bounds bounds = nh_bound_rank(&field, rows, nrows, ncols);
        nh_svd svd;
        assert_int_equal(nh_svd_values(&svd, env, &dense, -field.prec, 20), NH_OK);
        assert_int_equal(bounds.rank, fmpz_mat_rank(band));
        assert_true(mpfr_cmp_d(svd.sigma + bounds.rank - 1, exp2(bounds.kept)) > 0);
        if (bounds.rank < svd.count) {
            assert_true(mpfr_cmp_d(svd.sigma + bounds.rank, exp2(bounds.noise + NH_ZERO_BITS)) < 0);
            deficient++;
        }
        gaps += bounds.kept - bounds.noise >= (double)nh_floating_least_gap(&field);
        nh_lu lu;
        assert_int_equal(nh_factor(&field, &lu, rows, nrows, ncols), NH_OK);
        assert_int_equal(lu.rank, bounds.rank);
        nh_lu_clear(&field, &lu);
        nh_svd_clear(&svd);
        nh_mat_clear(&dense);
        nh_vecs_free(&field, rows, nrows);
        nh_field_clear(&field);
        fmpz_mat_clear(band);
    }
    fmpq_clear(entry);
    assert_true(gaps > 0 && deficient > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_ENV(sums_know_their_error),
        WITH_ENV(rank_and_kernel_need_no_threshold),
        WITH_ENV(bounds_on_a_sparse_matrix_hold_its_singular_values),
        WITH_ENV(dense_batches_on_threads_agree_with_single_sums),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
