/* A basis of one dual space, as a report. */
#ifndef NH_INVARIANT_DUAL_SPACE_H
#define NH_INVARIANT_DUAL_SPACE_H

#include "write/report.h"

/* The truncated dual space of that degree or, by the options, the Sylvester dual. `whole` says that
 * it is known to be all of the dual space. What it rests on is joined to *evidence. */
nh_status nh_report_dual_space(nh_report *report, nh_evidence *evidence, nh_env *env,
                               const nh_germ *germ, slong degree, bool whole);

#endif
