/* What a method found, and the form that all methods share. */
#ifndef NH_DUAL_OUTCOME_H
#define NH_DUAL_OUTCOME_H

#include "poly/poly.h"

typedef enum {
    NH_STOP_NONE, /* the corners are known up to degree_reached only */
    NH_STOP_ISOLATED,
    NH_STOP_REGULAR_SEQUENCE,
    NH_STOP_CURVE,
    NH_STOP_HOMOGENIZED,
    NH_STOP_BUCHBERGER,
    NH_STOP_COMMON_FACTOR
} nh_theorem;

typedef struct {
    nh_monomials corners;
    nh_theorem stopped_by;
    slong degree_reached;
} nh_outcome;

void nh_outcome_init(nh_outcome *outcome, slong nvars);
void nh_outcome_clear(nh_outcome *outcome);
const char *nh_theorem_name(nh_theorem theorem);

/* Finds the corners of a system that vanishes at the origin, up to `max_degree`, which is -1 for no
 * limit. `outcome` is initialised and empty. On NH_ELIMIT and NH_ECANCELLED it holds every
 * corner up to degree_reached, and no others. */
typedef nh_status nh_method_function(nh_outcome *outcome, const nh_system *system,
                                     slong max_degree);

#endif
