/* The Macaulay matrix at a position, eliminated a degree at a time.
 *
 * Degree 1 is the Jacobian. Its pivots give some variables as power series in the free ones, by the
 * implicit function theorem, so later degrees see only the other equations, in as many variables as
 * the corank. Whatever an elimination leaves is an analytic function of the position, and the
 * structure that the pivots describe holds where all of those functions vanish. */
#ifndef NH_POINT_MACAULAY_H
#define NH_POINT_MACAULAY_H

#include "point/ball_lu.h"
#include "point/taylor.h"

typedef struct {
    slong equation, multiplier; /* a monomial */
    slong degree; /* at which the row came in; for the equation itself, at which it gave a pivot */
} nh_macaulay_row;

typedef struct {
    nh_chart *chart;
    nh_taylor taylor;
    slong degree;
    nh_ball_lu jacobian; /* in the chart's units */

    /* From degree 2. Columns are the table's monomials, and those of degree below 2 are zero. */
    nh_monomial_table *table;
    slong *free_variables;
    slong generators; /* the first rows: the equations that gave the Jacobian no pivot */
    nh_ball_lu matrix;
    nh_macaulay_row *rows;
    slong row_capacity;
} nh_macaulay_matrix;

/* At degree 0. It is initialised whatever the status. */
nh_status nh_macaulay_init(nh_macaulay_matrix *macaulay, nh_chart *chart, acb_srcptr position,
                           nh_stage last, slong prec);
void nh_macaulay_clear(nh_macaulay_matrix *macaulay);
/* Adds the next degree, once the pivots of this one are in. */
nh_status nh_macaulay_extend(nh_macaulay_matrix *macaulay);
/* About the multiplications that this would take. */
double nh_macaulay_cost(const nh_macaulay_matrix *macaulay);

/* The present degree is the columns of this matrix from nh_macaulay_first_column() on. */
nh_ball_lu *nh_macaulay_block(nh_macaulay_matrix *macaulay);
slong nh_macaulay_first_column(const nh_macaulay_matrix *macaulay);
/* False if the entry may be zero. */
bool nh_macaulay_pivot(nh_macaulay_matrix *macaulay, slong row, slong column);
/* Sets the series of the variables to degree 1. For after the Jacobian's pivots. */
nh_status nh_macaulay_reduce(nh_macaulay_matrix *macaulay);

#endif
