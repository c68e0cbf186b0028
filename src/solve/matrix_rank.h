/* The singular values and rank of a matrix. */
#ifndef NH_SOLVE_MATRIX_RANK_H
#define NH_SOLVE_MATRIX_RANK_H

#include "base/strings.h"
#include "linalg/exact_matrix.h"
#include "solve/solve.h"

typedef struct {
    slong rows, columns;
    nh_strings singular_values; /* {0}, and nothing below is set, unless the rank was decided */
    slong rank;
    char *threshold;       /* with a tolerance, what a value must exceed to count; otherwise NULL */
    bool zeros_are_bounds; /* a 0 among the values stands for one below 2^noise */
    slong noise;
    bool decimals_exact;   /* the entries have decimals, which were taken as they are spelled */
    slong rank_if_rounded; /* how low the rank could be if they were rounded */
    nh_evidence evidence;
} nh_matrix_rank;

/* Fills a {0}. Uses the options prec, max_prec, tol, coeff_tol, exact and check. */
nh_status nh_find_matrix_rank(nh_matrix_rank *found, nh_env *env, const nh_exact_mat *matrix);
void nh_matrix_rank_clear(nh_matrix_rank *found);

#endif
