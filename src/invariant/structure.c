/* The main command: the corners, and on request a standard basis. */
#include "invariant/basis.h"
#include "invariant/truncation.h"
#include "solve/derived.h"

static nh_status find_basis(nh_strings *basis, nh_env *env, const nh_germ *germ,
                            const nh_answer *answer)
{
    if (nh_germ_is_polynomial(germ) || answer->series.dimension > 0) {
        NH_TRY(nh_require_polynomials(env, germ, "a standard basis"));
        return nh_find_standard_basis(basis, env, germ, answer);
    }
    nh_germ truncated;
    nh_status status = nh_germ_truncate(&truncated, env, germ, nh_answer_nilpotency(answer));
    if (status == NH_OK)
        status = nh_find_standard_basis(basis, env, &truncated, answer);
    nh_germ_clear(&truncated);
    return status;
}

nh_status nh_find_structure(nh_findings *findings, nh_env *env, const nh_location *location)
{
    const nh_germ *germ = &location->germ;
    nh_answer answer;
    nh_status status =
        nh_location_take_answer(&answer, env, location) ? NH_OK : nh_solve(&answer, env, germ);
    if (status == NH_OK || nh_status_is_partial(status)) {
        nh_structure_set(&findings->structure, &answer, env->options->tie, germ->names);
        nh_findings_set_evidence(findings, answer.evidence, germ);
        findings->spectra = answer.spectra;
        answer.spectra = NULL;
    }
    if (status == NH_OK && env->options->basis)
        status = find_basis(&findings->standard_basis, env, germ, &answer);
    nh_answer_clear(&answer);
    return status;
}
