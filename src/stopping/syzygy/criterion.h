/* No corner is missing once exact syzygies account for every relation that holds to a certain
 * degree. doc/internals/stopping.md has the theorem.
 *
 * The generators with independent linear parts are solved for their lead variables first, so the
 * matrices have the size of the corank. */
#ifndef NH_STOPPING_SYZYGY_CRITERION_H
#define NH_STOPPING_SYZYGY_CRITERION_H

#include "dual/staircase.h"

typedef struct {
    const nh_system *generators;
    nh_system regular;
    nh_staircase *solved;    /* of the regular generators */
    nh_monomials eliminated; /* their lead variables */
    slong *orders;           /* of the others, once those are solved for; 0 for a regular one */
    slong top;               /* L in the theorem */
    nh_monomials products;   /* up to that degree: a monomial, and the number of a generator */
    slong needed;            /* the dimension of the relations among them */
    nh_vec *explained;       /* the multiples of the syzygies */
    slong count, capacity;
} nh_criterion;

/* L in the theorem. */
slong nh_criterion_level(const nh_monomials *corners);
/* The degree up to which the corners must be known: N in the theorem. */
slong nh_criterion_degree(const nh_monomials *corners);
/* Starts with Koszul's syzygies. Borrows `generators`, and is initialised whatever the status. */
nh_status nh_criterion_init(nh_criterion *criterion, const nh_system *generators,
                            const nh_monomials *corners);
/* Safe on {0}, which it leaves. */
void nh_criterion_clear(nh_criterion *criterion);
/* A syzygy as in syzygies.h. */
nh_status nh_criterion_add(nh_criterion *criterion, const nh_poly *syzygy);
nh_status nh_criterion_holds(bool *holds, const nh_criterion *criterion);

#endif
