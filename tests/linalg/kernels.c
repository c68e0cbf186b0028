#include "matrices.h"

#include "linalg/packed.h"

typedef struct {
    nh_workers workers;
    nh_mat matrix;
    nh_panel rows;
} packing;

/* A first limb and a run of limbs at their extremes are where a carry or a sign goes wrong. */
static void make_extreme(mpfr_ptr x, uint64_t *seed)
{
    const slong kind = random_below(seed, 4);
    mpfr_set_si_2exp(x, random_below(seed, 2) ? 1 : -1, kind == 0 ? -mpfr_get_prec(x) : 0,
                     MPFR_RNDN);
    if (kind == 1)
        mpfr_nextbelow(x);
    if (kind == 2)
        mpfr_set_zero(x, 1);
}

static nh_line row_of(const nh_mat *matrix, slong row)
{
    return (nh_line){nh_mat_at(matrix, row, 0), 1, matrix->cols, NULL, NULL, false};
}

static packing pack(nh_env *env, slong count, slong length, slong prec, int parts, uint64_t *seed)
{
    packing p = {.matrix = random_matrix(env, count, length, prec, parts == 2, seed)};
    const bool extreme = random_below(seed, 3) == 0;
    for (slong i = 0; i < count * length && extreme; i++)
        if (i % length > 0)
            make_extreme(mpc_realref(p.matrix.entries + i), seed);
    assert_int_equal(nh_workers_init(&p.workers, env), NH_OK);
    assert_int_equal(nh_panel_init(&p.rows, env, count, length,
                                   prec + nh_guard_bits(prec, length, count), parts),
                     NH_OK);
    for (slong i = 0; i < count; i++) {
        const nh_line line = row_of(&p.matrix, i);
        nh_packed_load(p.workers.workers, p.rows.vectors + i, &line);
    }
    return p;
}

static void release(packing *p)
{
    nh_panel_clear(&p->rows);
    nh_mat_clear(&p->matrix);
    nh_workers_clear(&p->workers);
}

/* Each operation sets what the kernel gives, to all its bits, and what MPC gives. */
typedef void operation(nh_mat *got, nh_mat *wanted, nh_env *env, packing *p, uint64_t *seed);

static slong all_bits(const packing *p)
{
    return p->matrix.prec + 256;
}

static nh_mat unpack(nh_env *env, const packing *p, const nh_packed *vectors, slong count)
{
    nh_mat matrix = zero_matrix(env, count, p->matrix.cols, all_bits(p));
    for (slong i = 0; i < count; i++) {
        const nh_line line = row_of(&matrix, i);
        nh_packed_store(&line, vectors + i);
    }
    return matrix;
}

static void dots(nh_mat *got, nh_mat *wanted, nh_env *env, packing *p, uint64_t *seed)
{
    (void)seed;
    nh_mat adjoint = adjoint_of(env, &p->matrix);
    *wanted = plain_product(env, &p->matrix, &adjoint, all_bits(p));
    nh_mat_clear(&adjoint);
    *got = zero_matrix(env, 2, 2, all_bits(p));
    for (slong k = 0; k < 4; k++)
        nh_packed_dot(p->workers.workers, got->entries + k, p->rows.vectors + k % 2,
                      p->rows.vectors + k / 2, all_bits(p));
}

static void rotation(nh_mat *got, nh_mat *wanted, nh_env *env, packing *p, uint64_t *seed)
{
    nh_mat change = random_matrix(env, 2, 2, all_bits(p), p->rows.vectors->parts == 2, seed);
    nh_packed_rotate(p->workers.workers, p->rows.vectors, p->rows.vectors + 1, change.entries);
    *got = unpack(env, p, p->rows.vectors, 2);
    for (slong i = 0; i < 2; i++)
        mpc_add_ui(nh_mat_at(&change, i, i), nh_mat_at(&change, i, i), 1, MPC_RNDNN);
    *wanted = plain_product(env, &change, &p->matrix, all_bits(p));
    nh_mat_clear(&change);
}

static void product(nh_mat *got, nh_mat *wanted, nh_env *env, packing *p, uint64_t *seed)
{
    const nh_packed *shape = p->rows.vectors;
    const slong prec = 2 + random_below(seed, 2 * p->matrix.prec);
    nh_mat factors = random_matrix(env, 2, p->rows.count, prec, shape->parts == 2, seed);
    nh_packed targets[2];
    nh_packed_borrow(p->workers.workers, targets, 2, p->matrix.cols, shape->limbs, shape->parts);
    nh_packed_add(p->workers.workers, targets, 2, factors.entries, p->rows.vectors, p->rows.count);
    *got = unpack(env, p, targets, 2);
    *wanted = plain_product(env, &factors, &p->matrix, all_bits(p));
    nh_mat_clear(&factors);
}

static void check_case(nh_env *env, operation *run, slong count, slong length, slong prec,
                       uint64_t case_seed)
{
    nh_mat first = {0};
    for (int k = 0; nh_kernel_at(k); k++) {
        if (!use_kernel(k))
            continue;
        uint64_t seed = case_seed;
        packing p = pack(env, count, length, prec, 1 + (int)(case_seed % 2), &seed);
        nh_mat got, wanted;
        run(&got, &wanted, env, &p, &seed);
        for (slong i = 0; i < got.rows * got.cols; i++)
            if (difference_exponent(got.entries + i, wanted.entries + i) > -prec)
                fail_msg("NH_TEST_SEED=%lu: %s differs from MPC", case_seed, nh_kernel_at(k)->name);
        if (first.entries && !same_entries(&first, &got))
            fail_msg("NH_TEST_SEED=%lu: %s has its own bits", case_seed, nh_kernel_at(k)->name);
        nh_mat_clear(&first);
        first = got;
        nh_mat_clear(&wanted);
        release(&p);
    }
    nh_mat_clear(&first);
    unsetenv("NH_KERNEL");
}

/* The last two cases have more limbs, and more terms, than fit between two carries. */
static void check_operation(nh_env *env, operation *run, slong most_vectors)
{
    for (uint64_t seed = first_seed(); seed < first_seed() + 60; seed++) {
        uint64_t state = ~seed;
        const slong count = 2 + random_below(&state, most_vectors - 1);
        const slong length = 1 + random_below(&state, 26);
        check_case(env, run, count, length, 20 + random_below(&state, 900), seed);
    }
    check_case(env, run, 2, 2, 28000, 1);
    check_case(env, run, 2, 1100, 100, 3);
}

static void dot_products_agree_with_mpc_and_each_other(void **state)
{
    check_operation(*state, dots, 2);
}

static void rotations_agree_with_mpc_and_each_other(void **state)
{
    check_operation(*state, rotation, 2);
}

static void combinations_agree_with_mpc_and_each_other(void **state)
{
    check_operation(*state, product, 40);
}

static void an_unknown_kernel_is_refused(void **state)
{
    nh_env *env = *state;
    const nh_kernel *kernel = NULL;
    setenv("NH_KERNEL", "abacus", 1);
    assert_int_equal(nh_kernel_choose(&kernel, env), NH_EINPUT);
    unsetenv("NH_KERNEL");
    assert_non_null(strstr(env->message, "abacus"));
    assert_non_null(strstr(env->message, "portable"));
}

static nh_mat wild_matrix(nh_env *env, slong rows, slong cols, slong prec, uint64_t *seed)
{
    static const slong spreads[] = {1, 20, 150, 1000, 40000};
    const slong spread = spreads[random_below(seed, 5)], sparsity = 1 + random_below(seed, 5);
    nh_mat matrix = random_matrix(env, rows, cols, prec, random_below(seed, 2), seed);
    for (slong i = 0; i < rows * cols; i++) {
        mpc_mul_2si(matrix.entries + i, matrix.entries + i, random_below(seed, spread) - spread / 2,
                    MPC_RNDNN);
        if (random_below(seed, sparsity))
            mpc_set_ui(matrix.entries + i, 0, MPC_RNDNN);
    }
    return matrix;
}

static bool entry_is_accurate(const nh_mat *got, const nh_mat *wanted, const nh_mat *a,
                              const nh_mat *b, slong i, slong j)
{
    /* A term is at least 2^(e + f - 2), for factors with the exponents e and f. */
    slong largest = NH_NO_EXPONENT;
    for (slong k = 0; k < a->cols; k++)
        largest = FLINT_MAX(largest, nh_mpc_exponent(nh_mat_at(a, i, k)) +
                                         nh_mpc_exponent(nh_mat_at(b, k, j)) - 2);
    const slong error = difference_exponent(nh_mat_at(got, i, j), nh_mat_at(wanted, i, j));
    const slong size = nh_mpc_exponent(nh_mat_at(wanted, i, j));
    return error == NH_NO_EXPONENT || error <= FLINT_MAX(largest, size) - got->prec;
}

static void product_errors_are_small_beside_each_entrys_own_terms(void **state)
{
    nh_env *env = *state;
    for (uint64_t seed = first_seed(); seed < first_seed() + 300; seed++) {
        uint64_t random = seed;
        const slong rows = random_below(&random, 10), inner = random_below(&random, 20);
        const slong cols = random_below(&random, 40), prec = 40 + random_below(&random, 300);
        nh_mat a = wild_matrix(env, rows, inner, prec, &random);
        nh_mat b = wild_matrix(env, inner, cols, prec, &random);
        nh_mat got = random_matrix(env, rows, cols, prec, true, &random);
        nh_mat wanted = plain_product(env, &a, &b, prec + 64);
        assert_int_equal(nh_mat_mul(&got, env, &a, &b), NH_OK);
        for (slong i = 0; i < rows * cols; i++)
            if (!entry_is_accurate(&got, &wanted, &a, &b, i / cols, i % cols))
                fail_msg("NH_TEST_SEED=%lu: entry (%ld, %ld)", seed, i / cols, i % cols);
        nh_mat_clear(&a);
        nh_mat_clear(&b);
        nh_mat_clear(&got);
        nh_mat_clear(&wanted);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dot_products_agree_with_mpc_and_each_other),
        cmocka_unit_test(rotations_agree_with_mpc_and_each_other),
        cmocka_unit_test(combinations_agree_with_mpc_and_each_other),
        cmocka_unit_test(an_unknown_kernel_is_refused),
        cmocka_unit_test(product_errors_are_small_beside_each_entrys_own_terms),
    };
    return cmocka_run_group_tests(tests, open_env, release_caches);
}
