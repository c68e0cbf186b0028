/* From a point as it was given to the germ that commands run on: reading, refining and recognising.
 */
#ifndef NH_POINT_LOCATE_H
#define NH_POINT_LOCATE_H

#include "point/describe.h"

/* What the points of one system share. Any number of threads may use it at once. */
typedef struct nh_locator nh_locator;

/* Borrows `model`. *locator is NULL on failure. */
nh_status nh_locator_new(nh_locator **locator, nh_env *env, const nh_model *model);
void nh_locator_free(nh_locator *locator);

typedef enum {
    NH_LOCATE_SURVEY,  /* one of many points, for the main job or refine: simple roots go fast */
    NH_LOCATE_ENCLOSE, /* even an exact point is refined, and no exact form is sought */
    NH_LOCATE_FULL     /* a lone point, or any other job: look hard for an exact form */
} nh_locate_effort;

/* Fills `located`, which holds nothing. It fails with NH_ENOTZERO, naming an equation and its
 * residual, or with NH_UNDECIDED and the rivals; the given point is there even then. `location` is
 * initialised whatever the status, and borrows `locator` and `env`. */
nh_status nh_locate(nh_location *location, nh_located *located, nh_env *env,
                    const nh_locator *locator, const nh_point *point, nh_locate_effort effort);

/* Whether locating has shown the structure already, as at a simple root. If so, it is copied to
 * `answer`, which is otherwise left alone. */
bool nh_location_take_answer(nh_answer *answer, const nh_env *env, const nh_location *location);
/* The point to the options' digits. `located` is as nh_locate() left it. */
nh_status nh_refine(nh_located *located, nh_env *env, const nh_location *location);

#endif
