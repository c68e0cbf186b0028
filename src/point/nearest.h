/* Whether an approximate point is near any zero. */
#ifndef NH_POINT_NEAREST_H
#define NH_POINT_NEAREST_H

#include "point/guess.h"
#include "point/settle.h"

/* Some zero that is about as near as any; NH_ENOTZERO if none is within *reach. `root` is {0}, and
 * stays so on failure. Sets the chart's guard bits. */
nh_status nh_nearest_root(nh_root *root, double *reach, nh_chart *chart, const nh_guess *guess);

/* NH_ENOTZERO unless every equation's value at `point` has at most this size. */
nh_status nh_check_residuals(nh_chart *chart, acb_srcptr point, double size, slong prec);

#endif
