/* From a point as it was given to the germ that jobs run on: reading, refining and recognising. */
#ifndef NH_POINT_LOCATE_H
#define NH_POINT_LOCATE_H

#include "expr/problem.h"
#include "write/report.h"

struct nh_model;

/* What the points of one system share. Any number of threads may use it at once. */
typedef struct nh_locator nh_locator;

/* Borrows `model`. *locator is NULL on failure. */
nh_status nh_locator_new(nh_locator **locator, nh_env *env, const struct nh_model *model);
void nh_locator_free(nh_locator *locator);

typedef enum {
    NH_LOCATE_SURVEY, /* one of many points, for the main job or refine: simple roots go fast */
    NH_LOCATE_FULL    /* a lone point, or any other job: look hard for an exact form */
} nh_locate_effort;

typedef struct {
    nh_germ germ;
    struct nh_site *site; /* the point itself */
} nh_location;

/* Adds to the report the keys `point`, `reading`, `moved`, `exact_point` and `root_key` (see
 * roots.h), and the rows about the point. It fails with NH_ENOTZERO, naming an equation and its
 * residual, or with NH_UNDECIDED, having added `rivals` and `digits_needed`; `point` is there even
 * then. `location` is initialised whatever the status, and borrows `locator` and `env`. */
nh_status nh_locate(nh_location *location, nh_report *report, nh_env *env,
                    const nh_locator *locator, const nh_point *point, nh_locate_effort effort);
void nh_location_clear(nh_location *location);

/* nh_job_main, with a short cut where the point is already known to be a simple root. */
nh_status nh_job_main_at(nh_report *report, nh_env *env, const nh_location *location);
/* The point to the options' digits: the key `refined_point`. */
nh_status nh_job_refine(nh_report *report, nh_env *env, const nh_location *location);
/* After any job, whatever its status: adds what the job found out about the reading, such as the
 * range of tolerances over which its ranks hold. */
void nh_location_finish(nh_report *report, const nh_location *location);

#endif
