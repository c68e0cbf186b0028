/* The shortest vector that meets some linear constraints, in doubles. */
#ifndef NH_POINT_LEAST_NORM_H
#define NH_POINT_LEAST_NORM_H

#include "base/memory.h"

typedef struct {
    double re, im;
} nh_complex;

static inline void nh_complex_addmul(nh_complex *sum, nh_complex a, nh_complex b)
{
    sum->re += a.re * b.re - a.im * b.im;
    sum->im += a.re * b.im + a.im * b.re;
}

/* The sum of a[k] * b[k]. */
nh_complex nh_complex_dot(const nh_complex *a, const nh_complex *b, slong count);
double nh_complex_length(const nh_complex *a, slong count);
/* sum += factor * a. */
void nh_complex_add_multiple(nh_complex *sum, nh_complex factor, const nh_complex *a, slong count);

/* Constraints row . x = target. Each may be missed, at the price of one more unknown: the miss over
 * its slack. So constraints that repeat others do no harm. {0} but for the width is empty. */
typedef struct {
    slong width, count;
    nh_complex *rows, *targets;
    double *slacks;
    nh_complex *factor; /* Cholesky's, of the Gram matrix, by rows */
    double rank;        /* a constraint that its slack makes idle counts little */
    slong row_capacity, target_capacity, slack_capacity, factor_capacity;
} nh_constraints;

/* The row has length about 1 or less. A slack is never taken below NH_LEAST_SLACK. */
void nh_constraints_add(nh_constraints *constraints, const nh_complex *row, nh_complex target,
                        double slack);
/* Leaves none, of the same width. */
void nh_constraints_clear(nh_constraints *constraints);

/* Its square is well above the rounding of a Gram matrix. */
#define NH_LEAST_SLACK 0x1p-20

/* Makes targets into coordinates whose length is that of the solution, with its misses. */
void nh_constraints_whiten(nh_complex *targets, const nh_constraints *constraints);
/* For the constraints' own targets if `targets` is NULL. Returns the length with the misses.
 * `solution` may be NULL. */
double nh_constraints_solve(nh_complex *solution, const nh_constraints *constraints,
                            const nh_complex *targets);
/* Takes from a vector what the constraints see of it. */
void nh_constraints_project(nh_complex *vector, const nh_constraints *constraints);

#endif
