#include "stopping/follow.h"

#include "stopping/component.h"
#include "stopping/interpolation/reconstruct.h"
#include "stopping/staircases.h"
#include "stopping/symbolic.h"

static nh_status follow(nh_search *search, const nh_route *route);

static nh_status follow_component(nh_search *search, const nh_route *route)
{
    /* What was interpolated in floating point must be found anew at another precision. */
    if (!route->inner)
        return NH_RETRY;
    if (route->terms_only && search->field->kind != NH_FIELD_MODULAR)
        return NH_EXHAUSTED;
    const slong degree =
        FLINT_MAX(route->target.degree, route->terms_only ? route->component_degree : 0);
    NH_TRY(nh_reach_target(search, (nh_target){NH_BY_STAIRCASE, degree}));
    NH_TRY(route->terms_only
               ? nh_interpolate_like(&search->component, &route->component, search->local.staircase)
               : nh_system_map(&search->component, &route->component));
    NH_TRY(nh_start_inner(search));
    NH_TRY(follow(search->inner, route->inner));
    return nh_compare_inner(search);
}

static nh_status follow_relaxation(nh_search *search, const nh_route *route)
{
    NH_TRY(nh_start_relaxed(search, route->inner->terms_degree));
    NH_TRY(follow(search->relaxed, route->inner));
    return nh_compare_relaxed(search);
}

static nh_status follow_lifting(nh_search *search, const nh_route *route)
{
    search->route.multiplicity = route->multiplicity;
    while (!search->efforts[NH_BY_LIFTING].closed)
        NH_TRY(nh_step_lifting(search));
    return NH_OK;
}

static nh_status follow(nh_search *search, const nh_route *route)
{
    const nh_strategy strategy = route->target.strategy;
    while (search->syzygy_steps < route->syzygy_steps)
        NH_TRY(nh_step_syzygies(search));
    if (strategy == NH_BY_MORA) {
        search->route.mora_winner = route->mora_winner;
        while (search->outcome.stopped_by == NH_STOP_NONE)
            NH_TRY(nh_step_mora(search));
        return NH_OK;
    }
    if (strategy == NH_BY_COMPONENT)
        return follow_component(search, route);
    const nh_strategy staircase = strategy <= NH_BY_HOMOGENIZING ? strategy : NH_BY_STAIRCASE;
    NH_TRY(nh_reach_target(search, (nh_target){staircase, route->target.degree}));
    switch (strategy) {
    case NH_BY_FORMS:
    case NH_BY_STAIRCASE:
        return nh_ask_theorems(search, strategy);
    case NH_BY_CRITERION:
        return nh_step_criterion(search);
    case NH_BY_RELAXATION:
        return follow_relaxation(search, route);
    case NH_BY_LIFTING:
        return follow_lifting(search, route);
    default:
        return NH_OK;
    }
}

static void hand_over(nh_outcome *outcome, nh_search *search)
{
    nh_outcome_swap(outcome, &search->outcome);
    nh_search_clear(search);
}

nh_status nh_follow_route(nh_outcome *outcome, const nh_germ *germ, nh_field *field,
                          const nh_route *route, double budget)
{
    nh_search search;
    nh_search_init(&search, germ, field, germ->nvars, -1);
    field->work_limit = budget > 0 ? field->work + (slong)(budget / nh_unit_cost(field)) : 0;
    nh_status status = nh_search_fetch(&search, route->terms_degree);
    if (status == NH_OK)
        status = follow(&search, route);
    if (status == NH_OK && route->complete && route->target.strategy != NH_BY_CONTINUATION &&
        search.outcome.stopped_by == NH_STOP_NONE)
        status = NH_RETRY;
    hand_over(outcome, &search);
    return status;
}

nh_status nh_check_route(nh_outcome *outcome, const nh_germ *germ, nh_field *field,
                         const nh_route *route)
{
    nh_search search;
    nh_search_init(&search, germ, field, germ->nvars, -1);
    /* Only the initial forms can lie above the degree that is checked. */
    const bool truncated =
        route->terms_degree != NH_ALL_TERMS && route->check.strategy == NH_BY_STAIRCASE;
    nh_status status =
        nh_search_fetch(&search, truncated ? route->check.degree : route->terms_degree);
    if (status == NH_OK)
        status = nh_reach_target(&search, route->check);
    hand_over(outcome, &search);
    return status;
}
