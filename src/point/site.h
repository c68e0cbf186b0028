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

/* Arrays of strings. Decimals have `digits` significant ones, or as many as are right; trailing
 * zeros are kept only if `padded`. */
nh_json *nh_decimals_to_json(acb_srcptr point, slong nvars, slong digits, bool padded);
nh_json *nh_exact_point_to_json(const nh_germ *germ);
/* A row "(a, b)" and then `remark`. */
void nh_report_point_row(nh_report *report, const char *label, const nh_json *coordinates,
                         const char *remark);

/* The keys and rows about the point, once locating has ended with `status`. */
nh_status nh_report_location(nh_report *report, const nh_location *location, bool approximate,
                             nh_status status);

#endif
