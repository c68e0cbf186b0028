/* What the command svd found. */
#include <math.h>

#include "write/report/sections.h"

void nh_report_matrix(nh_report *report, const nh_result *result)
{
    const nh_matrix_rank *matrix = result->matrix;
    if (!matrix)
        return;
    nh_report_key(report, "rows", nh_json_int(matrix->rows));
    nh_report_key(report, "columns", nh_json_int(matrix->columns));
    nh_report_row(report, "matrix", "%ld x %ld", matrix->rows, matrix->columns);
    if (!matrix->singular_values.items)
        return;
    nh_report_key(report, "rank", nh_json_int(matrix->rank));
    if (matrix->threshold)
        nh_report_row(report, "rank", "%ld, counting the values above %s", matrix->rank,
                      matrix->threshold);
    else
        nh_report_row(report, "rank", "%ld", matrix->rank);
    nh_report_strings(report, "singular_values", &matrix->singular_values);
    nh_report_column(report, "singular values", &matrix->singular_values);
    if (matrix->zeros_are_bounds)
        nh_report_row(report, "", "where 0 stands for a value below 1e%.0f",
                      ceil((double)matrix->noise * log10(2)));
    if (matrix->decimals_exact)
        nh_report_row(report, "decimals", "read as exact");
    if (matrix->rank_if_rounded < matrix->rank) {
        nh_report_key(report, "rank_if_rounded", nh_json_int(matrix->rank_if_rounded));
        nh_report_row(
            report, "",
            "if they were rounded, the rank may be as low as %ld; see --tol and --coeff-tol",
            matrix->rank_if_rounded);
    }
}
