/* The arguments of sin, cos and exp as whole multiples of a few angles, so that the addition
 * theorems can relate them. */
#ifndef NH_GERM_ANGLES_H
#define NH_GERM_ANGLES_H

#include "germ/germ.h"

/* scale * unit * (the base, less its value at the point). */
typedef struct {
    slong base;    /* a step */
    bool exponent; /* it stands under exp, and not under sin or cos */
    void *scale;
    fmpq_t unit, largest; /* the gcd and the largest of its terms' ratios */
    slong term_count;
} nh_angle;

/* The argument of `step` is the sum of its terms, which are neighbours. */
typedef struct {
    slong step, angle;
    fmpq_t ratio; /* to the angle's scale */
} nh_angle_term;

/* {field} is empty. */
typedef struct {
    nh_field *field;
    nh_angle *items;
    nh_angle_term *terms;
    slong count, capacity, term_count, term_capacity;
} nh_angles;

/* Adds the term coefficient * base to the argument of a step. */
void nh_angles_add(nh_angles *angles, slong step, bool exponent, slong base,
                   const void *coefficient);
/* Once all are added. */
slong nh_angles_multiple(const nh_angles *angles, const nh_angle_term *term);
void nh_angles_clear(nh_angles *angles);

#endif
