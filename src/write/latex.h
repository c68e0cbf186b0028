/* A result as LaTeX, to paste into a document that loads amsmath. */
#ifndef NH_WRITE_LATEX_H
#define NH_WRITE_LATEX_H

#include "write/result.h"

/* Appends the statement of any command's result, partial and failed ones included. */
void nh_write_latex(nh_text *text, const nh_result *result);

#endif
