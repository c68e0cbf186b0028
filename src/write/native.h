/* A problem as a native file, and its points for the other writers. */
#ifndef NH_WRITE_NATIVE_H
#define NH_WRITE_NATIVE_H

#include "base/env.h"
#include "expr/problem.h"

nh_status nh_write_native(nh_text *text, nh_env *env, const nh_problem *problem);
/* Appends the coordinates as they follow "point:" in a native file, with no named constant and
 * each decimal as it was written. The point has no `error`. */
nh_status nh_write_point(nh_text *text, nh_env *env, const nh_point *point);

typedef nh_status nh_point_writer(nh_text *text, nh_env *env, const nh_point *point, void *context);
/* Calls `write` on each point that the input gave. One that could not be read is an error. */
nh_status nh_write_points(nh_text *text, nh_env *env, const nh_problem *problem,
                          nh_point_writer *write, void *context);

#endif
