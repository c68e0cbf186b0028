/* Rank, echelon forms and kernels of sparse matrices, over any field. Columns are taken in order,
 * so the pivot columns are the first independent ones. */
#ifndef NH_FIELD_ECHELON_H
#define NH_FIELD_ECHELON_H

#include "field/field.h"

/* Pivot k gives the unit row U_k = e[column[k]] + upper[k], and each row r of the matrix is
 * the sum of lower[r][k] * U_k, plus U_k / inverse[k] if r is row[k]. */
struct nh_lu {
    slong rank, nrows, capacity;
    slong *row, *column;
    void *inverse;
    nh_vec *upper, *lower;
};

/* The field's rank decision. In the floating field the singular values decide, and the pivots must
 * agree with them. `lu` is initialised whatever the status. */
nh_status nh_factor(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols);
void nh_lu_clear(const nh_field *field, nh_lu *lu);
/* The reduced echelon form less its pivots: `rank` new vectors, on the free columns alone. */
nh_vec *nh_lu_reduced(nh_field *field, const nh_lu *lu, slong ncols);
/* ncols - rank new vectors, one for each free column, where it has its last entry, a 1. */
nh_vec *nh_lu_kernel(nh_field *field, const nh_lu *lu, slong ncols);

/* For each column its pivot's number, or -1; for nh_free(). */
slong *nh_lu_pivot_numbers(const nh_lu *lu, slong ncols);
/* Appends a row's entries in pivot columns to `at_pivots`, indexed by `offset` plus the pivot's
 * number, and the others to `free_part`. */
void nh_split_row(const nh_field *field, nh_vec *at_pivots, nh_vec *free_part, const nh_vec *row,
                  const slong *pivot_numbers, slong offset);
/* Back substitution: rows[k] loses multipliers[k][i] times the final rows[i], where i > k. */
void nh_substitute(nh_field *field, nh_vec *rows, const nh_vec *multipliers, slong count,
                   slong width);

/* For fields to build their decision on. Is given what remains of a column, indexed by row and
 * possibly empty, and returns the pivot's position in it, or -1 to declare it zero. */
typedef slong nh_pivot_rule(void *context, slong column, const nh_vec *remainder);
void nh_eliminate(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols,
                  nh_pivot_rule *rule, void *context);
/* The decision of every exact field. */
void nh_eliminate_exactly(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols);

#endif
