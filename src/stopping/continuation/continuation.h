/* Numerical evidence that a germ is as large as its corners say: see doc/internals/continuation.md.
 */
#ifndef NH_STOPPING_CONTINUATION_CONTINUATION_H
#define NH_STOPPING_CONTINUATION_CONTINUATION_H

#include "germ/germ.h"

typedef enum {
    NH_COMPONENT_UNCLEAR,
    NH_COMPONENT_HOLDS,  /* the germ has the dimension and the multiplicity of the corners */
    NH_COMPONENT_REFUTED /* a later corner exists */
} nh_component_verdict;

typedef struct {
    nh_component_verdict verdict;
    bool complete;  /* with NH_COMPONENT_HOLDS: the corners give the whole initial ideal */
    slong degree;   /* the least up to which the corners must be known for that */
    bool exhausted; /* a larger budget may help */
    slong precision, gap_bits;
    double work;
} nh_continuation;

/* In operations of about a nanosecond, as `work` is. */
typedef struct {
    double first;
    double most; /* once the fibre close to the point has the length that the corners say */
} nh_path_budget;

/* `corners` are all those of the germ up to `degree`, and their ideal has positive dimension. The
 * status is only for limits and errors. */
nh_status nh_continue_component(nh_continuation *result, nh_env *env, const nh_germ *germ,
                                const nh_monomials *corners, slong degree, nh_path_budget budget);

#endif
