/* Interpolated polynomials in characteristic 0, from their images modulo primes. */
#ifndef NH_STOPPING_INTERPOLATION_RECONSTRUCT_H
#define NH_STOPPING_INTERPOLATION_RECONSTRUCT_H

#include "germ/germ.h"

/* Appends to `exact`, which is over the germ's field, the polynomials whose images are `images`.
 * Those came from a staircase of that degree, and where their prime is too small to tell, so do
 * others. The work is charged to the images' field. NH_RETRY if the primes do not agree. */
nh_status nh_reconstruct_component(nh_system *exact, const nh_system *images, const nh_germ *germ,
                                   slong degree);

#endif
