/* Where Taylor polynomials may stand for the equations. If the k-th power of the maximal ideal lies
 * in an ideal, then by Nakayama's lemma its generators may lose their terms above degree k. */
#ifndef NH_INVARIANT_TRUNCATION_H
#define NH_INVARIANT_TRUNCATION_H

#include "invariant/commands.h"

/* Runs a command. At an isolated point of analytic equations, it gets polynomials for them. */
nh_status nh_run_on_germ(nh_germ_command *command, nh_findings *findings, nh_env *env,
                         const nh_germ *germ);
/* NH_EINPUT for what `task` names, unless the germ has polynomials alone. */
nh_status nh_require_polynomials(nh_env *env, const nh_germ *germ, const char *task);

/* An ideal that a rule derives, with its answer. It must not move. */
typedef struct {
    nh_germ germ, source;
    nh_answer answer;
    slong degree; /* the rule must get the terms right up to here; NH_ALL_TERMS for all */
} nh_derived_ideal;

/* For an ideal that is expected to be isolated. The rule gets Taylor polynomials, of one degree
 * more than it must give, until the answer shows that they were enough. From `whole_degree` on it
 * gets all the terms, and only then can the dimension be positive. What the answer rests on is
 * joined to *evidence. `ideal` is initialised whatever the status. */
nh_status nh_derive_isolated(nh_derived_ideal *ideal, nh_evidence *evidence, nh_env *env,
                             const nh_germ *germ, nh_germ_rule *rule, void *context,
                             slong whole_degree);
void nh_derived_ideal_clear(nh_derived_ideal *ideal);

#endif
