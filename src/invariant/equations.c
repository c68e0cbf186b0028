/* The command component: short generators of the local ideal, in the user's coordinates. */
#include "invariant/basis.h"
#include "invariant/component.h"
#include "invariant/truncation.h"
#include "poly/span.h"
#include "poly/spelling.h"
#include "solve/derived.h"

/* Each is made monic, with its highest term first. */
static nh_status spell_at_point(nh_strings *strings, const nh_system *local, const nh_germ *germ)
{
    nh_field *field = germ->field;
    void *back = nh_scalars_new(field, germ->nvars);
    for (slong i = 0; i < germ->nvars; i++)
        field->ops->neg(field, nh_scalar_at(field, back, i), nh_scalar_at(field, germ->point, i));
    nh_system moved = {.ring = local->ring};
    nh_status status = nh_system_shift(&moved, local, back, NH_ALL_TERMS);
    for (slong k = 0; k < moved.count && status == NH_OK; k++) {
        nh_sort_for_reading(moved.ring, moved.polys + k);
        nh_poly_make_monic(moved.ring, moved.polys + k);
    }
    if (status == NH_OK) {
        *strings = nh_spell_system(&moved, germ->names);
        status = nh_field_status(field);
    }
    if (status != NH_OK)
        nh_strings_clear(strings);
    nh_system_clear(&moved);
    nh_scalars_free(field, back, germ->nvars);
    return status;
}

static nh_status find_equations(nh_findings *findings, nh_evidence *evidence, nh_env *env,
                                const nh_germ *germ, const nh_answer *answer)
{
    const nh_monomials *corners = &answer->outcome.corners;
    const bool isolated = answer->series.dimension == 0;
    nh_structure_set_dimension(&findings->structure, answer->series.dimension);
    nh_hilbert_multiplicity(findings->structure.multiplicity, &answer->series);
    nh_localised local;
    nh_status status = nh_localise(&local, evidence, env, germ, answer, true);
    findings->component_is_given = !isolated && local.germ == germ;
    nh_system terms = {0}, generators = {.ring = {germ->field, germ->nvars}};
    if (status == NH_OK)
        status = nh_germ_terms(&terms, NULL, local.germ, germ->field,
                               isolated ? nh_answer_nilpotency(answer) : NH_ALL_TERMS);
    if (status == NH_OK && isolated)
        status = nh_recover_basis(&generators, &terms, corners, answer->outcome.stopped_by);
    else
        nh_system_append_vanishing(&generators, &terms);
    if (status == NH_OK && local.germ == germ)
        status = nh_drop_redundant(&generators, corners);
    if (status == NH_OK)
        status = spell_at_point(&findings->component, &generators, germ);
    nh_system_clear(&generators);
    nh_system_clear(&terms);
    nh_localised_clear(&local);
    return status == NH_RETRY ? nh_fail(env, NH_UNDECIDED,
                                        "exact arithmetic does not bear out the corners found; use "
                                        "--check exact")
                              : status;
}

nh_status nh_find_component(nh_findings *findings, nh_env *env, const nh_germ *germ)
{
    NH_TRY(nh_require_polynomials(env, germ, "component"));
    if (!germ->point)
        return nh_fail(
            env, NH_UNDECIDED,
            "component needs an algebraic point and exact coefficients, and these have no "
            "such form that was found; give one");
    return nh_solve_then(find_equations, findings, env, germ);
}
