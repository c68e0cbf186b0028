/* Finding a zero near a point, with its structure, when the distance is not known. */
#ifndef NH_POINT_LADDER_H
#define NH_POINT_LADDER_H

#include "point/settle.h"

typedef struct {
    acb_srcptr from;
    double first, last; /* radii */
    slong degree;       /* the least for a plan */
    double least_move;  /* a root that is nearer to `from` does not count */
    slong bits;
} nh_ladder;

/* Tries ever larger radii until the conditions of one can be met. `root` is {0}, and stays so if
 * none can; *wanted then tells of the last try, as in nh_verdict. */
nh_status nh_climb_ladder(nh_root *root, double *wanted, nh_chart *chart, const nh_ladder *ladder);

typedef enum {
    NH_HUNT_FOUND,
    NH_HUNT_EMPTY, /* the steps went too far or too near, or came to rest off the zeros */
    NH_HUNT_LOST
} nh_hunt_end;

/* Plain Newton steps on the equations, with a short ladder now and then. They are slow near a
 * multiple root, but they enter a cluster and come out at one of its members. They begin at a
 * random point at the ladder's first radius, and its last is the reach. `root` is {0} unless it is
 * found. */
nh_status nh_hunt(nh_hunt_end *end, nh_root *root, nh_chart *chart, const nh_ladder *ladder,
                  uint64_t *seed);

#endif
