/* One-sided Jacobi in hardware doubles, on the columns of R^H. An exponent for each column keeps
 * any grading within range. */
#ifndef NH_LINALG_DOUBLE_JACOBI_H
#define NH_LINALG_DOUBLE_JACOBI_H

#include "linalg/qr.h"

typedef struct {
    slong count, length; /* the length is padded */
    slong height;        /* with the transformation below the column, if it is kept */
    int parts, sweeps;
    bool converged;
    double *columns,
        *squares; /* column k and its squared norm, over 2^exponents[k] and its square */
    slong *exponents;
    double tolerance;
    void *memory;
} nh_double_jacobi;

/* `jacobi` is initialised whatever the status. */
nh_status nh_double_jacobi_init(nh_double_jacobi *jacobi, nh_env *env, const nh_qr *qr,
                                bool keep_transformation);
void nh_double_jacobi_clear(nh_double_jacobi *jacobi);
/* Before the run: the bits by which the singular values' relative error may exceed the columns'.
 * WORD_MAX where doubles cannot tell. */
slong nh_double_jacobi_loss(const nh_double_jacobi *jacobi, const nh_qr *qr);
/* Rotates until every cosine is below 2^-bits, or as small as doubles can make it. */
nh_status nh_double_jacobi_run(nh_double_jacobi *jacobi, nh_workers *workers, slong bits);
void nh_double_jacobi_norm(mpfr_ptr norm, const nh_double_jacobi *jacobi, slong col);
/* The share of the original column `row` in the present column `col`. */
void nh_double_jacobi_share(mpc_ptr share, const nh_double_jacobi *jacobi, slong row, slong col);
/* Those of all the columns, whose scales must be near enough for doubles: the real parts, padded,
 * then any imaginary ones. */
void nh_double_jacobi_shares(double *shares, const nh_double_jacobi *jacobi, slong col);

#endif
