/* The smooth curve that c equations with independent linear parts cut out, over a line in the space
 * of the other variables, as power series that Newton's iteration extends. */
#ifndef NH_STOPPING_LIFTING_BRANCH_H
#define NH_STOPPING_LIFTING_BRANCH_H

#include "germ/germ.h"
#include "stopping/lifting/matrix.h"

typedef struct {
    nh_univariate_ring ring;
    const nh_germ *germ;
    slong rank;       /* c */
    slong *variables; /* the c that are solved for, and then the free ones */
    slong
        *equations; /* the c that are solved, of the least degrees possible, and then the others */

    nh_univariate *curve; /* for each variable, modulo t^order */
    slong order;
    slong contact; /* the least order of another equation on the curve, or -1 if `order` or more */

    nh_series_matrix inverse; /* of the Jacobian matrix on the curve, modulo t^inverse_order */
    slong inverse_order;
    nh_transforms transforms;
} nh_branch;

/* At order 1. With one free variable, that is t; with more, the line is random. NH_RETRY unless the
 * linear corners of the germ over this field are `corners`. Initialised whatever the status. */
nh_status nh_branch_init(nh_branch *branch, nh_field *field, const nh_germ *germ,
                         const nh_monomials *corners);
void nh_branch_clear(nh_branch *branch);
/* Back to order 1, on the axis of the first free variable. */
void nh_branch_turn_to_axis(nh_branch *branch);
/* To an order at most twice the present one. After a failure it can only be cleared. */
nh_status nh_branch_extend(nh_branch *branch, slong order);

#endif
