/* f lies in I exactly when I + (f) has no new corner. Otherwise the first new corner leads the
 * normal form of f, and the dual basis element that leads with it does not vanish on f. */
#include "invariant/member.h"

#include <math.h>

#include "dual/functional.h"
#include "dual/lift.h"
#include "invariant/colon.h"
#include "invariant/commands.h"
#include "invariant/component.h"
#include "monomial/ideal.h"
#include "poly/span.h"
#include "poly/spelling.h"
#include "solve/derived.h"
#include "standard_basis/mora.h"

/* The standard monomials, summed over the degrees, past which the staircase gives way to division.
 */
#define LARGEST_STAIRCASE 100000
/* A power of a variable that divides the polynomial is lowered from here on. */
#define HIGH_POWER 200

/* The operations for the witness of a polynomial whose verdict took a lower power. */
#define WITNESS_BUDGET 1.5e8

typedef struct {
    const nh_germ *germ;
    const nh_system *equations, *extras; /* all its terms, for division */
    const nh_answer *answer;
    slong extra;
    bool member;
    nh_exp *lead;    /* of the normal form, where it is not zero */
    nh_system basis; /* exact; in no ring unless the verdict came by division */
    bool lowered;    /* `lead` belongs to the polynomial with its high powers lowered */
    char *witness, *value;
} question;

static void question_init(question *ask, const nh_germ *germ, const nh_answer *answer, slong extra)
{
    *ask = (question){.germ = germ, .answer = answer, .extra = extra, .member = true};
    ask->lead = NH_NEW(nh_exp, germ->nvars);
}

static void question_clear(question *ask)
{
    nh_free(ask->lead);
    nh_system_clear(&ask->basis);
    nh_free(ask->witness);
    nh_free(ask->value);
}

static void refute(question *ask, const nh_exp *lead)
{
    ask->member = false;
    memcpy(ask->lead, lead, (size_t)ask->germ->nvars * sizeof *lead);
}

static nh_status check_vanishing(void *context, const nh_system *equations, const nh_system *extras)
{
    (void)equations;
    question *ask = context;
    ask->member = nh_poly_order(extras->ring, extras->polys + ask->extra) != 0;
    return NH_OK;
}

/* At an isolated point the terms from the nilpotency on lie in the ideal, and are left out. */
static nh_status adjoin_polynomial(nh_system *derived, const nh_system *equations,
                                   const nh_system *extras, void *context)
{
    const question *ask = context;
    const bool complete = ask->answer->outcome.stopped_by != NH_STOP_NONE;
    const slong nilpotency = complete ? nh_answer_nilpotency(ask->answer) : -1;
    nh_system_append_vanishing(derived, equations);
    nh_poly_slice(derived->ring, nh_system_push(derived), extras->polys + ask->extra, 1,
                  nilpotency < 0 ? WORD_MAX : nilpotency - 1);
    return nh_field_status(derived->ring.field);
}

/* `larger` is initialised whatever the status. */
static nh_status solve_larger(nh_answer *larger, question *ask, nh_evidence *evidence, nh_env *env)
{
    if (nh_germ_is_all_polynomial(ask->germ))
        return nh_solve_derived(larger, evidence, env, ask->germ, adjoin_polynomial, ask);
    nh_germ adjoined;
    nh_germ_adjoin_extras(&adjoined, env, ask->germ);
    const nh_status status = nh_solve(larger, env, &adjoined);
    *evidence = nh_evidence_join(*evidence, larger->evidence);
    nh_germ_clear(&adjoined);
    return status;
}

static nh_status compare_corners(question *ask, nh_evidence *evidence, nh_env *env)
{
    const nh_outcome *own = &ask->answer->outcome;
    const bool complete = own->stopped_by != NH_STOP_NONE;
    nh_answer larger;
    nh_status status = solve_larger(&larger, ask, evidence, env);
    const nh_monomials *corners = &larger.outcome.corners;
    slong *ranking =
        nh_monomials_ranking(corners, (nh_order){corners->nvars, env->options->tie, false});
    for (slong k = 0; k < corners->count && ask->member; k++) {
        const nh_exp *corner = nh_monomials_at(corners, ranking[k]);
        if (nh_ideal_divisor(&own->corners, corner) < 0 &&
            (complete || nh_monomial_degree(corner, corners->nvars) <= own->degree_reached))
            refute(ask, corner);
    }
    nh_free(ranking);
    /* A new corner decides it, however the search for the others ended. */
    if (!ask->member && status == NH_ELIMIT)
        status = NH_OK;
    if (ask->member && status == NH_OK && complete && !nh_monomials_equal(corners, &own->corners))
        status = nh_fail(env, NH_UNDECIDED,
                         "the ideal lost a corner when the polynomial was added; the point or the "
                         "coefficients are too coarse to decide membership");
    nh_answer_clear(&larger);
    return status;
}

/* The staircase must reach the degree of f, where division only follows its terms. */
static bool division_is_cheaper(const question *ask, const nh_env *env)
{
    const nh_germ *germ = ask->germ;
    if (!germ->field || !nh_germ_is_all_polynomial(germ) ||
        ask->answer->outcome.stopped_by == NH_STOP_NONE)
        return false;
    if (env->options->method == NH_METHOD_MORA)
        return true;
    if (ask->answer->series.dimension == 0)
        return false;
    nh_hilbert summed_twice = ask->answer->series;
    summed_twice.dimension += 2;
    fmpz_t work;
    fmpz_init(work);
    nh_hilbert_value(work, &summed_twice, nh_germ_degree(germ, nh_germ_count(germ) + ask->extra));
    const bool cheaper = fmpz_cmp_si(work, LARGEST_STAIRCASE) > 0;
    fmpz_clear(work);
    return cheaper;
}

/* Past the saturation index of x, x^k * h lies in the ideal for every k or for none. */
static nh_status lower_powers(question *ask, nh_poly *f)
{
    const nh_system *equations = ask->equations;
    const slong nvars = equations->ring.nvars;
    for (slong i = 0; i < nvars && f->length > 0; i++) {
        slong power = WORD_MAX, index = 0;
        for (slong term = 0; term < f->length; term++)
            power = FLINT_MIN(power, f->exps[term * nvars + i]);
        if (power < HIGH_POWER)
            continue;
        NH_TRY(nh_saturation_index(&index, equations, i));
        for (slong term = 0; term < f->length && index < power; term++)
            f->exps[term * nvars + i] -= (nh_exp)(power - index);
        ask->lowered |= index < power;
    }
    return NH_OK;
}

static nh_status take_remainder(question *ask, const nh_system *basis, const nh_poly *f,
                                double budget)
{
    nh_poly remainder = {0};
    const nh_status status = nh_weak_normal_form(&remainder, basis, f, budget);
    if (status == NH_OK && remainder.length > 0)
        refute(ask, remainder.exps);
    nh_poly_clear(basis->ring, &remainder);
    return status;
}

static nh_status divide(question *ask)
{
    const nh_germ *germ = ask->germ;
    NH_TRY(nh_germ_whole(&ask->equations, &ask->extras, germ));
    nh_system_init(&ask->basis, germ->field, germ->nvars);
    nh_outcome outcome;
    nh_outcome_init(&outcome, germ->nvars);
    nh_poly f = {0};
    nh_poly_set(ask->basis.ring, &f, ask->extras->polys + ask->extra);
    nh_status status = nh_standard_basis(&ask->basis, &outcome, ask->equations);
    if (status == NH_OK)
        status = lower_powers(ask, &f);
    if (status == NH_OK)
        status = take_remainder(ask, &ask->basis, &f, HUGE_VAL);
    nh_poly_clear(ask->basis.ring, &f);
    nh_outcome_clear(&outcome);
    return status;
}

static nh_status decide(question *ask, nh_evidence *evidence, nh_env *env)
{
    NH_TRY(nh_follow_up_to(0, true, evidence, env, ask->germ, check_vanishing, ask));
    if (!ask->member)
        return NH_OK;
    return division_is_cheaper(ask, env) ? divide(ask) : compare_corners(ask, evidence, env);
}

nh_status nh_decide_member(bool *member, nh_evidence *evidence, nh_env *env, const nh_germ *germ,
                           const nh_answer *answer, slong extra)
{
    question ask;
    question_init(&ask, germ, answer, extra);
    const nh_status status = decide(&ask, evidence, env);
    *member = ask.member;
    question_clear(&ask);
    return status;
}

static nh_status write_witness(question *ask, const nh_system *basis, const nh_poly *f)
{
    const nh_ring ring = basis->ring;
    nh_poly functional = {0};
    void *value = nh_scalars_new(ring.field, 1);
    nh_status status =
        nh_dual_element(&functional, basis, nh_local_order(ring), ask->lead, NH_MOST_WITNESS_TERMS);
    if (status == NH_OK && functional.length > 0) {
        nh_functional_apply(ring, value, &functional, f);
        nh_free(ask->witness);
        nh_free(ask->value);
        ask->witness = nh_spell_poly(ring, &functional, ask->germ->names);
        ask->value = nh_spell_scalar(ring.field, value);
        status =
            ring.field->ops->is_zero(ring.field, value) ? NH_RETRY : nh_field_status(ring.field);
    }
    nh_scalars_free(ring.field, value, 1);
    nh_poly_clear(ring, &functional);
    return status;
}

static nh_status find_witness(void *context, const nh_system *equations, const nh_system *extras)
{
    question *ask = context;
    const nh_ring ring = equations->ring;
    nh_system basis;
    nh_system_init(&basis, ring.field, ring.nvars);
    nh_status status = nh_truncated_basis(&basis, equations, nh_local_order(ring),
                                          nh_monomial_degree(ask->lead, ring.nvars));
    if (status == NH_OK)
        status = write_witness(ask, &basis, extras->polys + ask->extra);
    nh_system_clear(&basis);
    return status;
}

/* The verdict stands without it, so this search has a budget, and a field that may fail. */
static nh_status find_high_witness(question *ask, nh_env *env)
{

    nh_field field;
    nh_field_init_exact(&field, env, ask->germ->field->number_field);
    nh_system basis;
    nh_system_init(&basis, &field, ask->germ->nvars);
    const nh_poly *f = ask->extras->polys + ask->extra;
    if (nh_system_map(&basis, &ask->basis) == NH_OK &&
        take_remainder(ask, &basis, f, WITNESS_BUDGET) == NH_OK)
        ask->lowered = false;
    nh_system_clear(&basis);
    nh_field_clear(&field);

    return ask->lowered ? NH_OK : write_witness(ask, &ask->basis, f);
}

/* A partial answer can still give a no. */
static nh_status decide_with_witness(question *ask, nh_evidence *evidence, nh_env *env,
                                     nh_status solved)
{
    char reason[sizeof env->message];
    memcpy(reason, env->message, sizeof reason);
    NH_TRY(decide(ask, evidence, env));
    if (ask->member)
        return solved == NH_OK ? NH_OK : nh_fail(env, solved, "%s", reason);
    if (ask->lowered)
        return find_high_witness(ask, env);
    if (ask->basis.ring.field)
        return write_witness(ask, &ask->basis, ask->extras->polys + ask->extra);
    return nh_follow_up_to(nh_monomial_degree(ask->lead, ask->germ->nvars), true, evidence, env,
                           ask->germ, find_witness, ask);
}

static void take_verdict(nh_membership *found, question *ask)
{
    *found = (nh_membership){true, ask->member, NULL, ask->witness, ask->value};
    ask->witness = ask->value = NULL;
    if (ask->member || ask->lowered)
        return;
    nh_text lead = {0};
    nh_monomial_write(&lead, ask->lead, ask->germ->nvars, ask->germ->names);
    found->lead = nh_text_take(&lead);
}

nh_status nh_find_membership(nh_findings *findings, nh_env *env, const nh_germ *germ)
{
    nh_answer answer;
    nh_status status = nh_solve(&answer, env, germ);
    nh_evidence evidence = answer.evidence;
    question ask;
    nh_localised local = {.germ = germ};
    if (status == NH_OK)
        status = nh_localise(&local, &evidence, env, germ, &answer, false);
    question_init(&ask, local.germ, &answer, 0);
    if (status == NH_OK || status == NH_ELIMIT)
        status = decide_with_witness(&ask, &evidence, env, status);
    if (status == NH_OK) {
        take_verdict(&findings->membership, &ask);
        nh_findings_set_evidence(findings, evidence, germ);
    }
    nh_findings_set_partial(findings, env, germ, &answer, status);
    question_clear(&ask);
    nh_localised_clear(&local);
    nh_answer_clear(&answer);
    return status;
}
