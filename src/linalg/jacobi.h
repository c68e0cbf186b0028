/* One-sided Jacobi at full precision, on the columns of R^H. */
#ifndef NH_LINALG_JACOBI_H
#define NH_LINALG_JACOBI_H

#include "linalg/qr.h"

/* columns = R^H * rotation holds throughout. At the end the rotation is unitary and the columns are
 * orthogonal, each to 2^-prec. */
typedef struct {
    nh_panel columns, rotation;
    mpc_ptr squares; /* of the columns' norms, in the real parts */
    slong count, length, prec, bits;
    int parts, sweeps;
} nh_jacobi;

/* `qr` has rank 1 or more. `jacobi` is initialised whatever the status. */
nh_status nh_jacobi_run(nh_jacobi *jacobi, nh_crew *crew, const nh_qr *qr, slong prec);
void nh_jacobi_clear(nh_jacobi *jacobi);

/* The first part of the run: sets a unitary rotation that usually leaves nothing to rotate. */
nh_status nh_jacobi_warm_start(nh_jacobi *jacobi, nh_crew *crew, const nh_qr *qr);

#endif
