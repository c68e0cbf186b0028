/* Polynomials whose coefficients are complex balls. */
#ifndef NH_GERM_BALLS_H
#define NH_GERM_BALLS_H

#include "poly/poly.h"

/* Term k is coeffs[k] times monomial k, for k below monomials.count. */
typedef struct {
    nh_monomials monomials;
    acb_ptr coeffs;
    slong capacity;
} nh_ball_poly;

typedef struct {
    slong nvars, count;
    nh_ball_poly *polys;
} nh_ball_system;

/* `count` zero polynomials. */
void nh_ball_system_init(nh_ball_system *system, slong nvars, slong count);
/* Safe on {0}. */
void nh_ball_system_clear(nh_ball_system *system);
/* The coefficient of `monomial`, which is added as a zero if new. */
acb_ptr nh_ball_poly_term(nh_ball_poly *f, const nh_exp *monomial);

#endif
