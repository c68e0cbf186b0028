/* Newton's iteration on power series, along a curve through a point that looks smooth. The theorems
 * are in doc/lifting.md. */
#ifndef NH_STOPPING_LIFTING_LIFTING_H
#define NH_STOPPING_LIFTING_LIFTING_H

#include "germ/germ.h"

typedef enum {
    NH_LIFT_UNCLEAR,  /* nothing was shown */
    NH_LIFT_ISOLATED, /* the point is isolated, of breadth one */
    NH_LIFT_HOLDS,  /* the germ is smooth, as its corners say; on a random line if they say d > 1 */
    NH_LIFT_REFUTED /* it is not: there is another corner, of degree `order` at most */
} nh_lift_verdict;

typedef struct {
    nh_lift_verdict verdict;
    slong multiplicity; /* if isolated; the one corner missing is the free variable to this power */
    slong order;        /* the equations vanish on the curve below this order */
    bool exhausted;     /* it is unclear, and a larger budget may help */
    double work;
} nh_lifting;

/* `corners` are the linear ones. `field` is F_p, or the germ's own; NH_RETRY if the linear corners
 * are others there. `expected` is the multiplicity that another field gave, or 0; it only guides
 * the effort. The budget and the work are as field/cost.h counts them. Each call starts anew. */
nh_status nh_lift(nh_lifting *result, nh_field *field, const nh_germ *germ,
                  const nh_monomials *corners, slong expected, double budget);

/* For an isolated point of breadth one with these linear corners, initialises `curve` to a
 * polynomial in one variable t for each local coordinate. The free one is t itself, every equation
 * vanishes on them modulo t^multiplicity, and they have lower degree than that. */
nh_status nh_lift_curve(nh_system *curve, nh_field *field, const nh_germ *germ,
                        const nh_monomials *corners, slong multiplicity);

#endif
