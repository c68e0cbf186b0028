/* Newton's iteration on power series, along a curve through a point that looks smooth. The theorems
 * are in doc/internals/lifting.md. */
#ifndef NH_STOPPING_LIFTING_LIFTING_H
#define NH_STOPPING_LIFTING_LIFTING_H

#include "stopping/lifting/branch.h"

typedef enum {
    NH_LIFT_OPEN,     /* another step may show more */
    NH_LIFT_UNCLEAR,  /* the series can go no further */
    NH_LIFT_ISOLATED, /* of breadth one: the last corner is the free variable to the `order` */
    NH_LIFT_HOLDS,    /* the germ is smooth; shown on a random line if it is more than a curve */
    NH_LIFT_HYPERSURFACE, /* the last corner is the first free variable to the `order`, likewise */
    NH_LIFT_REFUTED       /* there is another corner, of degree `order` at most */
} nh_lift_verdict;

typedef struct {
    nh_lift_verdict verdict;
    slong order;    /* the equations vanish on the curve below this order */
    slong expected; /* the multiplicity that another field gave, or 0; it only guides the steps */
    slong general_order; /* of the one equation left, on a random line, once the axis is tried */
    slong last_work;     /* of the last step */
    nh_branch branch;
} nh_lifting;

/* `corners` are the linear ones. `field` is F_p, or the germ's own; NH_RETRY if the linear corners
 * are others there. It borrows both the field and the germ, and is initialised whatever the status.
 */
nh_status nh_lifting_init(nh_lifting *lifting, nh_field *field, const nh_germ *germ,
                          const nh_monomials *corners, slong expected);
/* Safe on {0}. */
void nh_lifting_clear(nh_lifting *lifting);
/* While the verdict is open: about doubles the order, and charges the work to the field.
 * NH_EXHAUSTED as soon as it is plain that the field's limit on work will come before `expected`.
 */
nh_status nh_lifting_advance(nh_lifting *lifting);

/* For an isolated point of breadth one with these linear corners, initialises `curve` to a
 * polynomial in one variable t for each local coordinate. The free one is t itself, every equation
 * vanishes on them modulo t^multiplicity, and they have lower degree than that. */
nh_status nh_lift_curve(nh_system *curve, nh_field *field, const nh_germ *germ,
                        const nh_monomials *corners, slong multiplicity);

#endif
