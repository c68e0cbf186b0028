/* What a method found, and the form that all methods share. */
#ifndef NH_DUAL_OUTCOME_H
#define NH_DUAL_OUTCOME_H

#include "poly/poly.h"

typedef enum {
    NH_STOP_NONE, /* the corners are known up to degree_reached only */
    NH_STOP_ISOLATED,
    NH_STOP_REGULAR_SEQUENCE,
    NH_STOP_CURVE,
    NH_STOP_COHEN_MACAULAY,
    NH_STOP_HOMOGENIZED,
    NH_STOP_BUCHBERGER,
    NH_STOP_SYZYGIES,
    NH_STOP_INTERPOLATION,
    NH_STOP_COMMON_FACTOR,
    NH_STOP_RELAXATION,
    /* These two are evidence and no proof, in any arithmetic. */
    NH_STOP_LIFTING,
    NH_STOP_CONTINUATION
} nh_theorem;

static inline bool nh_theorem_is_proof(nh_theorem theorem)
{
    return theorem != NH_STOP_NONE && theorem < NH_STOP_LIFTING;
}

typedef struct {
    nh_monomials corners;
    nh_theorem stopped_by;
    slong degree_reached;
    /* Continuation found the dimension and multiplicity of the corners, with these figures. */
    bool top_holds;
    slong path_precision, path_gap_bits;
} nh_outcome;

void nh_outcome_init(nh_outcome *outcome, slong nvars);
void nh_outcome_clear(nh_outcome *outcome);
void nh_outcome_swap(nh_outcome *a, nh_outcome *b);
/* Keeps only what is known up to `degree`, as a partial outcome. */
void nh_outcome_cut(nh_outcome *outcome, slong degree);
/* Has the corners remember their Hilbert series. If a limit comes first, the outcome is cut to a
 * degree where that is cheap. */
nh_status nh_outcome_measure(nh_outcome *outcome, nh_env *env);
/* The degree up to which two sets of corners are the same; WORD_MAX if they are equal. */
slong nh_corners_agree_to(const nh_monomials *a, const nh_monomials *b);
const char *nh_theorem_name(nh_theorem theorem);

/* Finds the corners of a system that vanishes at the origin, up to `max_degree`, which is -1 for no
 * limit. `outcome` is initialised and empty. On NH_ELIMIT and NH_ECANCELLED it holds every
 * corner up to degree_reached, and no others. */
typedef nh_status nh_method_function(nh_outcome *outcome, const nh_system *system,
                                     slong max_degree);

#endif
