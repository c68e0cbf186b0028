#ifndef NH_READ_POINTS_PASS_H
#define NH_READ_POINTS_PASS_H

#include "expr/problem.h"

/* A pass over the points, which are parsed as they are asked for. The problem must outlive it.
 * One thread uses a pass, and a problem may have several. */
typedef struct nh_points nh_points;

nh_points *nh_points_open(const nh_problem *problem);
/* Sets *found, and if true *point, for nh_point_clear(). A point that cannot be read comes back
 * with its `error` set, and the pass goes on. A problem without points has the origin, `assumed`,
 * unless it came with a solver's empty list: then there is no point at all. */
nh_status nh_points_next(nh_points *points, nh_env *env, nh_point *point, bool *found);
void nh_points_close(nh_points *points);

#endif
