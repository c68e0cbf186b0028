#include "invariant/findings.h"

#include "invariant/component.h"

void nh_findings_clear(nh_findings *findings)
{
    nh_dual_space *dual = &findings->dual;
    nh_local_algebra *algebra = &findings->algebra;
    nh_strings *const lists[] = {&findings->standard_basis, &findings->tangent_cone,
                                 &dual->s_corners,          &dual->basis,
                                 &dual->operators,          &dual->array_rows,
                                 &dual->array_columns,      &dual->array_entries,
                                 &algebra->basis,           &algebra->matrices,
                                 &algebra->operators,       &findings->component};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        nh_strings_clear(lists[i]);
    nh_structure_clear(&findings->structure);
    nh_spectra_free(findings->spectra);
    nh_free(dual->colon);
    nh_free(dual->eliminate);
    nh_free(findings->membership.lead);
    nh_free(findings->membership.witness);
    nh_free(findings->membership.value);
    fmpz_clear(findings->embedded.length);
    nh_free(findings->embedded.linear_form);
    fmpz_clear(findings->singularity.milnor);
    fmpz_clear(findings->singularity.tjurina);
    nh_monomials_clear(&findings->comparison.corners);
    nh_hilbert_clear(&findings->comparison.series);
    *findings = (nh_findings){0};
}

void nh_findings_set_evidence(nh_findings *findings, nh_evidence evidence, const nh_germ *germ)
{
    findings->support = (nh_support){.known = true,
                                     .detailed = true,
                                     .evidence = evidence,
                                     .algebraic = germ->field && germ->field->number_field,
                                     .tolerant = germ->init_field != NULL};
}

void nh_findings_set_partial(nh_findings *findings, const nh_env *env, const nh_germ *germ,
                             const nh_answer *answer, nh_status status)
{
    if (!nh_status_is_partial(status))
        return;
    if (answer->outcome.stopped_by == NH_STOP_NONE)
        nh_structure_set(&findings->structure, answer, env->options->tie, germ->names);
    nh_findings_set_evidence(findings, answer->evidence, germ);
}

static nh_status solve_then(nh_sequel *sequel, bool locally, nh_findings *findings, nh_env *env,
                            const nh_germ *germ)
{
    nh_answer answer;
    nh_status status = nh_solve(&answer, env, germ);
    nh_evidence evidence = answer.evidence;
    nh_localised local = {.germ = germ};
    if (status == NH_OK && locally)
        status = nh_localise(&local, &evidence, env, germ, &answer, false);
    if (status == NH_OK)
        status = sequel(findings, &evidence, env, local.germ, &answer);
    nh_localised_clear(&local);
    if (status == NH_OK)
        nh_findings_set_evidence(findings, evidence, germ);
    nh_findings_set_partial(findings, env, germ, &answer, status);
    nh_answer_clear(&answer);
    return status;
}

nh_status nh_solve_then(nh_sequel *sequel, nh_findings *findings, nh_env *env, const nh_germ *germ)
{
    return solve_then(sequel, false, findings, env, germ);
}

nh_status nh_solve_then_locally(nh_sequel *sequel, nh_findings *findings, nh_env *env,
                                const nh_germ *germ)
{
    return solve_then(sequel, true, findings, env, germ);
}
