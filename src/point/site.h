/* What is known of one point, shared by the parts of locate.h. */
#ifndef NH_POINT_SITE_H
#define NH_POINT_SITE_H

#include "point/locate.h"
#include "point/search.h"

struct nh_site {
    const nh_point *point;
    nh_chart chart;
    nh_guess guess;
    nh_finding finding; /* empty at a point that was given exactly */
    bool simple;        /* by Krawczyk's test */
    double margin;      /* see nh_simple_root() */
    bool tolerant;      /* the germ reads rank with `tolerance` */
    nh_tolerance tolerance;
};

/* Balls around the location's point, to `bits` where the data allows. */
nh_status nh_location_enclose(acb_ptr balls, const nh_location *location, slong bits);

/* Fills `located`, once locating has ended with `status`. */
nh_status nh_describe_location(nh_located *located, const nh_location *location, bool approximate,
                               nh_status status);

#endif
