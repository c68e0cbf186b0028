/* Which dual space the options ask for. The dual of I : g is that of the colon ideal's generators,
 * and the eliminating dual of order d in some variables is that of I + (those variables)^(d+1). */
#include "invariant/colon.h"
#include "invariant/commands.h"
#include "invariant/dual_space.h"
#include "invariant/member.h"
#include "monomial/ideal.h"
#include "monomial/socle.h"
#include "poly/span.h"
#include "solve/derived.h"
#include "write/listing.h"

typedef struct {
    nh_report *report;
    nh_env *env;
    nh_evidence evidence;
    nh_monomials free_variables; /* those that --eliminate does not name */
} dual_job;

static nh_status read_variables(dual_job *job, const nh_germ *germ, const char *list)
{
    bool *named = NH_NEW(bool, germ->nvars);
    nh_status status = NH_OK;
    for (const char *start = list; start && status == NH_OK;) {
        start += strspn(start, " ");
        /* Matched by name and not split at commas, which x[1,2] holds. */
        const char *end = NULL;
        for (slong i = 0; i < germ->nvars && !end; i++) {
            const size_t length = strlen(germ->names[i]);
            if (strncmp(start, germ->names[i], length) != 0)
                continue;
            const char *after = start + length + strspn(start + length, " ");
            if (*after == ',' || *after == '\0') {
                named[i] = true;
                end = after;
            }
        }
        if (!end)
            status = nh_fail(job->env, NH_EINPUT, "--eliminate: '%.*s' is not one of the variables",
                             (int)FLINT_MIN(strcspn(start, ","), 80), start);
        start = end && *end ? end + 1 : NULL;
    }
    nh_exp *variable = NH_NEW(nh_exp, germ->nvars);
    for (slong i = 0; i < germ->nvars; i++) {
        variable[i] = 1;
        if (!named[i])
            nh_monomials_add(&job->free_variables, variable);
        variable[i] = 0;
    }
    nh_free(variable);
    nh_free(named);
    return status;
}

static nh_status check_options(dual_job *job, const nh_germ *germ)
{
    const nh_options *options = job->env->options;
    if (options->sylvester && options->degree < 0)
        return nh_fail(job->env, NH_EINPUT, "--sylvester needs --degree");
    if (options->sylvester && (options->colon || options->eliminate))
        return nh_fail(job->env, NH_EINPUT,
                       "the Sylvester dual belongs to the generators as given, so --sylvester "
                       "cannot go with --colon or --eliminate");
    if (options->max_degree >= 0 && options->degree > options->max_degree)
        return nh_fail(job->env, NH_ELIMIT, "--degree %ld is past the degree limit of %ld",
                       (long)options->degree, (long)options->max_degree);
    return options->eliminate ? read_variables(job, germ, options->eliminate) : NH_OK;
}

/* `answer` is initialised whatever the status. */
static nh_status solve(dual_job *job, nh_answer *answer, const nh_germ *germ)
{
    const nh_status status = nh_solve(answer, job->env, germ);
    nh_report_unfinished(job->report, job->env, germ, answer, status);
    job->evidence = nh_evidence_join(job->evidence, answer->evidence);
    return status;
}

/* `own` says that the ideal is the point's, whose dual basis gives its Noetherian operators. */
static nh_status report_whole(dual_job *job, const nh_germ *germ, const nh_answer *answer, bool own)
{
    return nh_report_dual_space(job->report, &job->evidence, job->env, germ,
                                nh_answer_nilpotency(answer) - 1, own);
}

static nh_status add_powers(nh_system *derived, const nh_system *equations, const nh_system *extras,
                            void *context)
{
    (void)extras;
    const dual_job *job = context;
    nh_system_append_vanishing(derived, equations);
    nh_monomials powers;
    nh_monomials_init(&powers, derived->ring.nvars);
    const nh_status status =
        nh_ideal_standard(&powers, job->env, &job->free_variables, job->env->options->degree + 1,
                          nh_local_order(derived->ring));
    for (slong k = 0; k < powers.count; k++)
        nh_poly_push_monomial(derived->ring, nh_system_push(derived), nh_monomials_at(&powers, k));
    nh_monomials_clear(&powers);
    return status;
}

static nh_status report_eliminating(dual_job *job, const nh_germ *germ)
{
    const nh_options *options = job->env->options;
    nh_report_row(job->report, "functionals", "of order at most %ld in %s", (long)options->degree,
                  options->eliminate);
    nh_germ bounded;
    nh_status status = nh_derive(&bounded, job->env, germ, add_powers, job);
    if (status == NH_OK) {
        nh_answer answer;
        status = solve(job, &answer, &bounded);
        if (status == NH_OK && answer.series.dimension > 0)
            status = nh_fail(job->env, NH_EINPUT,
                             "the eliminating dual space has no finite basis: with %.200s set to "
                             "zero the point still lies on a set of dimension %ld; name more "
                             "variables, or others",
                             options->eliminate, (long)answer.series.dimension);
        if (status == NH_OK)
            status = report_whole(job, &bounded, &answer, false);
        nh_answer_clear(&answer);
    }
    nh_germ_clear(&bounded);
    return status;
}

static nh_status report_s_corners(dual_job *job, const nh_germ *germ, const nh_answer *answer)
{
    nh_monomials socle;
    const nh_status status = nh_ideal_socle(&socle, job->env, &answer->outcome.corners);
    if (status == NH_OK) {
        nh_json *strings = nh_monomials_to_json(&socle, germ->names);
        nh_report_list(job->report, "s_corners", "s-corners", &strings, "none");
    }
    nh_monomials_clear(&socle);
    return status;
}

/* What needs every corner of the ideal: its s-corners, and a dual space of no given degree. */
static nh_status report_from_corners(dual_job *job, const nh_germ *germ, const nh_answer *answer)
{
    const nh_options *options = job->env->options;
    if (options->s_corners)
        NH_TRY(report_s_corners(job, germ, answer));
    if (options->degree >= 0)
        return NH_OK;
    if (answer->series.dimension == 0)
        return report_whole(job, germ, answer, true);
    if (options->s_corners && !options->eliminate)
        return NH_OK;
    return nh_fail(job->env, NH_EINPUT,
                   "the point is not isolated (dimension %ld), so the dual space has no finite "
                   "basis; give --degree",
                   (long)answer->series.dimension);
}

static nh_status report_ideal(dual_job *job, const nh_germ *germ)
{
    const nh_options *options = job->env->options;
    if (options->s_corners || options->degree < 0) {
        nh_answer answer;
        nh_status status = solve(job, &answer, germ);
        if (status == NH_OK)
            status = report_from_corners(job, germ, &answer);
        nh_answer_clear(&answer);
        if (status != NH_OK || options->degree < 0)
            return status;
    }
    if (options->eliminate)
        return report_eliminating(job, germ);
    return nh_report_dual_space(job->report, &job->evidence, job->env, germ, options->degree,
                                false);
}

static void report_unit_ideal(dual_job *job)
{
    nh_json *none = nh_json_new(NH_JSON_ARRAY);
    if (job->env->options->s_corners)
        nh_json_set(job->report->keys, "s_corners", nh_json_copy(none));
    nh_report_count(job->report, "dual_dimension", "dual dimension", 0);
    nh_report_list(job->report, "dual_basis", "dual basis", &none,
                   "empty: the polynomial lies in the ideal, so the colon ideal is the whole ring");
}

static nh_status divide_ideal(nh_system *derived, const nh_system *equations,
                              const nh_system *extras, void *nilpotency)
{
    return nh_colon(derived, equations, extras->polys, *(slong *)nilpotency);
}

static nh_status report_colon(dual_job *job, const nh_germ *germ, const nh_answer *answer)
{
    nh_report_row(job->report, "ideal", "the colon by %.200s", job->env->options->colon);
    bool member;
    NH_TRY(nh_decide_member(&member, &job->evidence, job->env, germ, answer, 0));
    if (member) {
        report_unit_ideal(job);
        return NH_OK;
    }
    slong nilpotency = nh_answer_nilpotency(answer);
    nh_germ colon;
    nh_status status = nh_derive(&colon, job->env, germ, divide_ideal, &nilpotency);
    if (status == NH_OK)
        status = report_ideal(job, &colon);
    nh_germ_clear(&colon);
    return status;
}

nh_status nh_job_dual(nh_report *report, nh_env *env, const nh_germ *germ)
{
    dual_job job = {report, env, {.level = NH_EVIDENCE_PROVED}, {0}};
    nh_monomials_init(&job.free_variables, germ->nvars);
    if (env->options->sylvester)
        nh_json_set(report->keys, "sylvester", nh_json_bool(true));
    if (env->options->colon)
        nh_json_set(report->keys, "colon", nh_json_string(env->options->colon));
    nh_status status = check_options(&job, germ);
    if (status == NH_OK && env->options->colon) {
        nh_answer answer;
        status = solve(&job, &answer, germ);
        if (status == NH_OK)
            status = report_colon(&job, germ, &answer);
        nh_answer_clear(&answer);
    } else if (status == NH_OK)
        status = report_ideal(&job, germ);
    if (status == NH_OK)
        nh_report_conclude(report, job.evidence, germ);
    nh_monomials_clear(&job.free_variables);
    return status;
}
