/* Follows a cluster from a small t to far out, and asks whether it stays in the zero set. */
#ifndef NH_STOPPING_CONTINUATION_PATH_H
#define NH_STOPPING_CONTINUATION_PATH_H

#include "stopping/continuation/newton.h"

typedef struct {
    double octave; /* t is nh_path_parameter() of this */
    slong prec;    /* that the corrector worked at */
    acb_ptr unknowns;
    double determinant[2]; /* as in nh_newton, with a continuous argument */
} nh_sample;

typedef struct {
    nh_newton newton;
    nh_sample *samples;
    slong count, capacity;
    slong steps;     /* the last sample of the walk; those after it lie in between */
    double bits;     /* a residual below 2^-bits counts as zero; the caller sets it */
    slong most_prec; /* of any refinement */
} nh_path;

/* An exact number close to 2^octave. */
void nh_path_parameter(acb_t t, double octave);

/* From a cluster that is right to many bits, and that it borrows. If `isolated`, the Jacobian is
 * shown to be regular. NH_RETRY if Newton's method does not converge at once. Initialised whatever
 * the status. */
nh_status nh_path_init(nh_path *path, nh_section *section, nh_cluster *cluster, double octave,
                       bool isolated);
/* Safe on {0}. */
void nh_path_clear(nh_path *path);
/* Goes on to t = 2^reach, or to where a function leaves its domain. *residual is zero if it
 * arrives, without having seen any. */
nh_status nh_path_follow(nh_residual *residual, nh_path *path, double reach);
/* Then: nh_newton_refine(), to the path's bits, of one of a sequence of samples that is spread over
 * the walk. They are first asked for in order. The cluster is left there. */
nh_status nh_path_sample(nh_residual *residual, nh_path *path, slong number);

#endif
