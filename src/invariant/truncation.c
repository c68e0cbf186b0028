#include "invariant/truncation.h"

#include "solve/derived.h"

#define FIRST_DEGREE 3
/* Analytic equations never show that they are not isolated, so the doubling must end: here,
 * within seconds, unless --max-degree says where. */
#define LAST_DEGREE 50
#define MOST_TERMS 1e5

nh_status nh_require_polynomials(nh_env *env, const nh_germ *germ, const char *task)
{
    if (nh_germ_is_all_polynomial(germ))
        return NH_OK;
    return nh_fail(env, NH_EINPUT,
                   "%s needs all the terms of each equation, so at a point that is not isolated it "
                   "takes only polynomials",
                   task);
}

static nh_status run_on_polynomials(nh_germ_command *command, nh_findings *findings, nh_env *env,
                                    const nh_germ *germ, const nh_answer *answer)
{
    nh_germ truncated;
    nh_status status = nh_germ_truncate(&truncated, env, germ, nh_answer_nilpotency(answer));
    if (status == NH_OK)
        status = command(findings, env, &truncated);
    nh_support *support = &findings->support;
    support->evidence = nh_evidence_join(support->evidence, answer->evidence);
    nh_germ_clear(&truncated);
    return status;
}

/* The Sylvester dual, and a dual space of a given degree, do not ask what the point is. */
static bool needs_corners(nh_germ_command *command, const nh_options *options)
{
    return command != nh_find_dual ||
           (!options->sylvester && (options->degree < 0 || options->colon));
}

nh_status nh_run_on_germ(nh_germ_command *command, nh_findings *findings, nh_env *env,
                         const nh_germ *germ)
{
    if (nh_germ_is_all_polynomial(germ) || !needs_corners(command, env->options))
        return command(findings, env, germ);
    nh_answer answer;
    nh_status status = nh_solve(&answer, env, germ);
    if (status == NH_OK && answer.series.dimension == 0)
        status = run_on_polynomials(command, findings, env, germ, &answer);
    else if (status == NH_OK || (status == NH_ELIMIT && nh_env_check(env) == NH_OK))
        status = command(findings, env, germ);
    else
        nh_findings_set_partial(findings, env, germ, &answer, status);
    nh_answer_clear(&answer);
    return status;
}

void nh_derived_ideal_clear(nh_derived_ideal *ideal)
{
    nh_answer_clear(&ideal->answer);
    nh_germ_clear(&ideal->germ);
    nh_germ_clear(&ideal->source);
}

static nh_status solve_to_degree(nh_derived_ideal *ideal, nh_env *env, const nh_germ *germ,
                                 nh_germ_rule *rule, void *context)
{
    const nh_options *options = env->options;
    nh_settings settings = {options->method, options->check, options->max_degree};
    if (ideal->degree != NH_ALL_TERMS) {
        NH_TRY(nh_germ_truncate(&ideal->source, env, germ, ideal->degree + 1));
        germ = &ideal->source;
        settings.max_degree = ideal->degree;
    }
    NH_TRY(nh_derive(&ideal->germ, env, germ, rule, context));
    nh_answer_clear(&ideal->answer);
    return nh_solve_with(&ideal->answer, env, &ideal->germ, settings);
}

nh_status nh_derive_isolated(nh_derived_ideal *ideal, nh_evidence *evidence, nh_env *env,
                             const nh_germ *germ, nh_germ_rule *rule, void *context,
                             slong whole_degree)
{
    const slong limit = env->options->max_degree < 0 ? WORD_MAX : env->options->max_degree;
    for (slong degree = FLINT_MIN(FIRST_DEGREE, limit);; degree = FLINT_MIN(2 * degree, limit)) {
        *ideal = (nh_derived_ideal){.degree = degree < whole_degree ? degree : NH_ALL_TERMS};
        nh_answer_init(&ideal->answer, germ->nvars);
        const nh_status status = solve_to_degree(ideal, env, germ, rule, context);
        const slong nilpotency = status == NH_OK ? nh_answer_nilpotency(&ideal->answer) : -1;
        if (ideal->degree == NH_ALL_TERMS || (nilpotency >= 0 && nilpotency <= degree)) {
            *evidence = nh_evidence_join(*evidence, ideal->answer.evidence);
            return status;
        }
        if (status != NH_OK && (status != NH_ELIMIT || nh_env_check(env) != NH_OK))
            return status;
        const bool endless = whole_degree == NH_ALL_TERMS && limit == WORD_MAX;
        if (degree == limit ||
            (endless && (2 * degree > LAST_DEGREE || nh_germ_size(germ, 2 * degree) > MOST_TERMS)))
            return nh_fail(env, NH_ELIMIT,
                           "the Taylor terms up to degree %ld do not make the answer finite; it is "
                           "infinite, or needs a higher --max-degree",
                           (long)degree);
        nh_derived_ideal_clear(ideal);
    }
}
