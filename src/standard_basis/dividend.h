/* A polynomial under division: multiples of others are added to it, and it gives up its terms in
 * order. Adding costs only the length of what is added, and scaling costs nothing at once. */
#ifndef NH_STANDARD_BASIS_DIVIDEND_H
#define NH_STANDARD_BASIS_DIVIDEND_H

#include "standard_basis/terms.h"

typedef struct {
    nh_field *field;
    const nh_table *table;
    void *sums; /* one for each monomial of the table, in a form that suits the field */
    slong sum_count, sum_capacity;
    struct nh_queued *heap; /* every monomial whose sum is not zero, and perhaps others */
    slong count, heap_capacity;

    nh_terms remainder;

    /* Over Q each scaling starts an epoch, and an integer is brought up to date when it is used. */
    struct nh_epoch *epochs;
    slong epoch, epoch_capacity;
    slong *kept_in, kept_capacity; /* the epoch of each term of the remainder */

    double work;
} nh_dividend;

/* Borrows both. */
void nh_dividend_init(nh_dividend *h, nh_field *field, const nh_table *table);
void nh_dividend_clear(nh_dividend *h);
/* After the table has been widened. */
void nh_dividend_rekey(nh_dividend *h);

/* Adds scalar * coeffs[k] * monomials[k]; over Q these are integers. `words` is the typical size of
 * one of the coefficients. */
void nh_dividend_add(nh_dividend *h, const void *scalar, const int32_t *monomials,
                     const void *coeffs, slong length, double words);
/* Over Q, and of the remainder too. */
void nh_dividend_scale(nh_dividend *h, const fmpz_t factor);
/* Removes the lead term and returns its monomial; -1 if there is none. */
int32_t nh_dividend_pop(nh_dividend *h, void *coefficient);
/* The highest degree of a term; -1 for zero. */
slong nh_dividend_degree(nh_dividend *h);

/* Appends a term to the remainder, and destroys the coefficient. */
void nh_dividend_keep(nh_dividend *h, int32_t monomial, void *coefficient);
/* Once no term is left. */
nh_terms nh_dividend_take_remainder(nh_dividend *h);

#endif
