/* Polynomials of low degree that vanish as far as a staircase has looked. They are likely to be
 * equations of what passes through the point, but nothing here shows that. */
#ifndef NH_STOPPING_INTERPOLATION_INTERPOLATE_H
#define NH_STOPPING_INTERPOLATION_INTERPOLATE_H

#include "dual/staircase.h"

/* Interpolated polynomials are told apart by their monomials. */
static inline bool nh_have_same_terms(nh_ring ring, const nh_poly *f, const nh_poly *g)
{
    return f->length == g->length &&
           memcmp(f->exps, g->exps, (size_t)(f->length * ring.nvars) * sizeof(nh_exp)) == 0;
}

/* Appends the combinations of `monomials` that vanish in the staircase's algebra, each with its
 * last monomial first and monic. It stops, with *all false, at a monomial for which the staircase
 * has too few conditions to spare. */
nh_status nh_vanishing_combinations(nh_system *found, bool *all, nh_staircase *staircase,
                                    const nh_monomials *monomials);

/* Appends a few such polynomials, which give as many of the staircase's corners as they can;
 * *enough says whether all. It looks among all monomials of low degree, and among the terms of each
 * of `equations`, which may be NULL, and tries at most `most_monomials` at once. `relations` gets
 * those and all others that it found among all monomials: the start of a Groebner basis. */
nh_status nh_interpolate(nh_system *component, nh_system *relations, bool *enough,
                         nh_staircase *staircase, const nh_system *equations, slong most_monomials);

#endif
