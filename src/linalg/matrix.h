/* Dense matrices of MPC entries, all of one precision. */
#ifndef NH_LINALG_MATRIX_H
#define NH_LINALG_MATRIX_H

#include "base/assert.h"
#include "base/env.h"

/* Row-major. The limbs share one block with the entries, so never clear or resize an entry, swap it
 * with a number from elsewhere, or make it the result of mpc_dot() or mpc_sum(). */
typedef struct {
    slong rows, cols, prec;
    mpc_ptr entries;
} nh_mat;

/* `count` zeros in one block, for nh_free(), under the same rules as a matrix's entries. */
mpc_ptr nh_mpc_block(slong count, slong prec);
double nh_mpc_bytes(slong prec);

/* Zeros. The matrix is {0} on failure. */
nh_status nh_mat_init(nh_mat *matrix, nh_env *env, slong rows, slong cols, slong prec);
/* Safe on {0}, which it leaves. */
void nh_mat_clear(nh_mat *matrix);

static inline mpc_ptr nh_mat_at(const nh_mat *matrix, slong row, slong col)
{
    NH_ASSERT(0 <= row && row < matrix->rows && 0 <= col && col < matrix->cols);
    return matrix->entries + row * matrix->cols + col;
}

bool nh_mat_is_real(const nh_mat *matrix);

#define NH_NO_EXPONENT (WORD_MIN / 8)

/* The least e that puts both parts below 2^e, or NH_NO_EXPONENT for zero. */
static inline slong nh_mpc_exponent(mpc_srcptr z)
{
    const slong re = mpfr_regular_p(mpc_realref(z)) ? mpfr_get_exp(mpc_realref(z)) : NH_NO_EXPONENT;
    const slong im = mpfr_regular_p(mpc_imagref(z)) ? mpfr_get_exp(mpc_imagref(z)) : NH_NO_EXPONENT;
    return FLINT_MAX(re, im);
}

/* Into an initialised matrix of the right shape, apart from both factors. Each entry's error is
 * below 2^-product->prec times the largest term of its sum, plus its own final rounding, and an
 * entry with no nonzero term is zero. The bits do not depend on the thread count. */
nh_status nh_mat_mul(nh_mat *product, nh_env *env, const nh_mat *a, const nh_mat *b);

#endif
