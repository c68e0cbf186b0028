/* The germ at a zero that has no exact form. */
#ifndef NH_POINT_ZERO_GERM_H
#define NH_POINT_ZERO_GERM_H

#include "field/tolerant.h"
#include "point/zero.h"

/* With no `tolerance` the germ refines the zero as far as each precision needs. With one, rank is
 * read in the tolerant field, for the nearby system that has the zero's structure; an absolute one
 * also takes a zero that was never refined. All are borrowed. */
void nh_zero_germ(nh_germ *germ, nh_chart *chart, nh_zero *zero, nh_tolerance *tolerance);

#endif
