/* The Milnor number of an isolated complete intersection singularity. */
#ifndef NH_INVARIANT_LE_GREUEL_H
#define NH_INVARIANT_LE_GREUEL_H

#include "invariant/findings.h"

/* NH_EINPUT unless the germ has as many equations as its codimension. */
nh_sequel nh_find_intersection_milnor;

#endif
