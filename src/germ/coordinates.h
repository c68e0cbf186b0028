/* Steps of a program that can take the place of its variables. */
#ifndef NH_GERM_COORDINATES_H
#define NH_GERM_COORDINATES_H

#include "germ/germ.h"

/* For each step of an exact germ's program, whether it is one of a set with independent linear
 * parts, as late as may be, of which the equations are functions. The variables always count. It is
 * decided modulo a prime, so nothing but speed may rest on it. For nh_free(). */
bool *nh_find_coordinates(const nh_germ *germ);

#endif
