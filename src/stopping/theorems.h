/* The stopping theorems that read finitely many terms. doc/internals/stopping.md has their proofs.
 */
#ifndef NH_STOPPING_THEOREMS_H
#define NH_STOPPING_THEOREMS_H

#include "dual/outcome.h"
#include "stopping/cohen_macaulay.h"

/* Asked at each degree of one run, it keeps what does not change. */
typedef struct {
    const nh_system *system;
    slong terms_degree; /* up to which the system has its terms */
    slong generators;   /* that are not known to be zero */
    bool has_regular;
    nh_hilbert regular; /* of a regular sequence with their orders */
    nh_hilbert series;  /* of the corners */
    slong corner_count; /* when that was found */
    nh_sections sections;
} nh_theorems;

/* Borrows `system`, which has all its terms if `terms_degree` is NH_ALL_TERMS. */
void nh_theorems_init(nh_theorems *theorems, const nh_system *system, slong terms_degree);
/* Safe on {0}. */
void nh_theorems_clear(nh_theorems *theorems);
/* Given every corner up to `degree`; NH_STOP_NONE if no theorem applies. */
nh_status nh_theorems_ask(nh_theorem *theorem, nh_theorems *theorems, const nh_monomials *corners,
                          slong degree);

#endif
