/* The parts of a report, in a file each. Each writes what the result holds of its part. */
#ifndef NH_WRITE_REPORT_SECTIONS_H
#define NH_WRITE_REPORT_SECTIONS_H

#include "write/report/rows.h"
#include "write/wording.h"

typedef void nh_section(nh_report *report, const nh_result *result);

nh_section nh_report_point, nh_report_tolerance;       /* point.c */
nh_section nh_report_structure, nh_report_statement;   /* structure.c */
nh_section nh_report_dual_ideal, nh_report_invariants; /* invariants.c */
nh_section nh_report_comparison;                       /* comparison.c */
nh_section nh_report_matrix, nh_report_totals;         /* matrix.c, totals.c */

void nh_report_zero_count(nh_report *report, const char *label, nh_zero_count count);

#endif
