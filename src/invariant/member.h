/* Membership in the local ideal, for polynomials of any degree. */
#ifndef NH_INVARIANT_MEMBER_H
#define NH_INVARIANT_MEMBER_H

#include "solve/solve.h"

/* Whether the germ's extra number `extra` lies in its ideal, whose complete answer is `answer`.
 * What the verdict rests on is joined to *evidence. */
nh_status nh_decide_member(bool *member, nh_evidence *evidence, nh_env *env, const nh_germ *germ,
                           const nh_answer *answer, slong extra);

#endif
