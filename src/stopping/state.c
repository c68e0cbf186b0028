#include "stopping/state.h"

#include "poly/span.h"

void nh_search_init(nh_search *search, const nh_germ *germ, nh_field *field, slong nvars,
                    slong max_degree)
{
    *search = (nh_search){.germ = germ, .field = field, .nvars = nvars, .max_degree = max_degree};
    search->route = (nh_route){.target.strategy = NH_BY_STAIRCASE, .check.degree = -1};
    nh_outcome_init(&search->outcome, nvars);
    nh_outcome_init(&search->symbolic, nvars);
    nh_hilbert_init(&search->series);
    nh_hilbert_of_ideal(&search->series, &search->outcome.corners);
    nh_system_init(&search->whole, field, nvars);
    nh_system_init(&search->generators, field, nvars);
    nh_system_init(&search->component, field, nvars);
    nh_system_init(&search->relations, field, nvars);
}

void nh_ascent_reset(nh_ascent *ascent)
{
    nh_staircase_free(ascent->staircase);
    ascent->staircase = NULL;
    nh_system_clear(&ascent->system);
}

slong nh_ascent_degree(const nh_ascent *ascent)
{
    return ascent->staircase ? nh_staircase_degree(ascent->staircase) : 0;
}

void nh_search_drop(nh_search **inner)
{
    if (*inner)
        nh_search_clear(*inner);
    nh_free(*inner);
    *inner = NULL;
}

void nh_search_clear(nh_search *search)
{
    if (search->relaxed)
        nh_search_clear(search->relaxed);
    nh_free(search->relaxed);
    nh_lifting_clear(&search->lifting);
    nh_search_drop(&search->inner);
    nh_search_drop(&search->related);
    nh_system_clear(&search->relations);
    nh_system_clear(&search->component);
    nh_criterion_clear(&search->criterion);
    nh_syzygies_clear(&search->syzygies[0]);
    nh_syzygies_clear(&search->syzygies[1]);
    nh_mora_free(search->mora);
    nh_outcome_clear(&search->symbolic);
    nh_theorems_clear(&search->theorems);
    nh_ascent_reset(&search->forms);
    nh_ascent_reset(&search->local);
    nh_ascent_reset(&search->homogenized);
    nh_system_clear(&search->generators);
    nh_system_clear(&search->whole);
    nh_route_clear(&search->route);
    nh_hilbert_clear(&search->series);
    nh_outcome_clear(&search->outcome);
}

/* Takes over `terms`. A truncation keeps its zeros, since they stand for equations. */
static void set_terms(nh_search *search, nh_system *terms, slong degree)
{
    nh_ascent_reset(&search->local);
    nh_system *local = &search->local.system;
    for (slong k = 0, count = terms->count; k < count; k++) {
        nh_poly *f = terms->polys + k;
        if (nh_poly_order(terms->ring, f) == 0)
            nh_poly_slice(terms->ring, f, f, 1, WORD_MAX);
    }
    nh_system_init(local, search->field, search->nvars);
    for (slong k = 0; k < terms->count; k++) {
        if (terms->polys[k].length > 0 || degree != NH_ALL_TERMS) {
            *nh_system_push(local) = terms->polys[k];
            terms->polys[k] = (nh_poly){0};
        }
    }
    nh_system_clear(terms);
    search->route.terms_degree = search->terms_degree = degree;
    if (search->steps_for_generators == 0) {
        nh_theorems_clear(&search->theorems);
        nh_theorems_init(&search->theorems, local, degree);
    }
}

void nh_search_adopt(nh_search *search, nh_system *equations)
{
    set_terms(search, equations, NH_ALL_TERMS);
}

nh_status nh_search_fetch(nh_search *search, slong degree)
{
    nh_system terms;
    const nh_status status = nh_germ_terms(&terms, NULL, search->germ, search->field, degree);
    if (status == NH_OK)
        set_terms(search, &terms, degree);
    nh_system_clear(&terms);
    return status;
}

nh_status nh_search_fetch_whole(nh_search *search)
{
    if (search->has_whole)
        return NH_OK;
    nh_system terms = {0};
    const bool at_hand = search->terms_degree == NH_ALL_TERMS;
    const nh_status status =
        at_hand ? NH_OK : nh_germ_terms(&terms, NULL, search->germ, search->field, NH_ALL_TERMS);
    search->has_whole = status == NH_OK;
    if (search->has_whole) {
        nh_system_append_vanishing(&search->whole, at_hand ? &search->local.system : &terms);
        nh_system_append_vanishing(&search->generators, &search->whole);
    }
    nh_system_clear(&terms);
    return status;
}

/* A limit that comes before their Hilbert series leaves the old corners. */
static nh_status set_corners(nh_search *search, const nh_monomials *corners)
{
    nh_monomials copy = {0};
    nh_monomials_set(&copy, corners);
    const nh_status status = nh_hilbert_remember(&copy, search->field->env);
    nh_monomials_clear(status == NH_OK ? &search->outcome.corners : &copy);
    if (status != NH_OK) {
        nh_field_fail(search->field, status);
        return status;
    }
    search->outcome.corners = copy;
    nh_hilbert_of_ideal(&search->series, &copy);
    return NH_OK;
}

nh_status nh_search_extend(nh_search *search, const nh_monomials *corners, slong degree)
{
    nh_outcome *outcome = &search->outcome;
    if (degree <= outcome->degree_reached)
        return NH_OK;
    const bool grown = corners->count != outcome->corners.count;
    if (grown)
        NH_TRY(set_corners(search, corners));
    outcome->degree_reached = degree;
    if (!grown)
        return NH_OK;
    /* A new corner refutes whatever was believed without proof. */
    outcome->stopped_by = NH_STOP_NONE;
    outcome->top_holds = false;
    for (int strategy = 0; strategy < NH_STRATEGIES; strategy++)
        search->efforts[strategy].wake_degree = 0;
    return NH_OK;
}

nh_status nh_search_conclude(nh_search *search, const nh_monomials *corners, nh_theorem theorem,
                             nh_target target)
{
    nh_outcome *outcome = &search->outcome;
    if (nh_corners_agree_to(corners, &outcome->corners) < outcome->degree_reached)
        return NH_RETRY;
    if (corners != &outcome->corners)
        NH_TRY(set_corners(search, corners));
    outcome->degree_reached = FLINT_MAX(outcome->degree_reached, nh_monomials_top_degree(corners));
    outcome->stopped_by = theorem;
    search->route.target = target;
    return NH_OK;
}

void nh_set_cost(nh_field *field, slong before, double cost)
{
    field->work = before + (slong)(cost / nh_unit_cost(field));
}
