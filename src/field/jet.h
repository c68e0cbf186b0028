/* Complex balls that carry their first derivatives: along moves of the point (slopes), and under
 * random changes of the data within its uncertainty (noises). Fields that decide rank from these
 * are built on this arithmetic. A scalar is an array of acb: the value, the slopes, the noises. */
#ifndef NH_FIELD_JET_H
#define NH_FIELD_JET_H

#include "field/echelon.h"

/* The start of the field's `data`. */
typedef struct {
    slong slopes, noises;
    /* Sees each result, and may change it. False makes it zero. NULL keeps them all, so that the
     * shape of a computation does not depend on the values. Thread-safe. */
    bool (*keep)(nh_field *field, acb_ptr x);
    void (*factor)(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols);
    void (*release)(nh_field *field); /* may be NULL */
} nh_jets;

void nh_field_init_jets(nh_field *field, nh_env *env, slong prec, nh_jets *jets);

static inline slong nh_jet_width(const nh_jets *jets)
{
    return 1 + jets->slopes + jets->noises;
}

/* Sizes are base-2 logarithms, which no exponent overflows; that of 0 is -INFINITY. */

/* Upper and lower bounds on the Euclidean length of `count` balls. */
double nh_size_above(acb_srcptr x, slong count);
double nh_size_below(acb_srcptr x, slong count);
/* The size of the sum of two lengths, and of their difference where that is positive. */
double nh_size_add(double a, double b);
double nh_size_subtract(double a, double b);
/* Adds 2^size to the radius of both parts. */
void nh_widen(acb_t x, double size);
/* A pseudo-random number of modulus 2^size. */
void nh_random_phase(acb_t x, uint64_t *seed, double size);

/* The typical change of a scalar under its noises. */
double nh_jet_noise(const nh_jets *jets, acb_srcptr x);

#endif
