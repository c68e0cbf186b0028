/* Gaussian elimination in balls, with pivots that the caller picks, on a matrix that may grow. */
#ifndef NH_POINT_BALL_LU_H
#define NH_POINT_BALL_LU_H

#include "point/dot.h"

/* The factors stand in place: L in the pivots' columns, U in their rows, and the Schur complement
 * in the rest. */
typedef struct {
    slong prec, nrows, ncols, rank;
    struct nh_matrix_row {
        acb_ptr entries;
        slong capacity;
        slong pivot; /* its number, or -1 */
    } * rows;
    slong *column_pivots; /* likewise */
    struct nh_matrix_pivot {
        slong row, column;
        acb_t inverse;
    } * pivots;
    slong row_capacity, column_capacity, pivot_capacity;
    nh_dot *dot; /* borrowed */
    /* Division drops radii as it goes. Arb rounds a wide ball's midpoint coarsely, which would
     * spoil the well-conditioned part of a step. */
    bool midpoints;
} nh_ball_lu;

void nh_ball_lu_init(nh_ball_lu *matrix, nh_dot *dot, slong prec);
/* Safe on {0}. */
void nh_ball_lu_clear(nh_ball_lu *matrix);
/* New entries are zero. */
void nh_ball_lu_grow(nh_ball_lu *matrix, slong nrows, slong ncols);
/* Applies the pivots so far to the rows and columns from these on, once they are filled in. */
void nh_ball_lu_catch_up(nh_ball_lu *matrix, slong first_row, slong first_column);
/* Columns before `first_column` are left as they are. False if the entry may be zero. */
bool nh_ball_lu_pivot(nh_ball_lu *matrix, slong row, slong column, slong first_column);

static inline acb_ptr nh_entry(const nh_ball_lu *matrix, slong row, slong column)
{
    return matrix->rows[row].entries + column;
}

typedef enum { NH_BY_L, NH_BY_U, NH_BY_L_TRANSPOSED, NH_BY_U_TRANSPOSED } nh_triangle;

/* Divides a vector, which has an entry for each of the first `count` pivots, by their factor. */
void nh_ball_lu_divide(acb_ptr vector, const nh_ball_lu *matrix, slong count, nh_triangle triangle);
/* The multiples of the first `count` pivots' rows, as they were given, that reduce `row`. */
void nh_ball_lu_left(acb_ptr multiples, const nh_ball_lu *matrix, slong count, slong row);
/* The same for columns. */
void nh_ball_lu_right(acb_ptr multiples, const nh_ball_lu *matrix, slong count, slong column);

#endif
