/* Interpolated polynomials in characteristic 0, from their images modulo primes. */
#ifndef NH_STOPPING_INTERPOLATION_RECONSTRUCT_H
#define NH_STOPPING_INTERPOLATION_RECONSTRUCT_H

#include "dual/staircase.h"
#include "germ/germ.h"

/* Appends to `exact`, which is over the germ's field, the polynomials whose images are `images`.
 * Those came from a staircase of that degree, and where their prime is too small to tell, so do
 * others. The work is charged to the images' field; once it passes `budget`, the polynomials get
 * their terms only, with coefficients of 1. NH_RETRY if the primes do not agree. */
nh_status nh_reconstruct_component(nh_system *exact, bool *terms_only, const nh_system *images,
                                   const nh_germ *germ, slong degree, double budget);
/* Appends the one vanishing polynomial with the terms of each model; else NH_RETRY. */
nh_status nh_interpolate_like(nh_system *images, const nh_system *models, nh_staircase *staircase);

#endif
