/* A problem written out in another format, which reads back to the same problem. */
#ifndef NH_WRITE_CONVERT_H
#define NH_WRITE_CONVERT_H

#include "germ/model.h"

/* Appends the problem and its points. `format` is nh, phc, singular or m2. */
nh_status nh_convert(nh_text *text, nh_env *env, const nh_problem *problem, const char *format);

/* Appends the coordinates as they follow "point:" in a native file, with no named constant and
 * each decimal as it was written. The point has no `error`. */
nh_status nh_write_point(nh_text *text, nh_env *env, const nh_point *point);

nh_status nh_write_native(nh_text *text, nh_env *env, const nh_problem *problem);
nh_status nh_write_phc(nh_text *text, nh_env *env, const nh_problem *problem,
                       const nh_model *model);

typedef nh_status nh_point_writer(nh_text *text, nh_env *env, const nh_point *point, void *context);
/* Calls `write` on each point that the input gave. One that could not be read is an error. */
nh_status nh_write_points(nh_text *text, nh_env *env, const nh_problem *problem,
                          nh_point_writer *write, void *context);

#endif
