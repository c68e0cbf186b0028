/* Whether a component that rounded coefficients allow near a zero goes on, for one system. */
#ifndef NH_POINT_CONTINUATION_H
#define NH_POINT_CONTINUATION_H

#include "point/specialize.h"

/* General slices, as many as the dimension, are moved off the zero. The points that they then cut
 * out nearby must have this multiplicity in all, and keep their structures as the slices move far
 * away, under one change in the coefficients. The fit is never NH_FIT_SLOW. */
nh_status nh_follow_branches(nh_fit *fit, const nh_finding *finding, const nh_vicinity *vicinity,
                             slong dimension, slong multiplicity);

/* The same for the zero itself, on `count` slices through it. There it must have this colength, to
 * the degree of the finding's structure. */
nh_status nh_follow_stratum(nh_fit *fit, const nh_finding *finding, const nh_vicinity *vicinity,
                            slong count, slong colength);

#endif
