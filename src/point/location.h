/* What is known of one point. */
#ifndef NH_POINT_LOCATION_H
#define NH_POINT_LOCATION_H

#include "field/tolerant.h"
#include "point/identify.h"

typedef struct {
    nh_germ germ;
    const nh_model *model;
    const nh_point *point;
    nh_identification *found; /* only its given point, unless that was read as approximate */
    nh_tolerance *tolerance;  /* with which the germ reads rank; may be NULL */
} nh_location;

void nh_location_clear(nh_location *location);

/* NULL at a point that was read as exact. */
nh_zero *nh_location_zero(const nh_location *location);
/* Balls around the point, to `bits` where the data allows. */
nh_status nh_location_enclose(acb_ptr balls, nh_env *env, const nh_location *location, slong bits);

#endif
