/* The germ at a point that has no exact form. */
#ifndef NH_POINT_ROOT_GERM_H
#define NH_POINT_ROOT_GERM_H

#include "point/settle.h"
#include "solve/solve.h"

/* With no `tolerance` the germ refines the root as far as each precision needs. With one, rank is
 * read in the tolerant field; an absolute one also takes a root that has not settled. All are
 * borrowed. */
void nh_root_germ(nh_germ *germ, nh_chart *chart, nh_root *root, nh_tolerance *tolerance);

/* The corners at a root, quietly and by the default method. A partial answer is no failure.
 * `answer` is initialised whatever the status. */
nh_status nh_root_structure(nh_answer *answer, nh_chart *chart, nh_root *root);

#endif
