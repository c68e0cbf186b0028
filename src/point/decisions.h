/* Which entries of the Macaulay matrix are zero: a hypothesis on the structure near a position. */
#ifndef NH_POINT_DECISIONS_H
#define NH_POINT_DECISIONS_H

#include "point/macaulay.h"

#define NH_SAMPLES 3 /* random directions: their mean square is seldom off by a factor of ten */

/* {0} has degree 0, and says only that the equations vanish. */
typedef struct {
    /* The pivots are the first that the monomial order allows, and so give the corners. Otherwise
     * they are the safest, and give the Hilbert function alone. */
    bool ordered;
    bool closed; /* the Hilbert function has reached 0 */
    slong degree;
    slong binding_degree; /* the last at which something is declared zero */
    slong count, capacity;
    struct nh_decision {
        slong degree, row, column;
    } * pivots;
    slong colength; /* of the ideal and the next power of the maximal ideal */
    slong conditions;
} nh_decisions;

void nh_decisions_clear(nh_decisions *decisions);
/* Replaces `decisions`. */
void nh_decisions_set(nh_decisions *decisions, const nh_decisions *source);
/* Positive if `a` is more special than `b`, in the degrees that both have reached. */
int nh_decisions_compare(const nh_decisions *a, const nh_decisions *b);

typedef struct {
    acb_srcptr position;
    acb_srcptr samples; /* NH_SAMPLES steps, whose spread is the uncertainty of the position */
    slong prec;
    bool ordered;
    bool whole_samples; /* they are gone to, and not just taken as directions of derivatives */
    slong least_degree; /* is reached at any cost up to NH_MOST_COST */
    slong most_degree;
    double cost; /* of the degrees between; see nh_macaulay_cost() */
} nh_question;

#define NH_MOST_COST 2e7 /* a few seconds for each sample */

/* Replaces `decisions`. An entry is declared zero if the samples change it by its own size. *margin
 * is the least factor on the samples that would lose a pivot. */
nh_status nh_decide(nh_decisions *decisions, nh_size *margin, nh_chart *chart,
                    const nh_question *question);

/* Makes the same decisions on a matrix of degree 0, up to `degree`. NH_RETRY if a pivot is lost. */
nh_status nh_replay(nh_macaulay_matrix *macaulay, const nh_decisions *decisions, slong degree);

/* Appends the minimal generators of the pivots' monomials. */
void nh_decisions_corners(nh_monomials *corners, const nh_decisions *decisions, nh_chart *chart);
/* The degree at which each equation gave a pivot, or 0. */
void nh_decisions_orders(slong *orders, const nh_decisions *decisions, const nh_chart *chart);

#endif
