/* The theorems. Each checks a witness of its kind, and unless the checker fails, puts the minimal
 * generators of the initial ideal into `corners`, which is empty. */
#ifndef NH_VERIFIER_KINDS_H
#define NH_VERIFIER_KINDS_H

#include "verifier/generators.h"
#include "verifier/invariants.h"

/* The generators vanish at the origin, and have only the witness's variables. */
typedef void nh_kind_check(nh_corners *corners, const nh_generators *generators,
                           const nh_witness *witness);

nh_kind_check nh_check_witness; /* of any kind */

nh_kind_check nh_check_isolated, nh_check_curve, nh_check_cohen_macaulay; /* truncated.c */
nh_kind_check nh_check_regular_sequence, nh_check_homogenized;            /* graded.c */
nh_kind_check nh_check_relations;                                         /* relations.c */
nh_kind_check nh_check_buchberger;                                        /* buchberger.c */

#endif
