/* The exact form of a refined point. */
#ifndef NH_POINT_RECOGNISE_H
#define NH_POINT_RECOGNISE_H

#include "point/gauss_newton.h"

#define NH_MAX_RECOGNISED_DEGREE 16

/* Tries for coordinates of up to this degree over Q, refining the zero as it goes; 1 tries only for
 * rational real and imaginary parts, and refines nothing. `germ` is {0}, and becomes an exact germ
 * only if what is found is exactly a zero and lies in its balls. */
nh_status nh_recognise(nh_germ *germ, nh_chart *chart, nh_zero *zero, slong degree);

#endif
