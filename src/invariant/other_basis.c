/* The command compare: where the other basis comes from, and in which coordinates it is meant. */
#include "field/cost.h"
#include "invariant/compare.h"
#include "invariant/component.h"
#include "invariant/truncation.h"
#include "peer/peer.h"
#include "standard_basis/mora.h"

/* In operations of about a nanosecond. */
#define FIRST_TRY 1e8

static nh_basis_source source_of(const nh_options *options)
{
    if (options->against)
        return NH_BASIS_FILE;
    if (!options->with || strcmp(options->with, "mora") == 0)
        return NH_BASIS_MORA;
    return strcmp(options->with, "singular") == 0 ? NH_BASIS_SINGULAR : NH_BASIS_M2;
}

/* NH_EXHAUSTED past a budget that is not 0. It works in a field of its own, which that ruins. */
static nh_status mora_basis(nh_system *basis, const nh_germ *germ, double budget)
{
    nh_field field;
    nh_field_init_exact(&field, germ->field->env, germ->field->number_field);
    nh_system equations, found = {.ring = {&field, germ->nvars}};
    nh_outcome outcome;
    nh_outcome_init(&outcome, germ->nvars);
    field.work_limit = (slong)(budget / nh_unit_cost(&field));
    nh_status status = nh_germ_terms(&equations, NULL, germ, &field, NH_ALL_TERMS);
    if (status == NH_OK)
        status = nh_standard_basis(&found, &outcome, &equations);
    if (status == NH_OK)
        status = nh_system_map(basis, &found);
    nh_outcome_clear(&outcome);
    nh_system_clear(&found);
    nh_system_clear(&equations);
    nh_field_clear(&field);
    return status;
}

/* A NULL basis is the pasted one. */
static nh_status compare_with(nh_comparison *comparison, nh_env *env, const nh_germ *germ,
                              const nh_answer *answer, const nh_system *basis)
{
    if (!basis)
        return nh_compare(comparison, env, germ, answer);
    const nh_system *equations = NULL;
    *comparison = (nh_comparison){0};
    NH_TRY(nh_germ_whole(&equations, NULL, germ));
    nh_germ with_basis;
    nh_germ_from_system(&with_basis, env, equations, basis, germ->names);
    const nh_status status = nh_compare(comparison, env, &with_basis, answer);
    nh_germ_clear(&with_basis);
    return status;
}

static bool vanishes_at_origin(const nh_system *system)
{
    for (slong k = 0; k < system->count; k++)
        if (nh_poly_order(system->ring, system->polys + k) == 0)
            return false;
    return true;
}

static bool is_at_origin(const nh_germ *germ)
{
    for (slong v = 0; v < germ->nvars; v++)
        if (!germ->field->ops->is_zero(germ->field, nh_scalar_at(germ->field, germ->point, v)))
            return false;
    return true;
}

/* A pasted basis that differs in local coordinates may be meant in the original ones. That reading
 * is taken if it agrees, or if it alone makes every element vanish at the point. */
static nh_status try_original(nh_comparison *comparison, bool *original, nh_env *env,
                              const nh_germ *germ, const nh_germ *local, const nh_answer *answer)
{
    const nh_system *pasted_basis = NULL;
    NH_TRY(nh_germ_whole(NULL, &pasted_basis, germ));
    nh_system moved;
    nh_system_init(&moved, germ->field, germ->nvars);
    nh_status status = nh_system_shift(&moved, pasted_basis, germ->point, NH_ALL_TERMS);
    if (status == NH_OK && vanishes_at_origin(&moved)) {
        nh_comparison second;
        status = compare_with(&second, env, local, answer, &moved);
        *original = nh_comparison_degree(&second) < 0 || !vanishes_at_origin(pasted_basis);
        nh_comparison_clear(*original ? comparison : &second);
        if (*original)
            *comparison = second;
    }
    nh_system_clear(&moved);
    return status;
}

static nh_status compare(nh_findings *findings, nh_env *env, const nh_germ *germ,
                         const nh_germ *local, const nh_answer *answer, const nh_system *basis)
{
    const nh_basis_source source = source_of(env->options);
    nh_comparison *comparison = &findings->comparison;
    bool original = false;
    NH_TRY(compare_with(comparison, env, local, answer, basis));
    if (source == NH_BASIS_FILE && nh_comparison_degree(comparison) >= 0 && germ->point &&
        !is_at_origin(germ))
        NH_TRY(try_original(comparison, &original, env, germ, local, answer));
    comparison->made = true;
    comparison->source = source;
    comparison->original = original;
    nh_findings_set_evidence(findings, comparison->evidence, germ);
    return NH_OK;
}

/* The equations as they were given make the better check, and so they have the first try. */
static nh_status built_in_basis(nh_system *basis, bool *on_component, nh_localised *local,
                                nh_env *env, const nh_germ *germ, const nh_answer *answer)
{
    const nh_theorem theorem = answer->outcome.stopped_by;
    const bool may_stall = answer->series.dimension > 0 && theorem != NH_STOP_BUCHBERGER;
    if (!may_stall)
        return mora_basis(basis, germ, 0);
    const nh_status status =
        nh_germ_is_short(germ) ? mora_basis(basis, germ, FIRST_TRY) : NH_EXHAUSTED;
    if (status != NH_EXHAUSTED)
        return status;
    if (local->germ == germ)
        NH_TRY(nh_localise(local, &answer->evidence, env, germ, answer, true));
    *on_component = local->germ != germ;
    return mora_basis(basis, local->germ, 0);
}

static nh_status peer_basis(nh_system *basis, const nh_germ *germ, nh_basis_source source)
{
    const nh_system *equations = NULL;
    NH_TRY(nh_germ_whole(&equations, NULL, germ));
    return nh_peer_basis(basis, equations,
                         source == NH_BASIS_M2 ? NH_DIALECT_M2 : NH_DIALECT_SINGULAR);
}

static nh_status obtain_and_compare(nh_findings *findings, nh_env *env, const nh_germ *germ,
                                    nh_localised *local, const nh_answer *answer)
{
    const nh_basis_source source = source_of(env->options);
    if (source == NH_BASIS_FILE)
        return compare(findings, env, germ, local->germ, answer, NULL);
    nh_system basis = {.ring = {germ->field, germ->nvars}};
    bool on_component = false;
    nh_status status = source == NH_BASIS_MORA
                           ? built_in_basis(&basis, &on_component, local, env, germ, answer)
                           : peer_basis(&basis, germ, source);
    if (status == NH_OK)
        status = compare(findings, env, germ, local->germ, answer, &basis);
    findings->comparison.on_component = on_component;
    nh_system_clear(&basis);
    return status;
}

nh_status nh_find_comparison(nh_findings *findings, nh_env *env, const nh_germ *germ)
{
    NH_TRY(nh_require_polynomials(env, germ, "compare"));
    if (!germ->field && source_of(env->options) != NH_BASIS_FILE)
        return nh_fail(env, NH_UNDECIDED,
                       "%s needs an exact point and exact coefficients, and these have no exact "
                       "form that was found; give one, or compare --against a basis",
                       nh_basis_source_name(source_of(env->options)));
    nh_answer answer;
    nh_status status = nh_solve(&answer, env, germ);
    nh_structure_set(&findings->structure, &answer, env->options->tie, germ->names);
    nh_localised local = {.germ = germ};
    if (status == NH_OK)
        status = nh_localise(&local, &answer.evidence, env, germ, &answer, false);
    if (status == NH_OK)
        status = obtain_and_compare(findings, env, germ, &local, &answer);
    nh_localised_clear(&local);
    nh_answer_clear(&answer);
    return status;
}
