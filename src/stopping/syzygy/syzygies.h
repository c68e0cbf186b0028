/* Polynomial syzygies of low degree, by linear algebra over an exact field. */
#ifndef NH_STOPPING_SYZYGY_SYZYGIES_H
#define NH_STOPPING_SYZYGY_SYZYGIES_H

#include "poly/poly.h"

/* The shift of a generator that takes no part. */
#define NH_LEFT_OUT (WORD_MAX / 2)

typedef struct {
    const nh_system *generators;
    slong *shifts; /* the multiplier of generator i has degree at most `degree` - shifts[i] */
    slong degree;
    /* With Koszul's and their multiples, these give all the syzygies so far. In each term a last
     * exponent is the number of the generator. The term of highest degree comes first. */
    nh_system found;
} nh_syzygies;

/* Before degree 0, with shifts of 0 for the caller to change. Borrows `generators`, which vanish at
 * the origin and are not zero. */
void nh_syzygies_init(nh_syzygies *syzygies, const nh_system *generators);
/* Safe on {0}. */
void nh_syzygies_clear(nh_syzygies *syzygies);
/* A bound on the entries of the next degree's matrix. */
double nh_syzygies_size(const nh_syzygies *syzygies);
/* Goes up a degree. A failure changes nothing. */
nh_status nh_syzygies_extend(nh_syzygies *syzygies);

/* Marks generators, long ones by preference, without which the rest generate the same local ideal.
 */
nh_status nh_syzygies_redundant(bool *redundant, const nh_syzygies *syzygies);
/* Marks as many generators as have independent linear parts, short ones by preference. */
nh_status nh_regular_generators(bool *regular, const nh_system *generators);

#endif
