/* The zero that an approximate point stands for. */
#ifndef NH_POINT_IDENTIFY_H
#define NH_POINT_IDENTIFY_H

#include "dual/outcome.h"
#include "point/krawczyk.h"
#include "point/specialize.h"

/* {0} is one that has not begun. */
typedef struct {
    nh_approximation given;
    nh_chart chart;
    nh_finding finding;
    slong digits_needed; /* to choose among its rivals; 0 if that is not known */
    nh_enclosure
        enclosure;      /* if the zero is simple, or a smooth point of a complete intersection */
    nh_outcome outcome; /* its corners, where they were found on the way */
} nh_identification;

/* For one whose given point and chart are set. NH_ENOTZERO if no zero lies near, and NH_UNDECIDED
 * if several may be meant, or none could be found. */
nh_status nh_identify(nh_identification *self);
void nh_identification_clear(nh_identification *self);

/* NH_ENOTZERO unless every equation's value at the given point has at most this size. */
nh_status nh_check_residuals(nh_identification *self, nh_size size);

#endif
