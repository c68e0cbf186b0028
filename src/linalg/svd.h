/* The singular value decomposition, by one-sided Jacobi rotations. See doc/internals/svd.md. */
#ifndef NH_LINALG_SVD_H
#define NH_LINALG_SVD_H

#include "linalg/matrix.h"

/* a = u * diag(sigma) * v^H, where u and v have `count` orthonormal columns. For the whole kernel
 * of a wide matrix, pad it with zero rows. */
typedef struct {
    slong count;    /* min(rows, cols) */
    mpfr_ptr sigma; /* descending */
    nh_mat u, v;    /* {0} unless vectors were asked for */
    int sweeps;
    slong dropped; /* each remainder that was taken for zero was below 2^dropped */
} nh_svd;

/* At the precision of `a`, whose entries must be finite. Both functions initialise `svd` whatever
 * the status, and give the same bits for any thread count. */
nh_status nh_svd_jacobi(nh_svd *svd, nh_env *env, const nh_mat *a, bool vectors);
/* Values alone, for rank decisions: each to within 2^-bits of itself plus 2^floor_exponent. So one
 * below the floor may be given as zero. The cost grows with the depth of the values found. */
nh_status nh_svd_values(nh_svd *svd, nh_env *env, const nh_mat *a, slong floor_exponent,
                        slong bits);
/* Safe on {0}, which it leaves. */
void nh_svd_clear(nh_svd *svd);

#endif
