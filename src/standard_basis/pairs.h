/* The S-pairs that Buchberger's criteria leave to be reduced. */
#ifndef NH_STANDARD_BASIS_PAIRS_H
#define NH_STANDARD_BASIS_PAIRS_H

#include "monomial/monomial.h"

typedef struct {
    slong first, second; /* elements; or a generator, and -1 */
    slong degree;        /* of the lcm, and so a lower bound on that of the S-polynomial's lead */
    slong sugar;         /* an upper bound on the degree of its terms */
    bool required;       /* no criterion may drop it */
} nh_pair;

/* A lead is a monomial and, after it, its polynomial's ecart: the degree less that of the lead. */
typedef struct {
    slong nvars;
    slong width; /* nvars + 1 where the criteria treat the ecart as an exponent, as Lazard does */
    nh_exp *leads;
    bool *retired; /* takes part in no new pair */
    slong lead_count, lead_capacity, retired_capacity;
    nh_pair *items;
    slong count, capacity;
} nh_pairs;

static inline nh_exp *nh_pairs_lead(const nh_pairs *pairs, slong element)
{
    return pairs->leads + element * (pairs->nvars + 1);
}

void nh_pairs_clear(nh_pairs *pairs);
void nh_pairs_push(nh_pairs *pairs, nh_pair pair);
/* Numbers a new element. It has no pairs yet. */
slong nh_pairs_add_lead(nh_pairs *pairs, const nh_exp *monomial, slong ecart);
/* Pairs the newest element with the others, by the criteria of Gebauer and Moeller. */
void nh_pairs_update(nh_pairs *pairs);
/* Pairs the newest element with `divisor` alone, whose lead monomial divides its own. */
void nh_pairs_subordinate(nh_pairs *pairs, slong divisor);
/* Removes the pair of least sugar, or of least degree. There is one. */
nh_pair nh_pairs_pop(nh_pairs *pairs, bool by_sugar);
/* Writes nvars + 1 exponents. */
void nh_pairs_lcm(nh_exp *lcm, const nh_pairs *pairs, slong first, slong second);

#endif
