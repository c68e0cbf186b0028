/* Monomial ideals, given by a set of generators. */
#ifndef NH_MONOMIAL_IDEAL_H
#define NH_MONOMIAL_IDEAL_H

#include "monomial/monomial.h"

/* The number of a generator that divides `m`, or -1. */
slong nh_ideal_divisor(const nh_monomials *ideal, const nh_exp *m);
/* Keeps the minimal generators, in their order. */
void nh_ideal_minimalize(nh_monomials *ideal);
/* The minimal generators once the last variable is set to 1. `local` is initialised. */
void nh_ideal_dehomogenize(nh_monomials *local, const nh_monomials *homogenized);
/* Appends the monomials of one degree outside the ideal, lead monomial first. With no generators
 * that is all of them. */
nh_status nh_ideal_standard(nh_monomials *standard, nh_env *env, const nh_monomials *ideal,
                            slong degree, nh_order order);

/* Adds the lcm of generator `k` with earlier ones, enough of them to hold the place of every
 * minimal syzygy once this has been done for each k. Returns how many it has looked at. */
slong nh_ideal_add_pair_lcms(nh_monomials *lcms, const nh_monomials *ideal, slong k);
/* Groups the minimal generators that divide `m`: two are together when they are coprime or their
 * syzygy lies below m. Writes for each group a variable x with m/x a multiple of one of its
 * members (the last such variable, and the last of all first), and returns their count, at most
 * nvars. A count above 1 marks a minimal syzygy. */
slong nh_ideal_syzygy_routes(slong *variables, const nh_monomials *ideal, const nh_exp *m);
/* The largest degree of a minimal syzygy of generators that are not coprime; 0 for none. */
slong nh_ideal_syzygy_degree(const nh_monomials *ideal);

#endif
