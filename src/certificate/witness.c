#include "certificate/witness.h"

#include <math.h>

#include "certificate/derivation.h"
#include "certificate/write.h"
#include "poly/common_factor.h"
#include "poly/span.h"
#include "solve/groups.h"
#include "stopping/component.h"
#include "stopping/search.h"
#include "stopping/symbolic.h"

/* Makes the draft that of the witness which it passes on to. */
static void descend(nh_draft *draft)
{
    draft->object = nh_json_set(draft->object, "next", nh_json_new(NH_JSON_OBJECT));
}

/* Only the syzygies in which a redundant generator's multiplier is a unit are needed. */
static void write_redundant(void *listener, const nh_syzygies *syzygies, const bool *redundant)
{
    nh_draft *draft = listener;
    const nh_system *found = &syzygies->found;
    const slong n = draft->germ->nvars;
    nh_draft_set_kind(draft, "redundant");
    nh_draft_set_numbers(draft, "redundant", redundant, syzygies->generators->count);
    nh_json *list = nh_json_set(draft->object, "syzygies", nh_json_new(NH_JSON_ARRAY));
    for (const nh_poly *f = found->polys; f < found->polys + found->count; f++) {
        bool needed = false;
        for (slong t = 0; t < f->length && !needed; t++) {
            const nh_exp *product = nh_poly_monomial(found->ring, f, t);
            needed = redundant[product[n]] && nh_monomial_degree(product, n) == 0;
        }
        if (needed)
            nh_json_push(list, nh_certificate_combination(found->ring, f, draft->names));
    }
    descend(draft);
}

/* They are when their number is the codimension, and the product of their degrees the multiplicity.
 * An equation with no term so far is taken to be zero only if `whole`. */
static bool has_regular_initial_forms(const nh_system *equations, bool whole,
                                      const nh_hilbert *series)
{
    fmpz_t product, multiplicity;
    fmpz_init_set_ui(product, 1);
    fmpz_init(multiplicity);
    slong count = 0;
    for (const nh_poly *f = equations->polys; f < equations->polys + equations->count; f++) {
        if (f->length > 0 || !whole) {
            fmpz_mul_si(product, product, FLINT_MAX(nh_poly_order(equations->ring, f), 0));
            count++;
        }
    }
    nh_hilbert_multiplicity(multiplicity, series);
    const bool regular =
        series->dimension == equations->ring.nvars - count && fmpz_equal(product, multiplicity);
    fmpz_clear(product);
    fmpz_clear(multiplicity);
    return regular;
}

/* The theorems that the staircase asks at each degree. */
static nh_status by_staircase(nh_draft *draft, nh_search *search, const nh_route *route)
{
    const nh_system *generators = search->has_whole ? &search->generators : &search->local.system;
    const bool whole = search->has_whole || search->terms_degree == NH_ALL_TERMS;
    if (has_regular_initial_forms(generators, whole, draft->series))
        return nh_witness_regular(draft, generators);
    if (generators->count + draft->series->dimension == search->nvars &&
        !(whole && nh_system_is_homogeneous(generators)))
        return nh_witness_sections(draft, generators,
                                   whole
                                       ? route->target.degree
                                       : FLINT_MIN(route->target.degree, search->terms_degree - 1));
    return nh_witness_homogenized(draft, generators);
}

/* As nh_follow_route() does. */
static nh_status follow(nh_draft *draft, nh_search *search, const nh_route *route)
{
    search->on_drop = write_redundant;
    search->listener = draft;
    while (search->syzygy_steps < route->syzygy_steps)
        NH_TRY(nh_step_syzygies(search));
    const nh_strategy strategy = route->target.strategy;
    if (strategy <= NH_BY_STAIRCASE)
        return by_staircase(draft, search, route);
    if (strategy == NH_BY_COMPONENT) {
        nh_draft_set_kind(draft, "interpolation");
        NH_TRY(nh_draft_set_basis(draft, "basis", &search->local.system,
                                  nh_monomials_top_degree(draft->corners)));
        NH_TRY(nh_system_map(&search->component, &route->component));
        NH_TRY(nh_start_inner(search));
        nh_system own = search->inner->local.system;
        own.count = search->inner->preferred;
        nh_draft_set(draft, "component", &own);
        descend(draft);
        return follow(draft, search->inner, route->inner);
    }
    NH_TRY(nh_search_fetch_whole(search));
    if (strategy == NH_BY_MORA)
        return nh_witness_buchberger(draft, &search->generators, nh_mora_rule(route->mora_winner));
    return strategy == NH_BY_CRITERION ? nh_witness_syzygies(draft, search)
                                       : nh_witness_homogenized(draft, &search->generators);
}

static nh_status find_route(nh_route *route, const nh_germ *germ, const nh_monomials *corners)
{
    nh_env *env = germ->field->env;
    const nh_search_limits limits = {.max_degree = -1, .proof_budget = HUGE_VAL};
    nh_outcome outcome;
    nh_outcome_init(&outcome, germ->nvars);
    nh_field modular;
    uint64_t seed = nh_germ_fingerprint(germ);
    nh_field_init_modular(&modular, env, germ->field, &seed);
    nh_status status = nh_find_corners(&outcome, route, germ, &modular, limits);
    if (status == NH_OK)
        status = nh_field_status(&modular);
    if (status == NH_OK && !nh_theorem_is_proof(outcome.stopped_by))
        status = nh_fail(env, NH_UNDECIDED, "no stopping theorem applies");
    if (status == NH_OK && (route->lost || !nh_monomials_equal(&outcome.corners, corners)))
        status = NH_RETRY;
    nh_field_clear(&modular);
    nh_outcome_clear(&outcome);
    return status;
}

static nh_status by_search(nh_draft *draft)
{
    const nh_germ *germ = draft->germ;
    nh_route route = {0};
    nh_search search;
    nh_search_init(&search, germ, germ->field, germ->nvars, -1);
    nh_status status = find_route(&route, germ, draft->corners);
    if (status == NH_OK)
        status = nh_search_fetch(
            &search, FLINT_MAX(route.terms_degree, nh_monomials_top_degree(draft->corners)));
    if (status == NH_OK)
        status = follow(draft, &search, &route);
    nh_search_clear(&search);
    nh_route_clear(&route);
    return status;
}

static nh_status write_witness(nh_draft draft, bool symbolic);

static nh_status by_groups(nh_draft *draft, const nh_group *groups, slong count, bool symbolic)
{
    const slong n = draft->germ->nvars;
    nh_draft_set_kind(draft, "groups");
    nh_json *list = nh_json_set(draft->object, "groups", nh_json_new(NH_JSON_ARRAY));
    char **names = NH_NEW(char *, n + 2);
    nh_exp *m = NH_NEW(nh_exp, n);
    nh_status status = NH_OK;
    for (const nh_group *group = groups; group < groups + count && status == NH_OK; group++) {
        nh_json *object = nh_json_push(list, nh_json_new(NH_JSON_OBJECT));
        nh_json *variables = nh_json_set(object, "variables", nh_json_new(NH_JSON_ARRAY));
        for (slong i = 0; i < group->nvars; i++) {
            names[i] = draft->names[group->variables[i]];
            nh_json_push(variables, nh_json_string(names[i]));
        }
        memcpy(names + group->nvars, draft->names + n, 2 * sizeof *names);
        nh_monomials corners = {.nvars = group->nvars};
        for (slong k = 0; k < draft->corners->count; k++) {
            for (slong i = 0; i < group->nvars; i++)
                m[i] = nh_monomials_at(draft->corners, k)[group->variables[i]];
            if (nh_monomial_degree(m, group->nvars) > 0)
                nh_monomials_add(&corners, m);
        }
        status = write_witness((nh_draft){object, &group->germ, names, &corners, NULL}, symbolic);
        nh_monomials_clear(&corners);
    }
    nh_free(m);
    nh_free(names);
    return status;
}

/* If a cofactor is a unit, the factor alone generates the ideal. */
static nh_status by_factor(nh_draft *draft, nh_poly *factor, const nh_system *cofactors,
                           bool symbolic)
{
    const nh_ring ring = cofactors->ring;
    const nh_system alone = {ring, 1, 1, factor};
    bool principal = false;
    for (slong k = 0; k < cofactors->count; k++)
        principal |= nh_poly_order(ring, cofactors->polys + k) == 0;
    nh_poly_sort(ring, factor, nh_local_order(ring));
    nh_draft_set_kind(draft, "common-factor");
    nh_draft_set(draft, "factor", &alone);
    nh_draft_set(draft, "cofactors", cofactors);
    descend(draft);
    nh_monomials corners = {.nvars = ring.nvars};
    nh_monomials_set(&corners, draft->corners);
    if (!principal)
        nh_shift_by_factor(&corners, factor, -1);
    nh_germ rest;
    nh_germ_from_system(&rest, ring.field->env, principal ? &alone : cofactors, NULL, NULL);
    const nh_status status =
        write_witness((nh_draft){draft->object, &rest, draft->names, &corners, NULL}, symbolic);
    nh_germ_clear(&rest);
    nh_monomials_clear(&corners);
    return status;
}

/* `terms` are the germ's up to the last corner, or all of them if `whole`. */
static nh_status choose_kind(nh_draft *draft, const nh_system *terms, bool whole, bool symbolic)
{
    if (has_regular_initial_forms(terms, whole, draft->series))
        return nh_witness_regular(draft, terms);
    const nh_ring ring = terms->ring;
    const bool isolated = draft->series->dimension == 0;
    slong count = 0;
    nh_group *groups = whole ? nh_split_groups(&count, ring.field->env, terms) : NULL;
    nh_system nonzero = {.ring = ring}, cofactors = nonzero;
    nh_system_append_vanishing(&nonzero, terms);
    nh_poly factor = {0};
    nh_status status = NH_OK;
    if (count > 0)
        status = by_groups(draft, groups, count, symbolic);
    else if (isolated)
        status = nh_witness_isolated(draft, symbolic);
    else if (whole && nh_germ_degree(draft->germ, -1) >= NH_LEAST_DEGREE_TO_FACTOR &&
             nh_divide_by_gcd(&factor, &cofactors, &nonzero))
        status = by_factor(draft, &factor, &cofactors, symbolic);
    else
        status = by_search(draft);
    nh_poly_clear(ring, &factor);
    nh_system_clear(&cofactors);
    nh_system_clear(&nonzero);
    nh_groups_free(groups, count);
    return status;
}

static nh_status write_witness(nh_draft draft, bool symbolic)
{
    const nh_germ *germ = draft.germ;
    const bool whole = nh_germ_is_short(germ);
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, draft.corners);
    draft.series = &series;
    nh_system terms;
    nh_status status = nh_germ_terms(&terms, NULL, germ, germ->field,
                                     whole ? NH_ALL_TERMS : nh_monomials_top_degree(draft.corners));
    if (status == NH_OK)
        status = choose_kind(&draft, &terms, whole, symbolic);
    nh_system_clear(&terms);
    nh_hilbert_clear(&series);
    return status;
}

nh_status nh_write_witness(nh_json *witness, const nh_germ *germ, const nh_outcome *outcome,
                           char *const *names)
{
    return write_witness((nh_draft){witness, germ, names, &outcome->corners, NULL},
                         outcome->stopped_by == NH_STOP_BUCHBERGER);
}
