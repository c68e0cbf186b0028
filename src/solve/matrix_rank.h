/* The singular values and rank of a matrix. */
#ifndef NH_SOLVE_MATRIX_RANK_H
#define NH_SOLVE_MATRIX_RANK_H

#include "linalg/exact_matrix.h"
#include "write/report.h"

/* Adds to the report, with the statuses of an nh_job. Uses the options prec, max_prec, tol,
 * coeff_tol, exact and check. */
nh_status nh_job_svd(nh_report *report, nh_env *env, const nh_exact_mat *matrix);

#endif
