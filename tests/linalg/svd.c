#include "matrices.h"

#include "linalg/refinement.h"
#include "linalg/svd.h"

#define EACH_SEED(count) for (uint64_t seed = first_seed(); seed < first_seed() + (count); seed++)

static void require(bool holds, uint64_t seed, const char *what)
{
    if (!holds)
        fail_msg("NH_TEST_SEED=%lu: %s", seed, what);
}

static slong largest_difference(const nh_mat *a, const nh_mat *b)
{
    slong largest = NH_NO_EXPONENT;
    for (slong i = 0; i < a->rows * a->cols; i++)
        largest = FLINT_MAX(largest, difference_exponent(a->entries + i, b->entries + i));
    return largest;
}

static nh_mat identity(nh_env *env, slong size, slong prec)
{
    nh_mat matrix = zero_matrix(env, size, size, prec);
    for (slong i = 0; i < size; i++)
        mpc_set_ui(nh_mat_at(&matrix, i, i), 1, MPC_RNDNN);
    return matrix;
}

static bool is_orthonormal(nh_env *env, const nh_mat *basis)
{
    nh_mat adjoint = adjoint_of(env, basis), one = identity(env, basis->cols, 64);
    nh_mat gram = plain_product(env, &adjoint, basis, basis->prec + 32);
    const slong error = largest_difference(&gram, &one);
    nh_mat_clear(&adjoint);
    nh_mat_clear(&one);
    nh_mat_clear(&gram);
    return error <= 2 - basis->prec;
}

/* u * diag(sigma) * v^H, from the first `count` columns of each. */
static nh_mat compose(nh_env *env, const nh_mat *u, mpfr_srcptr sigma, slong count, const nh_mat *v,
                      slong prec)
{
    nh_mat left = zero_matrix(env, u->rows, count, prec), right = adjoint_of(env, v);
    for (slong i = 0; i < u->rows; i++)
        for (slong k = 0; k < count; k++)
            mpc_mul_fr(nh_mat_at(&left, i, k), nh_mat_at(u, i, k), sigma + k, MPC_RNDNN);
    const nh_mat product = plain_product(env, &left, &right, prec);
    nh_mat_clear(&left);
    nh_mat_clear(&right);
    return product;
}

/* The result is a decomposition of `a`, to the rounding of its own entries. */
static nh_svd checked_svd(nh_env *env, const nh_mat *a, uint64_t seed)
{
    nh_svd svd;
    require(nh_svd_jacobi(&svd, env, a, true) == NH_OK, seed, env->message);
    assert_int_equal(svd.count, FLINT_MIN(a->rows, a->cols));
    for (slong k = 0; k < svd.count; k++)
        require(k + 1 < svd.count ? mpfr_greaterequal_p(svd.sigma + k, svd.sigma + k + 1)
                                  : mpfr_sgn(svd.sigma + k) >= 0,
                seed, "the values are out of order");
    require(is_orthonormal(env, &svd.u), seed, "U is not orthonormal");
    require(is_orthonormal(env, &svd.v), seed, "V is not orthonormal");
    nh_mat product = compose(env, &svd.u, svd.sigma, svd.count, &svd.v, a->prec + 32);
    const slong residual = largest_difference(&product, a);
    require(residual == NH_NO_EXPONENT ||
                (mpfr_regular_p(svd.sigma) && residual <= mpfr_get_exp(svd.sigma) + 2 - a->prec),
            seed, "the residual is large");
    nh_mat_clear(&product);
    return svd;
}

/* Rows i and j turn by an angle of about 2^-orders. */
static void turn_rows(nh_mat *q, slong i, slong j, slong orders, bool is_complex, uint64_t *random)
{
    mpc_ptr sine = nh_mpc_block(4, q->prec), x = sine + 1, y = sine + 2;
    mpfr_ptr cosine = mpc_realref(sine + 3);
    random_entry(sine, is_complex, random);
    mpc_mul_2si(sine, sine, -orders - 1, MPC_RNDNN);
    mpc_norm(cosine, sine, MPFR_RNDN);
    mpfr_ui_sub(cosine, 1, cosine, MPFR_RNDN);
    mpfr_sqrt(cosine, cosine, MPFR_RNDN);
    for (slong k = 0; k < q->cols; k++) {
        mpc_ptr upper = nh_mat_at(q, i, k), lower = nh_mat_at(q, j, k);
        mpc_conj(y, sine, MPC_RNDNN);
        mpc_mul(x, y, lower, MPC_RNDNN);
        mpc_mul(y, sine, upper, MPC_RNDNN);
        mpc_mul_fr(upper, upper, cosine, MPC_RNDNN);
        mpc_mul_fr(lower, lower, cosine, MPC_RNDNN);
        mpc_sub(upper, upper, x, MPC_RNDNN);
        mpc_add(lower, lower, y, MPC_RNDNN);
    }
    nh_free(sine);
}

/* Entry (i, j) is about 2^(-grade |i - j|), until the rows are shuffled. */
static nh_mat graded_unitary(nh_env *env, slong size, slong grade, slong prec, bool is_complex,
                             uint64_t *random)
{
    nh_mat q = identity(env, size, prec);
    for (slong i = 0; i < size; i++)
        for (slong j = i + 1; j < FLINT_MIN(size, i + 4); j++)
            turn_rows(&q, i, j, grade * (j - i), is_complex, random);
    for (slong i = 1; i < size; i++)
        for (slong k = 0, other = random_below(random, i + 1); k < size; k++)
            mpc_swap(nh_mat_at(&q, i, k), nh_mat_at(&q, other, k));
    return q;
}

typedef struct {
    slong rows, cols, count, prec, row_grade, col_grade;
    bool is_complex;
    mpfr_ptr sigma;
    nh_mat matrix;
    uint64_t random;
} planted;

static planted plan(uint64_t seed, slong least_size)
{
    planted p = {.is_complex = seed % 2, .random = seed};
    p.rows = least_size + random_below(&p.random, 11);
    p.cols = least_size + random_below(&p.random, 11);
    p.count = FLINT_MIN(p.rows, p.cols);
    p.prec = 64 + random_below(&p.random, 300);
    p.sigma = nh_alloc(p.count, sizeof(mpfr_t));
    for (slong k = 0; k < p.count; k++) {
        mpfr_init2(p.sigma + k, p.prec);
        mpfr_set_zero(p.sigma + k, 1);
    }
    return p;
}

static void plant(planted *p, nh_env *env)
{
    const slong prec = p->prec + 64;
    nh_mat u = graded_unitary(env, p->rows, p->row_grade, prec, p->is_complex, &p->random);
    nh_mat v = graded_unitary(env, p->cols, p->col_grade, prec, p->is_complex, &p->random);
    nh_mat exact = compose(env, &u, p->sigma, p->count, &v, prec);
    p->matrix = zero_matrix(env, p->rows, p->cols, p->prec);
    for (slong i = 0; i < p->rows * p->cols; i++)
        mpc_set(p->matrix.entries + i, exact.entries + i, MPC_RNDNN);
    nh_mat_clear(&u);
    nh_mat_clear(&v);
    nh_mat_clear(&exact);
}

static void uproot(planted *p)
{
    for (slong k = 0; k < p->count; k++)
        mpfr_clear(p->sigma + k);
    nh_free(p->sigma);
    nh_mat_clear(&p->matrix);
}

/* Each value is within 2^-bits of the wanted one, relatively, plus 2^floor_exponent. */
static bool values_match(const nh_svd *svd, mpfr_srcptr wanted, slong bits, slong floor_exponent)
{
    mpfr_t error, allowed;
    mpfr_inits2(32, error, allowed, (mpfr_ptr)NULL);
    bool match = true;
    for (slong k = 0; k < svd->count; k++) {
        mpfr_sub(error, svd->sigma + k, wanted + k, MPFR_RNDN);
        mpfr_mul_2si(allowed, wanted + k, -bits - floor_exponent, MPFR_RNDN);
        mpfr_add_ui(allowed, allowed, 1, MPFR_RNDN);
        mpfr_mul_2si(allowed, allowed, floor_exponent, MPFR_RNDN);
        match &= mpfr_number_p(error) && mpfr_cmpabs(error, allowed) <= 0;
    }
    mpfr_clears(error, allowed, (mpfr_ptr)NULL);
    return match;
}

static void check_planted(planted *p, nh_env *env, slong bits, slong floor_exponent, uint64_t seed)
{
    plant(p, env);
    nh_svd svd = checked_svd(env, &p->matrix, seed);
    require(values_match(&svd, p->sigma, bits, floor_exponent), seed, "the values are wrong");
    nh_svd_clear(&svd);
    assert_int_equal(nh_svd_jacobi(&svd, env, &p->matrix, false), NH_OK);
    require(values_match(&svd, p->sigma, bits, floor_exponent), seed, "values alone are wrong");
    nh_svd_clear(&svd);
    uproot(p);
}

/* Sparse ones fall into blocks, and have zero rows and columns and zero singular values. */
static void any_shape_is_decomposed(void **state)
{
    EACH_SEED(200)
    {
        uint64_t random = seed;
        const slong rows = random_below(&random, 13), cols = random_below(&random, 13);
        const slong prec = 24 + random_below(&random, seed % 10 ? 300 : 1500);
        const slong sparsity = 1 + random_below(&random, 2) * random_below(&random, 8);
        nh_mat a = random_matrix(*state, rows, cols, prec, seed % 2, &random);
        for (slong i = 0; i < rows * cols; i++)
            if (random_below(&random, sparsity))
                mpc_set_ui(a.entries + i, 0, MPC_RNDNN);
            else if (seed % 3 == 0)
                mpc_set_si(a.entries + i, random_below(&random, 3) - 1, MPC_RNDNN);
        nh_svd svd = checked_svd(*state, &a, seed);
        nh_svd_clear(&svd);
        nh_mat_clear(&a);
    }
}

/* Graded by rows, by columns and on both sides, over 1,000 binary orders and more. */
static void graded_values_keep_their_relative_accuracy(void **state)
{
    EACH_SEED(60)
    {
        planted p = plan(seed, 2);
        const slong grade = (seed % 5 ? 1000 : 5000) / (p.count - 1) + 1;
        p.row_grade = grade * (slong)(seed % 3) / 2;
        p.col_grade = grade - p.row_grade;
        for (slong k = 0; k < p.count; k++) {
            random_real(p.sigma + k, &p.random);
            mpfr_add_ui(p.sigma + k, p.sigma + k, 3, MPFR_RNDN);
            mpfr_mul_2si(p.sigma + k, p.sigma + k, 300 - grade * k, MPFR_RNDN);
        }
        check_planted(&p, *state, p.prec - 12, -100000, seed);
    }
}

/* Neighbours are equal, far apart, or close by any number of bits; the last ones may be zero. */
static void clustered_and_repeated_values_are_resolved(void **state)
{
    EACH_SEED(100)
    {
        planted p = plan(seed, 3);
        const slong rank = p.count - random_below(&p.random, 3);
        mpfr_t gap;
        mpfr_init2(gap, p.prec);
        mpfr_set_ui(p.sigma + rank - 1, 1, MPFR_RNDN);
        for (slong k = rank - 2; k >= 0; k--) {
            const slong kind = random_below(&p.random, 4);
            const slong orders = random_below(&p.random, kind == 1 ? 60 : p.prec);
            mpfr_set_ui_2exp(gap, kind > 0, kind == 3 ? -2 : -orders - 2, MPFR_RNDN);
            mpfr_add(p.sigma + k, p.sigma + k + 1, gap, MPFR_RNDN);
        }
        mpfr_clear(gap);
        check_planted(&p, *state, p.prec, 4 - p.prec, seed);
    }
}

static void values_for_a_rank_decision_are_right_down_to_the_floor(void **state)
{
    static const slong bits[] = {20, 30, 45, 100};
    EACH_SEED(120)
    {
        planted p = plan(seed, 1);
        const slong rank = 1 + random_below(&p.random, p.count);
        const slong step = random_below(&p.random, 30), floor_exponent = 16 - p.prec;
        for (slong k = 0; k < rank; k++)
            mpfr_set_si_2exp(p.sigma + k, 32 - k, -5 - k * step, MPFR_RNDN);
        plant(&p, *state);
        nh_svd svd;
        const slong wanted = bits[seed / 2 % 4];
        assert_int_equal(nh_svd_values(&svd, *state, &p.matrix, floor_exponent, wanted), NH_OK);
        require(values_match(&svd, p.sigma, wanted, floor_exponent), seed, "the values are wrong");
        nh_svd_clear(&svd);
        uproot(&p);
    }
}

static bool is_refined(nh_env *env, const nh_mat *a)
{
    const nh_view view = {a, NULL, NULL, a->rows, a->cols, false, nh_mat_is_real(a) ? 1 : 2};
    nh_workers workers;
    nh_qr qr;
    nh_double_jacobi start;
    assert_int_equal(nh_workers_init(&workers, env), NH_OK);
    assert_int_equal(nh_qr_factor(&qr, &workers, &view, a->prec, NH_NO_EXPONENT, a->prec), NH_OK);
    assert_int_equal(nh_double_jacobi_init(&start, env, &qr, true), NH_OK);
    mpfr_ptr sigma = mpc_realref(nh_mpc_block(qr.rank, a->prec));
    bool found = false;
    assert_int_equal(nh_refine_values(sigma, &found, &workers, &qr, &start,
                                      nh_double_jacobi_loss(&start, &qr), a->prec),
                     NH_OK);
    nh_free(sigma);
    nh_double_jacobi_clear(&start);
    nh_qr_clear(&qr);
    nh_workers_clear(&workers);
    return found;
}

/* Spreads and gaps lie on both sides of what the refinement takes on. The entries have so many
 * more bits than are asked for that the planted values are theirs. */
static void refined_values_have_all_their_bits(void **state)
{
    slong refined = 0;
    EACH_SEED(150)
    {
        planted p = plan(seed, 2);
        const slong bits = p.prec + (seed % 10 ? 0 : 800), spread = random_below(&p.random, 140);
        const slong closeness = random_below(&p.random, 2) * random_below(&p.random, 50);
        p.prec = bits + spread + 32;
        p.col_grade = random_below(&p.random, 2) * spread / p.count;
        for (slong k = 0; k < p.count; k++)
            mpfr_set_si_2exp(p.sigma + k, 32 - k, -k * spread / p.count, MPFR_RNDN);
        mpfr_ptr near = p.sigma + 1 + (slong)seed % FLINT_MAX(p.count - 1, 1);
        if (closeness > 5)
            mpfr_mul_d(near, near - 1, 1 - nh_power_of_two(-closeness), MPFR_RNDN);
        plant(&p, *state);
        nh_svd svd;
        assert_int_equal(nh_svd_values(&svd, *state, &p.matrix, 16 - p.prec, bits), NH_OK);
        require(values_match(&svd, p.sigma, bits, 16 - p.prec), seed, "the values are wrong");
        refined += is_refined(*state, &p.matrix);
        nh_svd_clear(&svd);
        uproot(&p);
    }
    assert_in_range(refined, 50, 149);
}

/* Pivoting leaves Kahan's matrix as it is, and hides its least singular value, near 2^-60 of the
 * last pivot, from doubles. The product of the values is that of the diagonal. */
static void kahans_matrix_gets_the_precision_that_it_needs(void **state)
{
    const slong size = 90, prec = 256;
    nh_mat a = zero_matrix(*state, size, size, prec);
    mpfr_t scale, ratio;
    mpfr_inits2(prec, scale, ratio, (mpfr_ptr)NULL);
    mpfr_set_ui(scale, 1, MPFR_RNDN);
    for (slong i = 0; i < size; i++) {
        mpc_set_fr(nh_mat_at(&a, i, i), scale, MPC_RNDNN);
        for (slong j = i + 1; j < size; j++)
            mpfr_mul_d(mpc_realref(nh_mat_at(&a, i, j)), scale, -0.6, MPFR_RNDN);
        mpfr_mul_d(scale, scale, 0.799, MPFR_RNDN);
    }
    nh_svd full, rough;
    assert_int_equal(nh_svd_jacobi(&full, *state, &a, false), NH_OK);
    assert_int_equal(nh_svd_values(&rough, *state, &a, -200, 30), NH_OK);
    mpfr_set_ui(ratio, 1, MPFR_RNDN);
    for (slong k = 0; k < size; k++) {
        mpfr_mul(ratio, ratio, full.sigma + k, MPFR_RNDN);
        mpfr_div(ratio, ratio, mpc_realref(nh_mat_at(&a, k, k)), MPFR_RNDN);
    }
    mpfr_sub_ui(ratio, ratio, 1, MPFR_RNDN);
    mpfr_mul_2ui(ratio, ratio, 180, MPFR_RNDN);
    assert_true(mpfr_cmpabs_ui(ratio, 1) < 0);
    assert_true(values_match(&rough, full.sigma, 30, -200));
    mpfr_clears(scale, ratio, (mpfr_ptr)NULL);
    nh_svd_clear(&full);
    nh_svd_clear(&rough);
    nh_mat_clear(&a);
}

static void require_same_bits(nh_env *env, const nh_mat *a, const nh_svd *wanted,
                              const nh_svd *values)
{
    nh_svd svd;
    assert_int_equal(nh_svd_jacobi(&svd, env, a, true), NH_OK);
    assert_true(same_entries(&svd.u, &wanted->u) && same_entries(&svd.v, &wanted->v));
    for (slong k = 0; k < svd.count; k++)
        assert_true(mpfr_equal_p(svd.sigma + k, wanted->sigma + k));
    nh_svd_clear(&svd);
    assert_int_equal(nh_svd_jacobi(&svd, env, a, false), NH_OK);
    for (slong k = 0; k < svd.count; k++)
        assert_true(mpfr_equal_p(svd.sigma + k, values->sigma + k));
    nh_svd_clear(&svd);
}

static void threads_and_kernels_give_the_same_bits(void **state)
{
    uint64_t random = first_seed();
    nh_mat a = random_matrix(*state, 50, 44, 256, true, &random);
    nh_svd svd = checked_svd(*state, &a, first_seed());
    /* Three Newton steps, and a sweep that finds nothing left to rotate. */
    assert_in_range(svd.sweeps, 1, 5);
    nh_svd values;
    assert_int_equal(nh_svd_jacobi(&values, *state, &a, false), NH_OK);
    assert_true(is_refined(*state, &a) && values_match(&values, svd.sigma, 254, -1000));
    for (int k = 0; nh_kernel_at(k); k++) {
        nh_env env;
        nh_env_init_child(&env, *state, 2 + k);
        if (use_kernel(k)) {
            require_same_bits(&env, &a, &svd, &values);
            assert_non_null(env.pool);
        }
        nh_env_clear(&env);
    }
    unsetenv("NH_KERNEL");
    nh_svd_clear(&values);
    nh_svd_clear(&svd);
    nh_mat_clear(&a);
}

static void small_matrices_start_no_threads(void **state)
{
    uint64_t random = 1;
    nh_env env;
    nh_env_init_child(&env, *state, 2);
    nh_mat a = random_matrix(&env, 20, 20, 320, true, &random);
    nh_svd svd;
    assert_int_equal(nh_svd_values(&svd, &env, &a, -300, 30), NH_OK);
    assert_null(env.pool);
    nh_svd_clear(&svd);
    nh_mat_clear(&a);
}

static int count_down(void *user)
{
    return --*(int *)user < 0;
}

static void an_interrupt_is_obeyed_at_every_stage(void **state)
{
    uint64_t random = 1;
    nh_mat a = random_matrix(*state, 24, 20, 256, true, &random);
    int checks_left = 0, stops = 0;
    nh_options options = NH_DEFAULT_OPTIONS;
    options.threads = 1;
    options.callbacks = (nh_callbacks){.cancelled = count_down, .user = &checks_left};
    nh_env env;
    nh_env_init(&env, &options);
    for (nh_status status = NH_ECANCELLED; status != NH_OK; stops++) {
        checks_left = 7 * stops;
        nh_svd svd;
        status = nh_svd_jacobi(&svd, &env, &a, true);
        assert_int_equal(status, checks_left < 0 ? NH_ECANCELLED : NH_OK);
        nh_svd_clear(&svd);
    }
    assert_true(stops > 5);
    nh_mat_clear(&a);
}

static void entries_out_of_range_are_refused(void **state)
{
    nh_env *env = *state;
    nh_mat a = identity(env, 2, 64);
    nh_svd svd;
    mpfr_set_nan(mpc_imagref(nh_mat_at(&a, 1, 0)));
    assert_int_equal(nh_svd_jacobi(&svd, env, &a, true), NH_EINPUT);
    assert_non_null(strstr(env->message, "(2, 1)"));
    nh_svd_clear(&svd);
    mpfr_set_ui_2exp(mpc_imagref(nh_mat_at(&a, 1, 0)), 1, -600000000, MPFR_RNDN);
    assert_int_equal(nh_svd_values(&svd, env, &a, -50, 30), NH_EINPUT);
    nh_svd_clear(&svd);
    nh_mat_clear(&a);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_shape_is_decomposed),
        cmocka_unit_test(graded_values_keep_their_relative_accuracy),
        cmocka_unit_test(clustered_and_repeated_values_are_resolved),
        cmocka_unit_test(values_for_a_rank_decision_are_right_down_to_the_floor),
        cmocka_unit_test(refined_values_have_all_their_bits),
        cmocka_unit_test(kahans_matrix_gets_the_precision_that_it_needs),
        cmocka_unit_test(threads_and_kernels_give_the_same_bits),
        cmocka_unit_test(small_matrices_start_no_threads),
        cmocka_unit_test(an_interrupt_is_obeyed_at_every_stage),
        cmocka_unit_test(entries_out_of_range_are_refused),
    };
    return cmocka_run_group_tests(tests, open_env, release_caches);
}
