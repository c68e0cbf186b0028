#include "solve/derived.h"

nh_status nh_follow_up(nh_evidence *evidence, nh_env *env, const nh_germ *germ, nh_task *task,
                       void *context)
{
    nh_evidence own;
    NH_TRY(nh_run_task(&own, env, germ, evidence->precision, task, context));
    *evidence = nh_evidence_join(*evidence, own);
    return NH_OK;
}

/* More precision cannot mend what exact arithmetic refutes. */
static nh_status without_retry(nh_env *env, nh_status status)
{
    if (status != NH_RETRY)
        return status;
    return nh_fail(env, NH_UNDECIDED,
                   "exact arithmetic does not bear out the corners found; use --check exact");
}

nh_status nh_follow_up_exactly(nh_evidence *evidence, nh_env *env, const nh_germ *germ,
                               nh_task *task, void *context)
{
    if (!germ->field)
        return nh_follow_up(evidence, env, germ, task, context);
    const nh_system *equations = NULL, *extras = NULL;
    NH_TRY(nh_germ_whole(&equations, &extras, germ));
    return without_retry(env, task(context, equations, extras));
}

nh_status nh_follow_up_to(slong degree, bool exactly, nh_evidence *evidence, nh_env *env,
                          const nh_germ *germ, nh_task *task, void *context)
{
    nh_germ truncated = {0};
    nh_status status = NH_OK;
    if (!nh_germ_is_all_polynomial(germ)) {
        status = nh_germ_truncate(&truncated, env, germ, degree);
        germ = &truncated;
    }
    if (status == NH_OK)
        status =
            (exactly ? nh_follow_up_exactly : nh_follow_up)(evidence, env, germ, task, context);
    nh_germ_clear(&truncated);
    return status;
}

nh_status nh_derive(nh_germ *derived, nh_env *env, const nh_germ *germ, nh_germ_rule *rule,
                    void *context)
{
    return without_retry(env, nh_germ_derive(derived, env, germ, rule, context));
}

nh_status nh_solve_derived(nh_answer *answer, nh_evidence *evidence, nh_env *env,
                           const nh_germ *germ, nh_germ_rule *rule, void *context)
{
    nh_germ derived;
    nh_status status = nh_derive(&derived, env, germ, rule, context);
    if (status == NH_OK) {
        status = nh_solve(answer, env, &derived);
        *evidence = nh_evidence_join(*evidence, answer->evidence);
    } else {
        nh_answer_init(answer, germ->nvars);
    }
    nh_germ_clear(&derived);
    return status;
}

slong nh_answer_nilpotency(const nh_answer *answer)
{
    return answer->series.dimension == 0 ? nh_hilbert_regularity(&answer->series) : -1;
}
