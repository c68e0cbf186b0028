/* Random matrices, and plain MPC arithmetic to judge the tuned code by. */
#ifndef NH_TESTS_MATRICES_H
#define NH_TESTS_MATRICES_H

#include "support/unit.h"

#include "linalg/kernel.h"
#include "linalg/matrix.h"

/* Between -1 and 1, with every bit random. */
static inline void random_real(mpfr_ptr x, uint64_t *seed)
{
    mpfr_set_zero(x, 1);
    for (slong bits = 0; bits < mpfr_get_prec(x) + 32; bits += 32) {
        mpfr_add_ui(x, x, nh_random(seed) >> 32, MPFR_RNDZ);
        mpfr_div_2ui(x, x, 32, MPFR_RNDZ);
    }
    if (nh_random(seed) & 1)
        mpfr_neg(x, x, MPFR_RNDN);
}

static inline void random_entry(mpc_ptr z, bool is_complex, uint64_t *seed)
{
    random_real(mpc_realref(z), seed);
    mpfr_set_zero(mpc_imagref(z), 1);
    if (is_complex)
        random_real(mpc_imagref(z), seed);
}

static inline nh_mat zero_matrix(nh_env *env, slong rows, slong cols, slong prec)
{
    nh_mat matrix;
    assert_int_equal(nh_mat_init(&matrix, env, rows, cols, prec), NH_OK);
    return matrix;
}

static inline nh_mat random_matrix(nh_env *env, slong rows, slong cols, slong prec, bool is_complex,
                                   uint64_t *seed)
{
    nh_mat matrix = zero_matrix(env, rows, cols, prec);
    for (slong i = 0; i < rows * cols; i++)
        random_entry(matrix.entries + i, is_complex, seed);
    return matrix;
}

static inline nh_mat adjoint_of(nh_env *env, const nh_mat *a)
{
    nh_mat adjoint = zero_matrix(env, a->cols, a->rows, a->prec);
    for (slong i = 0; i < a->rows; i++)
        for (slong j = 0; j < a->cols; j++)
            mpc_conj(nh_mat_at(&adjoint, j, i), nh_mat_at(a, i, j), MPC_RNDNN);
    return adjoint;
}

static inline nh_mat plain_product(nh_env *env, const nh_mat *a, const nh_mat *b, slong prec)
{
    nh_mat product = zero_matrix(env, a->rows, b->cols, prec);
    mpc_t term;
    mpc_init2(term, prec);
    for (slong i = 0; i < a->rows; i++)
        for (slong j = 0; j < b->cols; j++)
            for (slong k = 0; k < a->cols; k++) {
                mpc_mul(term, nh_mat_at(a, i, k), nh_mat_at(b, k, j), MPC_RNDNN);
                mpc_add(nh_mat_at(&product, i, j), nh_mat_at(&product, i, j), term, MPC_RNDNN);
            }
    mpc_clear(term);
    return product;
}

static inline slong difference_exponent(mpc_srcptr x, mpc_srcptr y)
{
    mpc_t difference;
    mpc_init2(difference, 32);
    mpc_sub(difference, x, y, MPC_RNDNN);
    assert_true(mpfr_number_p(mpc_realref(difference)) && mpfr_number_p(mpc_imagref(difference)));
    const slong exponent = nh_mpc_exponent(difference);
    mpc_clear(difference);
    return exponent;
}

static inline bool same_entries(const nh_mat *a, const nh_mat *b)
{
    bool same = a->rows == b->rows && a->cols == b->cols;
    for (slong i = 0; same && i < a->rows * a->cols; i++)
        same = difference_exponent(a->entries + i, b->entries + i) == NH_NO_EXPONENT;
    return same;
}

/* Selects the kernel of that number, if this processor runs it. */
static inline bool use_kernel(int index)
{
    return nh_kernel_at(index)->runs_here() &&
           setenv("NH_KERNEL", nh_kernel_at(index)->name, 1) == 0;
}

static inline int open_env(void **state)
{
    static nh_options options;
    static nh_env env;
    options = NH_DEFAULT_OPTIONS;
    options.threads = 1;
    nh_env_init(&env, &options);
    *state = &env;
    return 0;
}

#endif
