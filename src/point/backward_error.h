/* The least change in the parameters that meets the conditions which the coordinates cannot. Each
 * function takes a linearization whose firm conditions are eliminated and met. */
#ifndef NH_POINT_BACKWARD_ERROR_H
#define NH_POINT_BACKWARD_ERROR_H

#include "point/linearization.h"

typedef enum {
    NH_OFFSETS_REST,    /* they are the least already */
    NH_OFFSETS_MOVED,   /* or the point has, to where a smaller change will do */
    NH_OFFSETS_TOO_FAR, /* past NH_POSSIBLE_MISFIT */
    NH_OFFSETS_DROWNED  /* in rounding errors */
} nh_offsets_step;

/* Sets the zero's constraints and misfit. The point moves no farther than `reach`. */
nh_status nh_step_offsets(nh_offsets_step *outcome, nh_linearization *linear, nh_size reach);
/* Sets the zero's wobbles and plays. It leaves more pivots in the linearization. */
void nh_measure_blur(nh_linearization *linear, nh_size reach);

#endif
