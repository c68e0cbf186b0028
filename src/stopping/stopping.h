/* The local stopping theorems. doc/methods.md gives their reasons. */
#ifndef NH_STOPPING_STOPPING_H
#define NH_STOPPING_STOPPING_H

#include "dual/outcome.h"
#include "dual/staircase.h"
#include "monomial/hilbert.h"

/* Asked at each degree of one run, it keeps what does not change. */
typedef struct {
    const nh_system *system;
    slong generators;    /* that are not zero */
    nh_hilbert regular;  /* of a regular sequence with their orders, if there can be one */
    nh_hilbert series;   /* of the corners */
    slong corner_count;  /* when that was found */
    nh_system section;   /* the system and a linear form, for curves */
    nh_staircase *slice; /* its staircase */
} nh_stopper;

/* Borrows `system`. */
void nh_stopper_init(nh_stopper *stopper, const nh_system *system);
void nh_stopper_clear(nh_stopper *stopper);
/* Given every corner up to `degree`; NH_STOP_NONE if no theorem applies. */
nh_status nh_stopper_ask(nh_theorem *theorem, nh_stopper *stopper, const nh_monomials *corners,
                         slong degree);

/* The same, asked once. */
nh_status nh_local_theorem(nh_theorem *theorem, const nh_system *system,
                           const nh_monomials *corners, slong degree);

#endif
