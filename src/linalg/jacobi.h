/* One-sided Jacobi at full precision, on the columns of R^H. */
#ifndef NH_LINALG_JACOBI_H
#define NH_LINALG_JACOBI_H

#include "linalg/qr.h"

/* columns = R^H * rotation holds throughout. At the end the rotation is unitary and the columns are
 * orthogonal, each to 2^-prec; but where only values are wanted, half those bits may do. */
typedef struct {
    nh_panel columns, rotation;
    mpc_ptr squares; /* of the singular values, in the real parts */
    slong count, length, prec, bits;
    int parts, sweeps;
    bool only_values, has_values;
} nh_jacobi;

/* `qr` has rank 1 or more. `jacobi` is initialised whatever the status. */
nh_status nh_jacobi_run(nh_jacobi *jacobi, nh_workers *workers, const nh_qr *qr, slong prec,
                        bool only_values);
void nh_jacobi_clear(nh_jacobi *jacobi);

/* The first part of the run: sets a unitary rotation that usually leaves nothing to rotate, or
 * else, where only values are wanted, stops sooner and sets `has_values`. */
nh_status nh_jacobi_warm_start(nh_jacobi *jacobi, nh_workers *workers, const nh_qr *qr);

#endif
