/* Whether enough S-polynomials are known to have standard representations. */
#ifndef NH_VERIFIER_PAIRS_H
#define NH_VERIFIER_PAIRS_H

#include "verifier/invariants.h"

/* Two positions in a list of lead monomials, and their lcm. */
typedef struct {
    slong first, second, lcm;
} nh_known_pair;

/* The step `pairs`: every syzygy of the leads follows from the `count` known pairs, the coprime
 * ones, and those whose lcm has degree at most `level`. Puts the minimal leads into `corners`,
 * which is empty. */
void nh_check_pairs_suffice(nh_corners *corners, nh_checker *checker, const nh_corners *leads,
                            const nh_known_pair *known, slong count, slong level);

#endif
