/* Householder QR with column pivoting, on packed columns. */
#ifndef NH_LINALG_QR_H
#define NH_LINALG_QR_H

#include "linalg/packed.h"

/* Some rows and columns of a matrix, or of its conjugate transpose. */
typedef struct {
    const nh_mat *matrix;
    const slong *rows, *cols; /* indices in `matrix`; NULL for the first so many */
    slong row_count, col_count;
    bool adjoint;
    int parts;
} nh_view;

nh_view nh_view_adjoint(const nh_view *view);
nh_line nh_view_column(const nh_view *view, slong col);

/* view = Q R, less the columns' remainders that fell under their floors. R keeps the columns' own
 * order, and is triangular in that of `pivots`. */
typedef struct {
    slong rank, length, width;
    int parts;
    mpc_ptr *r;    /* `rank` rows, each `width` long */
    slong *pivots; /* the first `rank` */
    nh_panel columns;
    mpc_ptr weights; /* Q is the product of the I + weights[k] v v^H, v the column pivots[k] */
    slong bits;
    slong dropped; /* the highest floor that a column fell under, or NH_NO_EXPONENT */
} nh_qr;

/* The error in a column may reach 2^-depth times its norm, or 2^floor_exponent if that is more. R
 * is stored to `r_prec` bits. `qr` is initialised whatever the status. */
nh_status nh_qr_factor(nh_qr *qr, nh_workers *workers, const nh_view *view, slong depth,
                       slong floor_exponent, slong r_prec);
/* x = Q x */
void nh_qr_apply(nh_worker *worker, const nh_qr *qr, nh_packed *x);
void nh_qr_clear(nh_qr *qr);

#endif
