/* The monomials of dense truncated series, by degree and then lead monomial first. */
#ifndef NH_POINT_MONOMIAL_TABLE_H
#define NH_POINT_MONOMIAL_TABLE_H

#include "monomial/monomial.h"

typedef struct {
    int32_t left, right;
} nh_factor_pair;

typedef struct {
    nh_order order;
    slong degree;
    nh_monomials monomials;
    slong *starts;         /* of each degree, and of the next */
    slong *pair_starts;    /* for each monomial, and for the next */
    nh_factor_pair *pairs; /* every way to write a monomial as a product of two */
    slong start_capacity, pair_start_capacity, pair_capacity;
} nh_monomial_table;

/* Of degree 0. */
void nh_monomial_table_init(nh_monomial_table *table, nh_order order);
/* Safe on {0}. */
void nh_monomial_table_clear(nh_monomial_table *table);
nh_status nh_monomial_table_reach(nh_monomial_table *table, nh_env *env, slong degree);

static inline const nh_factor_pair *nh_first_pair(const nh_monomial_table *table, slong monomial)
{
    return table->pairs + table->pair_starts[monomial];
}

#define NH_FOR_PAIRS(pair, table, monomial)                                                        \
    for (const nh_factor_pair *(pair) = nh_first_pair(table, monomial);                            \
         (pair) < nh_first_pair(table, (monomial) + 1); (pair)++)

#endif
