/* Newton's method on a cluster's unknowns. Its equations are the coefficients of the relations, and
 * that the centres be the mean of the points. A square subsystem, chosen once, defines the path;
 * whether the other equations vanish along it is the question. Sizes are as in arithmetic.h. */
#ifndef NH_STOPPING_CONTINUATION_NEWTON_H
#define NH_STOPPING_CONTINUATION_NEWTON_H

#include "stopping/continuation/relations.h"

typedef struct {
    nh_section *section;
    nh_cluster *cluster;
    slong size, equation_count;
    slong *chosen;
    /* An unknown times t^weight is a length, like a coordinate. Sizes are those of the lengths. */
    slong *weight, octave;
    acb_ptr residuals, jacobian, derivatives;
    slong entry_count;

    /* At the last linearization. */
    acb_mat_t lu, right, solution;
    slong *permutation;
    double *row_size;      /* of each equation's gradient */
    double loss;           /* rounding moves the unknowns by 2^(loss - precision) */
    double determinant[2]; /* its natural logarithm: the real and imaginary parts */
} nh_newton;

/* Chooses the subsystem; NH_RETRY if none seems regular. Borrows the section and the cluster, and
 * is initialised whatever the status. */
nh_status nh_newton_init(nh_newton *newton, nh_section *section, nh_cluster *cluster,
                         const acb_t t);
void nh_newton_clear(nh_newton *newton);

typedef struct {
    bool converged;
    bool doubtful;      /* another equation is larger than the remaining error explains */
    double first;       /* the size of the first correction */
    double contraction; /* the size of the worst ratio of two; -INFINITY if rounding hid it */
    double noise;       /* the size of what rounding does */
} nh_correction;

/* A few steps with one Jacobian, from a predicted point. */
nh_status nh_newton_correct(nh_correction *correction, nh_newton *newton, const acb_t t);

/* At a corrected point: NH_RETRY unless the Jacobian has full rank all through a ball that is far
 * larger than the error. Chooses the subsystem again. */
nh_status nh_newton_require_regular(nh_newton *newton, const acb_t t);

typedef enum { NH_RESIDUAL_ZERO, NH_RESIDUAL_NONZERO, NH_RESIDUAL_UNKNOWN } nh_residual;

/* From a corrected point, goes on until the unknowns are right to `bits` places after the point and
 * every residual is below 2^-bits, or one is clearly not zero. Raises the working precision. */
nh_status nh_newton_refine(nh_residual *residual, nh_newton *newton, const acb_t t, double bits);

#endif
