#include "invariant/component.h"

#include "base/sort.h"
#include "dual/staircase.h"
#include "field/cost.h"
#include "poly/span.h"
#include "stopping/follow.h"
#include "stopping/interpolation/enlarge.h"
#include "stopping/search.h"

/* In operations of about a nanosecond. Most components that have simple equations show them within
 * a tenth of the first budget. The second is for repeating a search that is known to have ended. */
#define EAGER_BUDGET 4e8
#define REPEAT_BUDGET 1e11
#define PRUNING_BUDGET 3e8

/* Whether the polynomials that are kept have all the corners. */
static nh_status reach_corners(bool *reach, const nh_system *images, const bool *dropped,
                               const nh_monomials *corners)
{
    nh_system kept = {.ring = images->ring};
    for (slong k = 0; k < images->count; k++)
        if (!dropped[k])
            nh_poly_set(kept.ring, nh_system_push(&kept), images->polys + k);
    nh_staircase *staircase = nh_staircase_new(&kept, nh_local_order(kept.ring));
    nh_status status = NH_OK;
    *reach = true;
    for (slong degree = 1; degree <= nh_monomials_top_degree(corners) && *reach; degree++) {
        status = nh_staircase_extend(staircase);
        *reach = status == NH_OK &&
                 nh_corners_agree_to(nh_staircase_corners(staircase), corners) >= degree;
    }
    nh_staircase_free(staircase);
    nh_system_clear(&kept);
    return status;
}

/* Rank can only drop modulo a prime, so elements of the ideal that reach every corner there
 * generate it. */
nh_status nh_drop_redundant(nh_system *generators, const nh_monomials *corners)
{
    const nh_ring ring = generators->ring;
    const slong count = generators->count;
    slong *ranking = nh_range(count), *keys = NH_NEW(slong, count);
    for (slong k = 0; k < count; k++)
        keys[k] = nh_poly_degree(ring, generators->polys + k) * (WORD(1) << 30) +
                  generators->polys[k].length;
    nh_sort_by_key(ranking, count, keys);
    bool *dropped = NH_NEW(bool, count);
    nh_field modular;
    uint64_t seed = nh_system_fingerprint(generators);
    nh_field_init_modular(&modular, ring.field->env, ring.field, &seed);
    modular.work_limit = (slong)(PRUNING_BUDGET / nh_unit_cost(&modular));
    nh_system images = {.ring = {&modular, ring.nvars}}, kept = {.ring = ring};
    nh_status status = nh_system_map(&images, generators);
    for (slong j = count - 1; j >= 0 && status == NH_OK; j--) {
        bool redundant = false;
        dropped[ranking[j]] = true;
        status = reach_corners(&redundant, &images, dropped, corners);
        dropped[ranking[j]] = redundant;
    }
    for (slong j = 0; j < count; j++)
        if (!dropped[ranking[j]])
            nh_poly_set(ring, nh_system_push(&kept), generators->polys + ranking[j]);
    nh_system_clear(generators);
    *generators = kept;
    nh_system_clear(&images);
    nh_field_clear(&modular);
    nh_free(dropped);
    nh_free(keys);
    nh_free(ranking);
    return nh_env_check(ring.field->env);
}

/* Whether a search modulo a prime ends by interpolation, with these corners. */
static bool find_route(nh_route *route, nh_env *env, const nh_germ *germ,
                       const nh_monomials *corners, nh_search_limits limits)
{
    nh_outcome outcome;
    nh_outcome_init(&outcome, germ->nvars);
    nh_field modular;
    uint64_t seed = nh_germ_fingerprint(germ);
    nh_field_init_modular(&modular, env, germ->field, &seed);
    nh_route_clear(route);
    const bool found = nh_find_corners(&outcome, route, germ, &modular, limits) == NH_OK &&
                       outcome.stopped_by == NH_STOP_INTERPOLATION && !route->lost &&
                       !route->terms_only && nh_monomials_equal(&outcome.corners, corners);
    nh_field_clear(&modular);
    nh_outcome_clear(&outcome);
    return found;
}

/* Whether the route holds in characteristic 0, or for a weaker check modulo another prime. */
static bool confirm_route(const nh_evidence *evidence, nh_env *env, const nh_germ *germ,
                          const nh_route *route, const nh_monomials *corners)
{
    const bool exact = evidence->level == NH_EVIDENCE_PROVED;
    nh_outcome outcome;
    nh_outcome_init(&outcome, germ->nvars);
    nh_field field;
    uint64_t seed = ~nh_germ_fingerprint(germ);
    if (exact)
        nh_field_init_exact(&field, env, germ->field->number_field);
    else
        nh_field_init_modular(&field, env, germ->field, &seed);
    const bool holds = nh_follow_route(&outcome, germ, &field, route, 0) == NH_OK &&
                       outcome.stopped_by == NH_STOP_INTERPOLATION &&
                       nh_monomials_equal(&outcome.corners, corners);
    nh_field_clear(&field);
    nh_outcome_clear(&outcome);
    return holds;
}

static nh_status adopt_component(nh_localised *local, nh_env *env, const nh_system *component,
                                 const nh_monomials *corners)
{
    const nh_germ *germ = local->germ;
    const nh_system *extras = NULL;
    NH_TRY(nh_germ_whole(NULL, &extras, germ));
    nh_system generators = {.ring = component->ring};
    slong own = 0;
    nh_status status = nh_enlarge_ideal(&generators, &own, germ, component);
    if (status == NH_OK)
        status = nh_drop_redundant(&generators, corners);
    if (status == NH_OK) {
        nh_germ_from_system(&local->own, env, &generators, extras, germ->names);
        local->germ = &local->own;
    }
    nh_system_clear(&generators);
    return status;
}

nh_status nh_localise(nh_localised *local, const nh_evidence *evidence, nh_env *env,
                      const nh_germ *germ, const nh_answer *answer, bool eager)
{
    *local = (nh_localised){.germ = germ};
    const nh_outcome *outcome = &answer->outcome;
    if (!germ->field || !nh_germ_is_all_polynomial(germ) || outcome->stopped_by == NH_STOP_NONE ||
        answer->series.dimension == 0)
        return NH_OK;
    const nh_search_limits seeking = {
        .max_degree = -1, .seeks_component = true, .budget = EAGER_BUDGET};
    const nh_search_limits repeating = {
        .max_degree = -1, .budget = REPEAT_BUDGET, .proof_budget = REPEAT_BUDGET};
    nh_route route = {0};
    const bool found = (eager && find_route(&route, env, germ, &outcome->corners, seeking)) ||
                       (outcome->stopped_by == NH_STOP_INTERPOLATION &&
                        find_route(&route, env, germ, &outcome->corners, repeating));
    nh_status status = NH_OK;
    if (found && confirm_route(evidence, env, germ, &route, &outcome->corners))
        status = adopt_component(local, env, &route.component, &outcome->corners);
    nh_route_clear(&route);
    /* What is too large to multiply out leaves the germ as it was. */
    return status == NH_OK || status == NH_ELIMIT ? nh_env_check(env) : status;
}

void nh_localised_clear(nh_localised *local)
{
    nh_germ_clear(&local->own);
}
