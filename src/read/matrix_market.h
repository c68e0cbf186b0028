/* Matrix Market files: array or coordinate; real, integer, complex or pattern; any symmetry. */
#ifndef NH_READ_MATRIX_MARKET_H
#define NH_READ_MATRIX_MARKET_H

#include "linalg/exact_matrix.h"
#include "read/text/source.h"

/* Errors read NAME:LINE:COLUMN: cause. `matrix` is initialised whatever the status. */
nh_status nh_read_matrix_market(nh_exact_mat *matrix, nh_env *env, const nh_source *source);

#endif
