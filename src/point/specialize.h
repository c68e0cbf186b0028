/* From some zero near the given point to the most special one within the uncertainty. */
#ifndef NH_POINT_SPECIALIZE_H
#define NH_POINT_SPECIALIZE_H

#include "point/search.h"

/* {0} is the empty one. */
typedef struct {
    nh_zero zero;
    nh_decisions structure; /* the zero's, as deep as it has been looked into */
    nh_zero *rivals;        /* other zeros that may be the one meant */
    slong rival_count, rival_capacity;
    nh_size margin;    /* the factor on the uncertainty at which a pivot would vanish */
    nh_size isolation; /* with exact coefficients, the distance at which one would */
    bool doubtful;     /* a more special structure could be neither reached nor refuted */
} nh_finding;

void nh_finding_clear(nh_finding *finding);

/* Within their accuracy and blur. */
bool nh_zeros_coincide(const nh_zero *a, const nh_zero *b, const nh_chart *chart);

/* Follows each pivot that vanishes nearby, along the points that have the zero's structure and the
 * systems that allow it. It looks at least to `degree`, unless that would cost too much. */
nh_status nh_specialize(nh_finding *finding, nh_vicinity *vicinity, bool ordered, slong degree);

/* Where a pivot vanishes nearby in any direction, the zero may be one of a cluster. This looks for
 * the others from random starts. One that is far nearer replaces the finding. */
nh_status nh_find_rivals(bool *replaced, nh_finding *finding, nh_vicinity *vicinity);

#endif
