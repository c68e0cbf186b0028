/* What kind of numbers the equations have. */
#ifndef NH_GERM_COEFFICIENTS_H
#define NH_GERM_COEFFICIENTS_H

#include "base/numbers.h"

typedef struct {
    bool transcendental; /* some coefficient has no exact form */
    bool analytic;       /* some equation or extra has a function or a quotient of the variables */
    bool rounded;        /* by --coeff-tol, or by a decimal of 12 digits or more */
    double error;        /* if rounded, the relative error of a coefficient; otherwise 0 */
    slong height;        /* about the most bits in one coefficient */
    char reading[128];   /* how decimals were read, for the report; empty if there was no choice */
} nh_coefficients;

#endif
