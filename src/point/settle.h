/* Newton's method on the conditions of a plan.
 *
 * The firm conditions are those whose gradients stay independent throughout the radius. They cut
 * out a manifold, onto which the shortest steps converge quadratically. Most often the others then
 * hold too. Where they vanish only to a higher order, as at a cusp, Newton's step vanishes simply,
 * and Newton's method on that step converges quadratically again. */
#ifndef NH_POINT_SETTLE_H
#define NH_POINT_SETTLE_H

#include "point/probe.h"

#define NH_GUARD_BITS 64

typedef struct {
    slong nvars, noises;
    acb_ptr point;  /* midpoints only */
    slong accuracy; /* of the point, in bits below the chart's units; 0 until it has settled */
    double play;    /* how far it could go before a condition that is not firm left its noise */
    acb_ptr wobble; /* how each noise in the coefficients moves it */

    acb_ptr origin; /* where Newton's method began */
    double radius;  /* the point stays within twice this of the origin */
    nh_decisions plan;
    slong *rows; /* the firm conditions, with room for nvars */
    slong firm;
    slong codimension; /* of the points that meet the conditions */
    slong order;       /* to which the other conditions were seen to vanish; 1 if they were not */
    slong guard;       /* bits that rounding may take */
    slong depth;       /* bits below the units at which the least pivot was seen */
} nh_root;

void nh_root_init(nh_root *root, const nh_chart *chart, acb_srcptr point, double radius);
/* Safe on {0}, which it leaves. */
void nh_root_clear(nh_root *root);
/* Replaces `root`, which may be {0}. */
void nh_root_copy(nh_root *root, const nh_chart *chart, const nh_root *source);

typedef struct {
    enum {
        NH_SETTLED, /* every condition holds */
        NH_OPEN,    /* only the firm ones do */
        NH_REFUTED
    } kind;
    double wanted;    /* the radius that was lacking, or INFINITY if that was not the trouble */
    slong conditions; /* how many there are */
} nh_verdict;

/* Picks the firm conditions of the root's plan. */
nh_status nh_root_choose(nh_root *root, nh_chart *chart, slong bits);
/* Meets the firm conditions to `bits`. */
nh_status nh_root_project(nh_verdict *verdict, nh_root *root, nh_chart *chart, slong bits);
/* Meets all the conditions to `bits`, or refutes them. */
nh_status nh_root_settle(nh_verdict *verdict, nh_root *root, nh_chart *chart, slong bits);

/* Sets balls around a settled root, refining it to `bits` if need be. NH_UNDECIDED if its
 * conditions fail at that precision. */
nh_status nh_root_enclose(acb_ptr balls, nh_root *root, nh_chart *chart, slong bits);
/* The most bits that nh_root_enclose() gives with no more work. */
slong nh_root_known_bits(const nh_root *root);
/* The length of the wobble. */
double nh_root_blur(const nh_root *root);

#endif
