/* A result as a picture: the staircase, the Hilbert function and the singular values. */
#ifndef NH_WRITE_SVG_H
#define NH_WRITE_SVG_H

#include "write/result.h"

/* Appends one SVG document. The singular values are there if the options kept them. False, with
 * nothing appended, for a result that has no corners, or that was read from a file. */
bool nh_write_svg(nh_text *text, const nh_result *result);
/* The "staircase" or the "hilbert" function alone. */
bool nh_write_svg_panel(nh_text *text, const nh_result *result, const char *panel);

#endif
