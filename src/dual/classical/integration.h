/* Mourrain's method: the functionals of each degree are integrals of those below. */
#ifndef NH_DUAL_CLASSICAL_INTEGRATION_H
#define NH_DUAL_CLASSICAL_INTEGRATION_H

#include "poly/poly.h"

typedef struct {
    const nh_system *system; /* borrowed; constant terms are ignored */
    nh_order order;
    /* For a homogeneous system: only the functionals of exactly this degree are kept. */
    bool graded;
    slong degree;
    nh_system basis; /* orthonormal in an inexact field */
    slong settled;   /* how many of the basis come from lower degrees */
    /* Entry j*nvars + i of vector k is the share of element j of the basis one degree lower in the
     * derivative of element k by variable i. */
    nh_vec *derivatives;
    slong lower_count;
} nh_integration;

/* At degree 0. */
void nh_integration_init(nh_integration *run, const nh_system *system, nh_order order, bool graded);
void nh_integration_clear(nh_integration *run);
/* Goes up a degree. After a failure the run may only be cleared. */
nh_status nh_integration_extend(nh_integration *run);

#endif
