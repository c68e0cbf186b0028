/* Work that builds on an answer, and adds to its evidence. */
#ifndef NH_SOLVE_DERIVED_H
#define NH_SOLVE_DERIVED_H

#include "solve/solve.h"

/* nh_run_task(), from the precision that *evidence records; its own evidence is joined to that. */
nh_status nh_follow_up(nh_evidence *evidence, nh_env *env, const nh_germ *germ, nh_task *task,
                       void *context);
/* The same, but on exact data whatever the check. */
nh_status nh_follow_up_exactly(nh_evidence *evidence, nh_env *env, const nh_germ *germ,
                               nh_task *task, void *context);
/* One of those two, for a task that reads the terms up to `degree` only. It takes analytic germs.
 */
nh_status nh_follow_up_to(slong degree, bool exactly, nh_evidence *evidence, nh_env *env,
                          const nh_germ *germ, nh_task *task, void *context);
/* nh_germ_derive(), for a rule that may find an earlier answer at fault. */
nh_status nh_derive(nh_germ *derived, nh_env *env, const nh_germ *germ, nh_germ_rule *rule,
                    void *context);
/* nh_solve() for the ideal that `rule` derives; its evidence is joined to *evidence. */
nh_status nh_solve_derived(nh_answer *answer, nh_evidence *evidence, nh_env *env,
                           const nh_germ *germ, nh_germ_rule *rule, void *context);

/* For a complete answer: the least k with m^k inside the ideal, or -1 unless the point is isolated.
 */
slong nh_answer_nilpotency(const nh_answer *answer);

#endif
