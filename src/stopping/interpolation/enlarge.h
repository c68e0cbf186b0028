/* The ideal of a germ's equations together with interpolated ones. */
#ifndef NH_STOPPING_INTERPOLATION_ENLARGE_H
#define NH_STOPPING_INTERPOLATION_ENLARGE_H

#include "germ/germ.h"

/* Appends generators of that ideal, over the field of `component`, and none zero. The linear forms
 * of the component come first, and their lead variables occur in no other generator. Then come its
 * other polynomials, which make *own in all, and then the equations. */
nh_status nh_enlarge_ideal(nh_system *generators, slong *own, const nh_germ *germ,
                           const nh_system *component);

#endif
