/* What a result says of the point, once it is located. */
#ifndef NH_POINT_DESCRIBE_H
#define NH_POINT_DESCRIBE_H

#include "point/located.h"
#include "point/location.h"

/* Fills `located`, once locating has ended with `status`. */
nh_status nh_describe_location(nh_located *located, nh_env *env, const nh_location *location,
                               bool approximate, nh_status status);
/* After any command, whatever its status: adds the range of tolerances over which its ranks hold.
 */
void nh_location_finish(nh_located *located, const nh_location *location);

#endif
