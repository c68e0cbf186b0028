/* Which dual space the options ask for. The dual of I : g is that of the colon ideal's generators,
 * and the eliminating dual of order d in some variables is that of I + (those variables)^(d+1). */
#include "invariant/colon.h"
#include "invariant/commands.h"
#include "invariant/dual_space.h"
#include "invariant/member.h"
#include "invariant/truncation.h"
#include "monomial/ideal.h"
#include "monomial/socle.h"
#include "monomial/spelling.h"
#include "poly/span.h"
#include "solve/derived.h"

typedef struct {
    nh_findings *findings;
    nh_env *env;
    nh_evidence evidence;
    nh_monomials free_variables; /* those that --eliminate does not name */
} dual_request;

static nh_status read_variables(dual_request *request, const nh_germ *germ, const char *list)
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
            status =
                nh_fail(request->env, NH_EINPUT, "--eliminate: '%.*s' is not one of the variables",
                        (int)FLINT_MIN(strcspn(start, ","), 80), start);
        start = end && *end ? end + 1 : NULL;
    }
    nh_exp *variable = NH_NEW(nh_exp, germ->nvars);
    for (slong i = 0; i < germ->nvars; i++) {
        variable[i] = 1;
        if (!named[i])
            nh_monomials_add(&request->free_variables, variable);
        variable[i] = 0;
    }
    nh_free(variable);
    nh_free(named);
    return status;
}

static nh_status check_options(dual_request *request, const nh_germ *germ)
{
    const nh_options *options = request->env->options;
    if (options->sylvester && options->degree < 0)
        return nh_fail(request->env, NH_EINPUT, "--sylvester needs --degree");
    if (options->sylvester && (options->colon || options->eliminate))
        return nh_fail(request->env, NH_EINPUT,
                       "the Sylvester dual belongs to the generators as given, so --sylvester "
                       "cannot go with --colon or --eliminate");
    if (options->sylvester && !nh_germ_is_polynomial(germ))
        return nh_fail(request->env, NH_EINPUT,
                       "the Sylvester dual depends on the degrees of the equations, so it takes "
                       "only polynomials");
    if (options->max_degree >= 0 && options->degree > options->max_degree)
        return nh_fail(request->env, NH_ELIMIT, "--degree %ld is past the degree limit of %ld",
                       (long)options->degree, (long)options->max_degree);
    return options->eliminate ? read_variables(request, germ, options->eliminate) : NH_OK;
}

/* `answer` is initialised whatever the status. */
static nh_status solve(dual_request *request, nh_answer *answer, const nh_germ *germ)
{
    const nh_status status = nh_solve(answer, request->env, germ);
    nh_findings_set_partial(request->findings, request->env, germ, answer, status);
    request->evidence = nh_evidence_join(request->evidence, answer->evidence);
    return status;
}

/* `own` says that the ideal is the point's, whose dual basis gives its Noetherian operators. */
static nh_status find_whole(dual_request *request, const nh_germ *germ, const nh_answer *answer,
                            bool own)
{
    return nh_find_dual_space(&request->findings->dual, &request->evidence, request->env, germ,
                              nh_answer_nilpotency(answer) - 1, own);
}

static nh_status add_powers(nh_system *derived, const nh_system *equations, const nh_system *extras,
                            void *context)
{
    (void)extras;
    const dual_request *request = context;
    nh_system_append_vanishing(derived, equations);
    nh_monomials powers;
    nh_monomials_init(&powers, derived->ring.nvars);
    const nh_status status =
        nh_ideal_standard(&powers, request->env, &request->free_variables,
                          request->env->options->degree + 1, nh_local_order(derived->ring));
    for (slong k = 0; k < powers.count; k++)
        nh_poly_push_monomial(derived->ring, nh_system_push(derived), nh_monomials_at(&powers, k));
    nh_monomials_clear(&powers);
    return status;
}

static nh_status find_eliminating(dual_request *request, const nh_germ *germ)
{
    const nh_options *options = request->env->options;
    request->findings->dual.eliminate = nh_copy_string(options->eliminate);
    request->findings->dual.eliminate_degree = options->degree;
    nh_derived_ideal bounded;
    const nh_answer *answer = &bounded.answer;
    nh_status status =
        nh_derive_isolated(&bounded, &request->evidence, request->env, germ, add_powers, request,
                           nh_germ_is_polynomial(germ) ? 0 : NH_ALL_TERMS);
    if (bounded.degree == NH_ALL_TERMS)
        nh_findings_set_partial(request->findings, request->env, germ, answer, status);
    if (status == NH_OK && answer->series.dimension > 0)
        status = nh_fail(request->env, NH_EINPUT,
                         "the eliminating dual space has no finite basis: with %.200s set to "
                         "zero the point still lies on a set of dimension %ld; name more "
                         "variables, or others",
                         options->eliminate, (long)answer->series.dimension);
    if (status == NH_OK)
        status = find_whole(request, &bounded.germ, answer, false);
    nh_derived_ideal_clear(&bounded);
    return status;
}

static nh_status find_s_corners(dual_request *request, const nh_germ *germ, const nh_answer *answer)
{
    nh_monomials socle;
    const nh_status status = nh_ideal_socle(&socle, request->env, &answer->outcome.corners);
    if (status == NH_OK) {
        nh_monomials sorted;
        nh_monomials_sort_spelled(&sorted, &socle, germ->names);
        request->findings->dual.s_corners = nh_spell_monomials(&sorted, germ->names);
        nh_monomials_clear(&sorted);
    }
    nh_monomials_clear(&socle);
    return status;
}

/* What needs every corner of the ideal: its s-corners, and a dual space of no given degree. */
static nh_status find_from_corners(dual_request *request, const nh_germ *germ,
                                   const nh_answer *answer)
{
    const nh_options *options = request->env->options;
    if (options->s_corners)
        NH_TRY(find_s_corners(request, germ, answer));
    if (options->degree >= 0)
        return NH_OK;
    if (answer->series.dimension == 0)
        return find_whole(request, germ, answer, true);
    if (options->s_corners && !options->eliminate)
        return NH_OK;
    return nh_fail(request->env, NH_EINPUT,
                   "the point is not isolated (dimension %ld), so the dual space has no finite "
                   "basis; give --degree",
                   (long)answer->series.dimension);
}

static nh_status find_of_ideal(dual_request *request, const nh_germ *germ)
{
    const nh_options *options = request->env->options;
    if (options->s_corners || options->degree < 0) {
        nh_answer answer;
        nh_status status = solve(request, &answer, germ);
        if (status == NH_OK)
            status = find_from_corners(request, germ, &answer);
        nh_answer_clear(&answer);
        if (status != NH_OK || options->degree < 0)
            return status;
    }
    if (options->eliminate)
        return find_eliminating(request, germ);
    return nh_find_dual_space(&request->findings->dual, &request->evidence, request->env, germ,
                              options->degree, false);
}

static nh_status divide_ideal(nh_system *derived, const nh_system *equations,
                              const nh_system *extras, void *nilpotency)
{
    return nh_colon(derived, equations, extras->polys, *(slong *)nilpotency);
}

static nh_status find_of_colon(dual_request *request, const nh_germ *germ, const nh_answer *answer)
{
    nh_dual_space *found = &request->findings->dual;
    NH_TRY(nh_require_polynomials(request->env, germ, "--colon"));
    found->colon_begun = true;
    bool member;
    NH_TRY(nh_decide_member(&member, &request->evidence, request->env, germ, answer, 0));
    if (member) {
        found->unit_ideal = true;
        found->basis = nh_strings_empty();
        if (request->env->options->s_corners)
            found->s_corners = nh_strings_empty();
        return NH_OK;
    }
    slong nilpotency = nh_answer_nilpotency(answer);
    nh_germ colon;
    nh_status status = nh_derive(&colon, request->env, germ, divide_ideal, &nilpotency);
    if (status == NH_OK)
        status = find_of_ideal(request, &colon);
    nh_germ_clear(&colon);
    return status;
}

nh_status nh_find_dual(nh_findings *findings, nh_env *env, const nh_germ *germ)
{
    dual_request request = {findings, env, {.level = NH_EVIDENCE_PROVED}, {0}};
    nh_monomials_init(&request.free_variables, germ->nvars);
    findings->dual.sylvester = env->options->sylvester;
    if (env->options->colon)
        findings->dual.colon = nh_copy_string(env->options->colon);
    nh_status status = check_options(&request, germ);
    if (status == NH_OK && env->options->colon) {
        nh_answer answer;
        status = solve(&request, &answer, germ);
        if (status == NH_OK)
            status = find_of_colon(&request, germ, &answer);
        nh_answer_clear(&answer);
    } else if (status == NH_OK)
        status = find_of_ideal(&request, germ);
    if (status == NH_OK)
        nh_findings_set_evidence(findings, request.evidence, germ);
    nh_monomials_clear(&request.free_variables);
    return status;
}
