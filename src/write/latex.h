/* A result as LaTeX, to paste into a document that loads amsmath. */
#ifndef NH_WRITE_LATEX_H
#define NH_WRITE_LATEX_H

#include "write/result.h"

/* Appends the statement of any command's result, partial and failed ones included. */
void nh_write_latex(nh_text *text, const nh_result *result);
/* The same, to follow one that has given the equations. */
void nh_write_latex_next(nh_text *text, const nh_result *result);

/* The table of points: the heading of the first result, every row, and the totals. */
void nh_write_latex_heading(nh_text *text, const nh_result *result);
/* False for a result that has no row. */
bool nh_write_latex_row(nh_text *text, const nh_result *result);
void nh_write_latex_totals(nh_text *text, const nh_result *result);

#endif
