/* Polynomials of low degree that vanish as far as a staircase has looked. They are likely to be
 * equations of what passes through the point, but nothing here shows that. */
#ifndef NH_STOPPING_INTERPOLATION_INTERPOLATE_H
#define NH_STOPPING_INTERPOLATION_INTERPOLATE_H

#include "dual/staircase.h"

/* Appends the combinations of `monomials` that vanish in the staircase's algebra, each with its
 * last monomial first and monic. It stops, with *all false, at a monomial for which the staircase
 * has too few conditions to spare. */
nh_status nh_vanishing_combinations(nh_system *found, bool *all, nh_staircase *staircase,
                                    const nh_monomials *monomials);

/* Appends a few such polynomials, which give as many of the staircase's corners as they can;
 * *enough says whether all. It looks among all monomials of low degree, and among the terms of each
 * of `equations`, which may be NULL, and tries at most `most_monomials` at once. */
nh_status nh_interpolate(nh_system *component, bool *enough, nh_staircase *staircase,
                         const nh_system *equations, slong most_monomials);

#endif
