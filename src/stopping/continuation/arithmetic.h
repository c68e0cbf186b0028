/* Vectors and matrices of complex balls, at a working precision and within a budget.
 * A size is a base-2 logarithm, and that of 0 is -INFINITY. */
#ifndef NH_STOPPING_CONTINUATION_ARITHMETIC_H
#define NH_STOPPING_CONTINUATION_ARITHMETIC_H

#include <math.h>

#include "base/env.h"
#include "base/memory.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_mat.h>
#else
#include <acb_mat.h>
#endif

/* A ball with this many correct bits is not zero, even if its radius was only estimated. */
#define NH_CLEAR_BITS 24

typedef struct {
    nh_env *env;
    slong prec;
    double work, budget;
    double most_budget; /* that success may raise it to */
    bool exhausted;
    uint64_t seed;
} nh_arithmetic;

/* Counts complex products at the working precision. */
void nh_count_products(nh_arithmetic *arithmetic, double products);
/* NH_UNDECIDED once the budget is spent, or would be by `products` more; else nh_env_check(). */
nh_status nh_afford(nh_arithmetic *arithmetic, double products);
double nh_products_left(const nh_arithmetic *arithmetic);
/* nh_env_reserve(), for this many balls. */
nh_status nh_reserve_balls(const nh_arithmetic *arithmetic, double count);

/* A short dyadic number with a random argument and a modulus between 1/2 and 1. */
void nh_random_complex(acb_t x, nh_arithmetic *arithmetic);

/* The sizes of the largest midpoint and of the largest radius. */
double nh_midpoint_size(acb_srcptr x, slong count);
double nh_radius_size(acb_srcptr x, slong count);
/* That of the largest midpoint times 2^(octave * weight). */
double nh_weighted_size(acb_srcptr x, const slong *weight, double octave, slong count);
/* That of the smallest ball that is not zero, or 0 if that is less. */
double nh_least_size(acb_srcptr x, slong count);
/* Replaces each radius. */
void nh_set_radii(acb_ptr x, slong count, double size);
void nh_drop_radii(acb_ptr x, slong count);

/* y = matrix * x, for a square matrix that is stored by rows. y is not x. */
void nh_apply(acb_ptr y, nh_arithmetic *arithmetic, acb_srcptr matrix, acb_srcptr x, slong size);
void nh_mean_eigenvalue(acb_t mean, acb_srcptr matrix, slong size, slong prec);

/* Gauss-Jordan elimination in balls, where the caller asks for one pivot at a time. Pivots are
 * chosen by their number of correct bits, which no scaling of rows or columns changes. */
typedef struct {
    nh_arithmetic *arithmetic;
    slong width, count, capacity, rank;
    acb_ptr entries;
    slong *row, *column; /* of each pivot */
    slong *pivot_of;     /* for each column, its pivot's number or -1 */
    bool *taken;         /* for each row */
} nh_elimination;

typedef struct {
    slong row, column;
    slong bits; /* 0 if every candidate may be zero */
} nh_pivot;

/* For at most `capacity` rows. */
void nh_elimination_init(nh_elimination *matrix, nh_arithmetic *arithmetic, slong width,
                         slong capacity);
void nh_elimination_clear(nh_elimination *matrix);
/* Clears a vector's entries in the pivot columns. */
void nh_elimination_reduce(const nh_elimination *matrix, acb_ptr vector);
/* Appends a reduced copy. */
void nh_elimination_append(nh_elimination *matrix, acb_srcptr vector);
/* The best candidate in the columns from `first` to before `end`. */
nh_pivot nh_elimination_best(const nh_elimination *matrix, slong first, slong end);
nh_status nh_elimination_take(nh_elimination *matrix, nh_pivot pivot);

static inline acb_ptr nh_elimination_row(const nh_elimination *matrix, slong row)
{
    return matrix->entries + row * matrix->width;
}

#endif
