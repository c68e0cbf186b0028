/* How far a path must go, and how small its residuals must be, to count as part of the zero set. */
#ifndef NH_STOPPING_CONTINUATION_EVIDENCE_H
#define NH_STOPPING_CONTINUATION_EVIDENCE_H

#include "stopping/continuation/finite_algebra.h"
#include "stopping/continuation/newton.h"

typedef struct {
    nh_residual residual;
    slong precision, gap_bits; /* the largest that was used, and the least of any path */
} nh_path_evidence;

/* Follows each cluster of an algebra that is close to a part of the fibre at t = 2^octave. If
 * `isolated`, each must be shown to be a whole connected component of the fibre. NH_RETRY if a
 * start is not clearly a regular one. */
nh_status nh_test_branches(nh_path_evidence *evidence, nh_section *section,
                           const nh_finite_algebra *algebra, double octave, bool isolated);

#endif
