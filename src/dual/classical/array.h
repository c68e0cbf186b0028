/* The Macaulay and Sylvester arrays: monomial multiples of the generators, by their coefficients.
 * Constant terms are ignored. */
#ifndef NH_DUAL_CLASSICAL_ARRAY_H
#define NH_DUAL_CLASSICAL_ARRAY_H

#include "poly/poly.h"

typedef enum {
    NH_ARRAY_MACAULAY,  /* the multiples with some term up to the degree, cut off there */
    NH_ARRAY_SYLVESTER, /* the multiples with every term up to the degree */
    NH_ARRAY_GRADED     /* of a homogeneous system: the Macaulay array's block of that one degree */
} nh_array_kind;

typedef struct {
    const nh_system *system;
    nh_order order;
    nh_array_kind kind;
    slong degree;
} nh_array_shape;

/* Row r is multipliers[multiplier[r]] times the generator generator[r]. */
typedef struct {
    nh_ring ring;
    nh_monomials columns; /* in the local order */
    nh_monomials multipliers;
    nh_vec *rows;
    slong *multiplier, *generator;
    slong nrows;
} nh_array;

const char *nh_array_name(nh_array_kind kind);
/* Without building anything, and so in doubles. */
void nh_array_size(double *nrows, double *ncols, nh_array_shape shape);
/* NH_ELIMIT, with the array's size, unless it and its factors would fit in memory. */
nh_status nh_array_reserve(nh_array_shape shape);

/* Reserves first. `array` is initialised whatever the status. */
nh_status nh_array_init(nh_array *array, nh_array_shape shape);
void nh_array_clear(nh_array *array);

/* Appends the reduced basis of the kernel as functionals, lead term first. */
nh_status nh_array_kernel(nh_system *basis, nh_array_shape shape);

#endif
