/* A report as a picture: the staircase, the Hilbert function and the singular values. */
#ifndef NH_WRITE_SVG_H
#define NH_WRITE_SVG_H

#include "write/report.h"

/* Appends one SVG document. The singular values are there if the options kept spectra.
 * NH_EINPUT, with nothing appended, for a report that has no corners. */
nh_status nh_write_svg(nh_text *text, nh_env *env, const nh_report *report);

#endif
