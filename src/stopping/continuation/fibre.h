/* The part of a section's fibre that tends to the point as t goes to 0. */
#ifndef NH_STOPPING_CONTINUATION_FIBRE_H
#define NH_STOPPING_CONTINUATION_FIBRE_H

#include "stopping/continuation/finite_algebra.h"
#include "stopping/continuation/relations.h"

/* The border basis of the local algebra at t = 0, and what moves it with t. */
typedef struct {
    nh_section *section;
    nh_cluster cluster;
    slong depth;     /* the highest degree in its basis */
    slong *chosen;   /* a relation for each border monomial, such that their residues */
    acb_ptr inverse; /* make a matrix with this inverse */
} nh_fibre;

/* NH_RETRY if the precision does not decide its ranks. Initialised whatever the status. */
nh_status nh_fibre_init(nh_fibre *fibre, nh_section *section);
/* Safe on {0}. */
void nh_fibre_clear(nh_fibre *fibre);

/* Solves the chosen relations at t, by the iteration of Weierstrass division. It converges fast
 * only if t is well inside the radius of convergence. The fibre's algebra is then the span of the
 * basis modulo the other relations. The unknowns' radii are estimates. */
nh_status nh_fibre_move(bool *converged, nh_fibre *fibre, const acb_t t);
/* Initialises `quotient` to that algebra, which should have this length. If it is clearly shorter,
 * `quotient` is left alone. NH_RETRY if the precision does not tell. */
nh_status nh_fibre_algebra(nh_finite_algebra *quotient, const nh_fibre *fibre, const acb_t t,
                           slong length);

#endif
