#include "stopping/staircases.h"

#include <math.h>

#include "dual/lift.h"
#include "monomial/ideal.h"
#include "poly/span.h"

/* So many terms take about a millisecond to find. */
#define FEW_TERMS 5000
/* A staircase starts afresh on new terms, so they come in ever larger batches. */
#define TERMS_GROWTH 4

static slong next_terms_degree(const nh_germ *germ, slong reached)
{
    const double allowed = FLINT_MAX(TERMS_GROWTH * nh_germ_size(germ, reached), FEW_TERMS);
    const slong highest = nh_germ_degree(germ, -1);
    /* A few terms of high degree have long coefficients, away from the origin. */
    const double all = highest == NH_ALL_TERMS ? HUGE_VAL : nh_germ_size(germ, NH_ALL_TERMS);
    if (all <= allowed && FLINT_MIN(all, (double)highest) <= (double)(TERMS_GROWTH * reached + 500))
        return NH_ALL_TERMS;
    slong degree = TERMS_GROWTH * reached + 6;
    while (degree > reached + 1 && nh_germ_size(germ, degree) > allowed)
        degree -= (degree - reached + 2) / 4;
    return degree >= highest ? NH_ALL_TERMS : degree;
}

slong nh_first_terms_degree(const nh_germ *germ)
{
    return next_terms_degree(germ, 1);
}

bool nh_forms_may_be_regular(const nh_search *search)
{
    /* Initial forms mean nothing in a field that keeps terms of the size of its tolerance. */
    return search->theorems.has_regular && search->field->kind != NH_FIELD_TOLERANT &&
           !nh_system_is_homogeneous(&search->local.system);
}

/* Makes the strategy's system, if it has none. */
static nh_status prepare(nh_ascent **ascent, nh_order *order, nh_search *search,
                         nh_strategy strategy)
{
    const nh_system *local = &search->local.system;
    const nh_ring ring = local->ring;
    *order = nh_local_order(ring);
    *ascent = &search->local;
    if (strategy == NH_BY_HOMOGENIZING) {
        *order = nh_homogenized_order(ring);
        *ascent = &search->homogenized;
        NH_TRY(nh_search_fetch_whole(search));
        if (!search->homogenized.staircase)
            nh_system_homogenize(&search->homogenized.system, &search->whole);
    } else if (strategy == NH_BY_FORMS) {
        *ascent = &search->forms;
        if (!search->forms.staircase)
            nh_system_init(&search->forms.system, ring.field, ring.nvars);
        for (slong k = 0; k < local->count && !search->forms.staircase; k++)
            nh_poly_slice(ring, nh_system_push(&search->forms.system), local->polys + k, 0,
                          nh_poly_order(ring, local->polys + k));
    }
    return NH_OK;
}

static nh_status go_up(nh_search *search, nh_strategy strategy)
{
    nh_ascent *ascent;
    nh_order order;
    NH_TRY(prepare(&ascent, &order, search, strategy));
    if (!ascent->staircase)
        ascent->staircase = nh_staircase_new(&ascent->system, order);
    return nh_staircase_extend(ascent->staircase);
}

nh_status nh_ask_theorems(nh_search *search, nh_strategy strategy)
{
    if (search->seeks_component)
        return NH_OK;
    const nh_outcome *outcome = &search->outcome;
    nh_theorem theorem = NH_STOP_NONE;
    NH_TRY(
        nh_theorems_ask(&theorem, &search->theorems, &outcome->corners, outcome->degree_reached));
    if (theorem == NH_STOP_NONE)
        return NH_OK;
    const slong degree = theorem == NH_STOP_REGULAR_SEQUENCE
                             ? nh_monomials_top_degree(&outcome->corners)
                             : outcome->degree_reached;
    search->route.syzygy_steps = search->steps_for_generators;
    return nh_search_conclude(search, &outcome->corners, theorem, (nh_target){strategy, degree});
}

/* While the initial forms have the Hilbert function of a regular sequence they have only trivial
 * syzygies, and their corners are the ideal's, up to and including the first degree that differs.
 * Returns that degree, or `last` + 1. */
static slong first_irregular_degree(const nh_search *search, const nh_hilbert *series, slong first,
                                    slong last)
{
    fmpz *values = _fmpz_vec_init(2);
    slong degree = nh_hilbert_equal(series, &search->theorems.regular) ? last + 1 : first;
    for (; degree <= last; degree++) {
        nh_hilbert_value(values, series, degree);
        nh_hilbert_value(values + 1, &search->theorems.regular, degree);
        if (!fmpz_equal(values, values + 1))
            break;
    }
    _fmpz_vec_clear(values, 2);
    return degree;
}

nh_status nh_step_forms(nh_search *search)
{
    NH_TRY(go_up(search, NH_BY_FORMS));
    nh_staircase *staircase = search->forms.staircase;
    const slong degree = nh_staircase_degree(staircase);
    NH_TRY(nh_search_extend(search, nh_staircase_corners(staircase), degree));
    search->route.target = search->route.check = (nh_target){NH_BY_FORMS, degree};
    NH_TRY(nh_ask_theorems(search, NH_BY_FORMS));
    if (first_irregular_degree(search, &search->series, degree, degree) == degree ||
        nh_staircase_settled(staircase)) {
        search->efforts[NH_BY_FORMS].closed = true;
        nh_ascent_reset(&search->forms);
    }
    return NH_OK;
}

/* Equations that are homogeneous already meet the paper's criterion as they stand. */
static nh_status conclude_if_graded(nh_search *search)
{
    nh_staircase *staircase = search->local.staircase;
    if (search->terms_degree != NH_ALL_TERMS || !nh_staircase_settled(staircase))
        return NH_OK;
    return nh_search_conclude(search, nh_staircase_corners(staircase), NH_STOP_HOMOGENIZED,
                              (nh_target){NH_BY_STAIRCASE, nh_staircase_degree(staircase)});
}

nh_status nh_step_staircase(nh_search *search)
{
    if (nh_ascent_degree(&search->local) >= search->terms_degree)
        NH_TRY(nh_search_fetch(search, next_terms_degree(search->germ, search->terms_degree)));
    NH_TRY(go_up(search, NH_BY_STAIRCASE));
    const slong degree = nh_ascent_degree(&search->local);
    if (degree <= search->outcome.degree_reached)
        return NH_OK;
    NH_TRY(nh_search_extend(search, nh_staircase_corners(search->local.staircase), degree));
    if (search->outcome.stopped_by == NH_STOP_NONE)
        search->route.target = (nh_target){NH_BY_STAIRCASE, degree};
    NH_TRY(nh_ask_theorems(search, NH_BY_STAIRCASE));
    return nh_theorem_is_proof(search->outcome.stopped_by) ? NH_OK : conclude_if_graded(search);
}

static nh_status conclude_if_settled(nh_search *search)
{
    nh_staircase *staircase = search->homogenized.staircase;
    if (!nh_staircase_settled(staircase))
        return search->field->status;
    nh_monomials corners = {.nvars = search->nvars};
    nh_ideal_dehomogenize(&corners, nh_staircase_corners(staircase));
    search->route.syzygy_steps = search->steps_for_whole;
    const nh_status status =
        nh_search_conclude(search, &corners, NH_STOP_HOMOGENIZED,
                           (nh_target){NH_BY_HOMOGENIZING, nh_staircase_degree(staircase)});
    nh_monomials_clear(&corners);
    return status;
}

nh_status nh_step_homogenized(nh_search *search)
{
    nh_status status = NH_OK;
    while (status == NH_OK && nh_ascent_degree(&search->homogenized) <= search->homogenized_degree)
        status = go_up(search, NH_BY_HOMOGENIZING);
    if (status != NH_OK) {
        nh_ascent_reset(&search->homogenized);
        return status;
    }
    search->homogenized_degree++;
    return conclude_if_settled(search);
}

/* NH_RETRY if the initial forms cease to be regular below the degree reached. */
static nh_status take_forms(nh_search *search, const nh_staircase *forms)
{
    const slong degree = nh_staircase_degree(forms);
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_status status = nh_hilbert_within(&series, search->field->env, nh_staircase_corners(forms));
    if (status == NH_OK && first_irregular_degree(search, &series, 1, degree) < degree)
        status = NH_RETRY;
    nh_hilbert_clear(&series);
    NH_TRY(status);
    return nh_search_extend(search, nh_staircase_corners(forms), degree);
}

nh_status nh_reach_target(nh_search *search, nh_target target)
{
    if (target.strategy == NH_BY_FORMS && !search->theorems.has_regular)
        return NH_RETRY;
    if (target.strategy == NH_BY_STAIRCASE && target.degree > search->terms_degree)
        NH_TRY(nh_search_fetch(search, target.degree));
    nh_ascent *ascent;
    nh_order order;
    NH_TRY(prepare(&ascent, &order, search, target.strategy));
    NH_TRY(nh_staircase_reach(&ascent->staircase, &ascent->system, order, target.degree));
    if (target.strategy == NH_BY_HOMOGENIZING)
        return conclude_if_settled(search);
    if (target.strategy == NH_BY_FORMS)
        return take_forms(search, ascent->staircase);
    NH_TRY(nh_search_extend(search, nh_staircase_corners(ascent->staircase), target.degree));
    return conclude_if_graded(search);
}
