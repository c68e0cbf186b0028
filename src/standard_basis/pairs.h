/* The S-pairs that Buchberger's criteria leave to be reduced. */
#ifndef NH_STANDARD_BASIS_PAIRS_H
#define NH_STANDARD_BASIS_PAIRS_H

#include "standard_basis/reducers.h"

typedef struct {
    int32_t first, second; /* elements; or a generator, and -1 */
    int32_t lcm;           /* of two elements' leads */
    bool required;         /* no criterion may drop it */
    slong degree;          /* of the lcm, and so a lower bound on that of the S-polynomial's lead */
    slong sugar;           /* an upper bound on the degree of its terms */
} nh_pair;

/* A heap, by sugar or, once there is a cut, by degree. */
typedef struct {
    nh_reducers *elements;
    bool homogenized; /* the criteria treat the ecart as an exponent, as Lazard does */
    nh_pair *items;
    slong count, capacity;
} nh_pairs;

void nh_pairs_clear(nh_pairs *pairs);
void nh_pairs_push(nh_pairs *pairs, nh_pair pair);
/* Removes the first. There is one. */
nh_pair nh_pairs_pop(nh_pairs *pairs);
/* After a cut has been set. */
void nh_pairs_reorder(nh_pairs *pairs);
/* Pairs the newest element with the others, by the criteria of Gebauer and Moeller. The table has
 * room for their lcms. */
void nh_pairs_update(nh_pairs *pairs);
/* Pairs the newest element with `divisor` alone, whose lead monomial divides its own. */
void nh_pairs_subordinate(nh_pairs *pairs, slong divisor);

#endif
