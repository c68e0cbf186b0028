/* Each strategy has a share of the effort, and the one that is furthest behind goes next, so a case
 * costs a small multiple of its best route. Costs are counted and not timed, so that the winner is
 * the same on every machine. */
#include "stopping/search.h"

#include <math.h>

#include "germ/relaxation.h"
#include "poly/span.h"
#include "stopping/component.h"
#include "stopping/interpolation/reconstruct.h"
#include "stopping/staircases.h"
#include "stopping/symbolic.h"

#define MILLISECOND 1e6
#define FIRST_BUDGET (0.3 * MILLISECOND)
#define BUDGET_GROWTH 3
/* What the others may still spend once the staircase stands at the degree limit. */
#define LAST_CHANCE (20 * MILLISECOND)
/* With so few terms an equation, symbolic division is usually the fastest way. */
#define SPARSE_TERMS 10

/* What the staircase spends before each joins in. Most points need nothing else. */
static const double delays[NH_STRATEGIES] = {
    [NH_BY_HOMOGENIZING] = 0.016 * MILLISECOND, [NH_BY_MORA] = 0.4 * MILLISECOND,
    [NH_BY_SYZYGIES] = 0.4 * MILLISECOND,       [NH_BY_CRITERION] = 0.4 * MILLISECOND,
    [NH_BY_INTERPOLATION] = 0.4 * MILLISECOND,  [NH_BY_LIFTING] = 0.6 * MILLISECOND,
    [NH_BY_RELATIONS] = 1 * MILLISECOND,        [NH_BY_RELAXATION] = 0.4 * MILLISECOND,
    [NH_BY_CONTINUATION] = 1 * MILLISECOND};
/* Past this many, a strategy's first step, and so its delay, grows with their square. */
#define MANY_VARIABLES 40
/* At an exact point the proofs have the first try. */
#define PATH_DELAY_IF_EXACT (25 * MILLISECOND)

static bool is_sparse(const nh_search *search)
{
    const nh_system *system = search->has_whole ? &search->whole : &search->local.system;
    slong terms = 0;
    for (slong k = 0; k < system->count; k++)
        terms += system->polys[k].length;
    return (search->has_whole || search->terms_degree == NH_ALL_TERMS) &&
           terms <= SPARSE_TERMS * system->count;
}

/* No corner has come for a while, so it is worth trying to show that none will. */
static bool is_steady(const nh_search *search, slong degree)
{
    const slong top = nh_monomials_top_degree(&search->outcome.corners);
    return search->series.dimension > 0 && degree > top + top / 8;
}

/* Beside a share of 1 for the staircase; 0 while the strategy has nothing to try. */
static double share_of(const nh_search *search, nh_strategy strategy)
{
    const slong degree = search->outcome.degree_reached, limit = search->max_degree;
    const bool steady = is_steady(search, degree), inner = search->preferred > 0;
    const bool believed = search->outcome.stopped_by != NH_STOP_NONE;
    /* Corners that leave finitely many monomials promise that the staircase will finish. */
    const bool finite = search->series.dimension == 0;
    /* An inner search first hopes to be rid of the given equations. */
    if (inner && search->preferred < search->generators.count && strategy <= NH_BY_MORA)
        return degree == limit ? 0 : 0.3;
    switch (strategy) {
    case NH_BY_STAIRCASE:
        /* It has no theorem left for analytic equations that are no complete intersection. */
        if (believed && search->germ && !nh_germ_is_polynomial(search->germ) &&
            search->theorems.generators + search->series.dimension != search->nvars)
            return 0;
        return degree == limit ? 0 : inner && steady ? 0.3 : 1;
    case NH_BY_HOMOGENIZING:
        return finite || search->homogenized_degree == limit ? 0 : believed ? 1.5 : 0.5;
    case NH_BY_MORA:
        /* A square system whose corners keep coming is likely to be the staircase's. */
        if (is_sparse(search) && !inner)
            return finite || (!steady && search->theorems.generators == search->nvars) ? 1 : 4;
        return finite ? 0.1 : 0.5;
    case NH_BY_SYZYGIES:
        return inner ? 3 : steady ? 0.5 : 0;
    case NH_BY_CRITERION:
        return steady && nh_criterion_is_stale(search) ? 1 : 0;
    case NH_BY_INTERPOLATION:
        return is_steady(search, nh_ascent_degree(&search->local)) &&
               nh_ascent_degree(&search->local) >= search->efforts[strategy].wake_degree;
    case NH_BY_RELATIONS:
        return search->relations.count > 0 ? 3 : 0;
    case NH_BY_COMPONENT:
        return search->component.count == 0 ? 0 : search->component_suffices ? 8 : 0.3;
    case NH_BY_LIFTING:
        /* What looks like a smooth curve may be a deep root, which nothing else reaches. */
        if (!steady || nh_monomials_top_degree(&search->outcome.corners) > 1)
            return 0;
        return search->series.dimension == 1 ? 4 : 0.7;
    case NH_BY_RELAXATION:
        return finite ? 0 : steady ? 8 : 1;
    case NH_BY_CONTINUATION:
        return steady && !believed ? 2 : 0;
    default:
        return 0;
    }
}

static bool needs_whole(nh_strategy strategy)
{
    return strategy >= NH_BY_HOMOGENIZING && strategy <= NH_BY_CRITERION;
}

/* Where the strategy would stand after its next step, measured as the staircase's effort. */
static double due(const nh_search *search, nh_strategy strategy)
{
    const nh_effort *effort = &search->efforts[strategy];
    const double share = effort->closed || effort->wake_degree > search->outcome.degree_reached
                             ? 0
                             : share_of(search, strategy);
    if (share == 0)
        return HUGE_VAL;
    double cost = effort->spent + effort->expected;
    if (needs_whole(strategy) && !search->has_whole && search->terms_degree != NH_ALL_TERMS)
        cost += 100 * nh_unit_cost(search->field) * nh_germ_size(search->germ, NH_ALL_TERMS);
    const bool waits = strategy == NH_BY_CONTINUATION && nh_field_is_exact(search->field);
    const bool eager = search->preferred > 0 && strategy != NH_BY_MORA;
    const double width = fmax((double)search->nvars / MANY_VARIABLES, 1);
    const double delay = waits ? PATH_DELAY_IF_EXACT : eager ? 0 : delays[strategy] * width * width;
    return delay + cost / share;
}

/* NH_STRATEGIES when none may go on. */
static nh_strategy next_strategy(const nh_search *search)
{
    const bool at_limit = search->outcome.degree_reached == search->max_degree;
    if (!search->efforts[NH_BY_FORMS].closed && !at_limit)
        return NH_BY_FORMS;
    nh_strategy next = NH_STRATEGIES;
    double least = at_limit ? 2 * search->efforts[NH_BY_STAIRCASE].spent + LAST_CHANCE : HUGE_VAL;
    for (nh_strategy strategy = NH_BY_STAIRCASE; strategy < NH_STRATEGIES; strategy++) {
        const double turn = due(search, strategy);
        if (turn < least) {
            least = turn;
            next = strategy;
        }
    }
    return next;
}

static void close_from(nh_search *search, nh_strategy first, nh_strategy last)
{
    for (nh_strategy strategy = first; strategy <= last; strategy++)
        search->efforts[strategy].closed = true;
}

/* Closes the strategies that the data does not allow. */
static void open_strategies(nh_search *search, bool staircases_only)
{
    const bool whole = search->terms_degree == NH_ALL_TERMS;
    search->efforts[NH_BY_FORMS].closed = !nh_forms_may_be_regular(search);
    if (whole && nh_system_is_homogeneous(&search->local.system)) {
        close_from(search, NH_BY_HOMOGENIZING, NH_BY_HOMOGENIZING);
        close_from(search, NH_BY_INTERPOLATION, NH_BY_COMPONENT);
    }
    if (!nh_field_is_exact(search->field)) {
        close_from(search, NH_BY_MORA, NH_BY_MORA);
        close_from(search, NH_BY_LIFTING, NH_BY_LIFTING);
    }
    /* A tolerance is set for the ranks of dual spaces, and says nothing of other matrices. */
    if (search->field->kind == NH_FIELD_TOLERANT)
        close_from(search, NH_BY_SYZYGIES, NH_BY_COMPONENT);
    if (!search->germ)
        close_from(search, NH_BY_INTERPOLATION, NH_BY_CONTINUATION);
    else if (!nh_germ_is_polynomial(search->germ))
        close_from(search, NH_BY_HOMOGENIZING, NH_BY_COMPONENT);
    if (!search->germ || nh_germ_is_polynomial(search->germ) || !nh_field_is_exact(search->field))
        close_from(search, NH_BY_RELAXATION, NH_BY_RELAXATION);
    if (staircases_only)
        close_from(search, NH_BY_MORA, NH_BY_CONTINUATION);
    if (search->max_degree >= 0) {
        close_from(search, NH_BY_MORA, NH_BY_MORA);
        close_from(search, NH_BY_LIFTING, NH_BY_LIFTING);
    }
    if (search->max_degree == 0)
        close_from(search, NH_BY_FORMS, NH_BY_CONTINUATION);
}

static nh_status take_turn(nh_search *search, nh_strategy strategy);

/* Runs a step that can be given up, and tried again on a larger budget. */
static nh_status within_budget(nh_search *search, nh_status (*step)(nh_search *), double budget)
{
    nh_field *field = search->field;
    const slong limit = field->work + (slong)(budget / nh_unit_cost(field));
    field->work_limit = limit;
    const nh_status status = step(search);
    field->work_limit = 0;
    if (status == NH_EXHAUSTED) {
        field->status = NH_OK;
        field->work = limit;
    }
    return status;
}

static nh_status step_inner(nh_search *search, double budget)
{
    if (!search->inner) {
        NH_TRY(within_budget(search, nh_start_inner, budget));
        open_strategies(search->inner, false);
    }
    if (search->inner->outcome.stopped_by == NH_STOP_NONE) {
        const nh_strategy next = next_strategy(search->inner);
        search->efforts[NH_BY_COMPONENT].closed = next == NH_STRATEGIES;
        if (next != NH_STRATEGIES)
            NH_TRY(take_turn(search->inner, next));
    }
    return nh_compare_inner(search);
}

static nh_status step_relaxed(nh_search *search)
{
    bool *closed = &search->efforts[NH_BY_RELAXATION].closed;
    if (!search->relaxed) {
        const nh_germ *germ = &nh_germ_relaxation(search->germ)->germ;
        *closed = !germ->program;
        if (*closed)
            return NH_OK;
        NH_TRY(nh_start_relaxed(search, nh_first_terms_degree(germ)));
        open_strategies(search->relaxed, false);
    }
    if (!nh_theorem_is_proof(search->relaxed->outcome.stopped_by)) {
        const nh_strategy next = next_strategy(search->relaxed);
        *closed = next == NH_STRATEGIES;
        if (!*closed)
            NH_TRY(take_turn(search->relaxed, next));
    }
    return nh_compare_relaxed(search);
}

static nh_status step(nh_search *search, nh_strategy strategy, double budget)
{
    switch (strategy) {
    case NH_BY_FORMS:
        return nh_step_forms(search);
    case NH_BY_STAIRCASE:
        return nh_step_staircase(search);
    case NH_BY_HOMOGENIZING:
        return within_budget(search, nh_step_homogenized, budget);
    case NH_BY_MORA:
        return nh_step_mora(search);
    case NH_BY_SYZYGIES:
        NH_TRY(within_budget(search, nh_step_syzygies, budget));
        return search->steps_for_generators == search->syzygy_steps
                   ? nh_ask_theorems(search, NH_BY_STAIRCASE)
                   : NH_OK;
    case NH_BY_CRITERION:
        return within_budget(search, nh_step_criterion, budget);
    case NH_BY_INTERPOLATION:
        return nh_step_interpolation(search);
    case NH_BY_RELATIONS:
        return search->related ? nh_step_relations(search)
                               : within_budget(search, nh_start_related, budget);
    case NH_BY_COMPONENT:
        return step_inner(search, budget);
    case NH_BY_RELAXATION:
        return step_relaxed(search);
    case NH_BY_CONTINUATION:
        return nh_step_continuation(search, budget);
    case NH_BY_LIFTING:
        return nh_step_lifting(search);
    default:
        search->efforts[NH_BY_LIFTING].closed = true;
        return NH_OK;
    }
}

static nh_status take_turn(nh_search *search, nh_strategy strategy)
{
    nh_field *field = search->field;
    nh_effort *effort = &search->efforts[strategy];
    const slong before = field->work;
    /* Giving up a degree of the homogenized staircase loses the earlier ones too. */
    const double budget = strategy == NH_BY_HOMOGENIZING
                              ? FIRST_BUDGET + 2 * effort->expected + effort->spent
                              : fmax(effort->expected, FIRST_BUDGET + effort->spent / 2);
    nh_status status = needs_whole(strategy) ? nh_search_fetch_whole(search) : NH_OK;
    if (status == NH_OK)
        status = step(search, strategy, budget);
    const double cost = (double)(field->work - before + 1) * nh_unit_cost(field);
    effort->spent += cost;
    /* A degree of a staircase, or a doubling of series, is likely to grow as the last did. */
    const bool by_degrees =
        strategy == NH_BY_STAIRCASE || strategy == NH_BY_HOMOGENIZING || strategy == NH_BY_LIFTING;
    effort->expected = status == NH_EXHAUSTED ? BUDGET_GROWTH * budget
                       : by_degrees           ? cost * fmin(cost / (effort->last + 1), 4) / 2
                                              : 0;
    effort->last = cost;
    /* A strategy that is too large for its own limits leaves the others to go on. */
    if (status == NH_ELIMIT && strategy > NH_BY_STAIRCASE && nh_field_status(field) == NH_OK) {
        effort->closed = true;
        status = NH_OK;
    }
    return status == NH_EXHAUSTED ? NH_OK : status;
}

static double total_spent(const nh_search *search)
{
    double total = 0;
    for (int strategy = 0; strategy < NH_STRATEGIES; strategy++)
        total += search->efforts[strategy].spent;
    return total;
}

/* Notes where the staircase first stood past the last corner, which is what a check needs. */
static void note_check(nh_search *search)
{
    nh_route *route = &search->route;
    const slong degree = nh_ascent_degree(&search->local);
    const slong top = nh_monomials_top_degree(&search->outcome.corners);
    if (degree >= top && route->check.degree < FLINT_MIN(degree, top + 1)) {
        route->check = (nh_target){NH_BY_STAIRCASE, FLINT_MIN(degree, top + 1)};
        route->check_cost = search->efforts[NH_BY_STAIRCASE].spent;
    }
}

static nh_status run(nh_search *search, nh_search_limits limits)
{
    nh_env *env = search->field->env;
    const nh_outcome *outcome = &search->outcome;
    double last = HUGE_VAL;
    open_strategies(search, limits.staircases_only);
    search->seeks_component = limits.seeks_component;
    for (nh_strategy other = 0; other < NH_STRATEGIES && limits.seeks_component; other++)
        if (other != NH_BY_STAIRCASE && (other < NH_BY_INTERPOLATION || other > NH_BY_COMPONENT))
            close_from(search, other, other);
    while (!nh_theorem_is_proof(outcome->stopped_by)) {
        const double spent = total_spent(search);
        const bool believed = outcome->stopped_by != NH_STOP_NONE;
        last = believed ? fmin(last, spent + limits.proof_budget) : HUGE_VAL;
        const nh_strategy next = next_strategy(search);
        if (believed && (spent >= last || next == NH_STRATEGIES))
            return NH_OK;
        if (next == NH_STRATEGIES)
            return nh_fail(env, NH_ELIMIT,
                           "no stopping theorem applies up to the degree limit of %ld",
                           search->max_degree);
        if (limits.budget > 0 && spent > limits.budget)
            return nh_fail(env, NH_ELIMIT, "the search has had its share of the effort");
        NH_TRY(take_turn(search, next));
        NH_TRY(nh_env_check(env));
        note_check(search);
    }
    return NH_OK;
}

/* A short staircase is worth finishing after another strategy has won, so that the SVD can check
 * every corner. */
static nh_status plan_check(nh_search *search)
{
    nh_route *route = &search->route;
    const nh_strategy winner = route->target.strategy;
    if (winner <= NH_BY_STAIRCASE || (winner == NH_BY_HOMOGENIZING && route->syzygy_steps == 0)) {
        route->check = route->target;
        route->check_cost = search->efforts[winner].spent;
        return NH_OK;
    }
    const slong top = nh_monomials_top_degree(&search->outcome.corners);
    const slong last = search->max_degree < 0 ? top : FLINT_MIN(top, search->max_degree);
    const double allowed = search->efforts[NH_BY_STAIRCASE].spent + 0.5 * MILLISECOND;
    const nh_effort *effort = &search->efforts[NH_BY_STAIRCASE];
    while (route->check.degree < top && nh_ascent_degree(&search->local) < last &&
           effort->spent + effort->expected < allowed) {
        NH_TRY(take_turn(search, NH_BY_STAIRCASE));
        note_check(search);
    }
    if (route->check.degree < top)
        route->check.degree = -1;
    return NH_OK;
}

static nh_status complete_route(nh_search *search, double proof_budget)
{
    nh_route *route = &search->route;
    route->complete = search->outcome.stopped_by != NH_STOP_NONE;
    if (!route->complete && route->target.strategy != NH_BY_FORMS)
        route->target = (nh_target){NH_BY_STAIRCASE, search->outcome.degree_reached};
    if (!nh_theorem_is_proof(search->outcome.stopped_by))
        route->syzygy_steps = 0;
    NH_TRY(plan_check(search));
    if (route->target.strategy == NH_BY_RELAXATION) {
        NH_TRY(complete_route(search->relaxed, proof_budget));
        route->inner = NH_NEW(nh_route, 1);
        *route->inner = search->relaxed->route;
        search->relaxed->route = (nh_route){0};
    }
    if (route->target.strategy != NH_BY_COMPONENT || !nh_field_is_exact(search->field))
        return NH_OK;
    route->inner = NH_NEW(nh_route, 1);
    *route->inner = search->inner->route;
    route->inner->complete = true;
    nh_system_init(&route->component, search->germ->field, search->nvars);
    route->component_degree = search->component_degree;
    return nh_reconstruct_component(&route->component, &route->terms_only, &search->component,
                                    search->germ, search->component_degree, proof_budget);
}

/* Hands over the outcome: that of Mora's algorithm, if it is partial and that one saw further. */
static nh_status finish(nh_outcome *outcome, nh_search *search, nh_status status)
{
    nh_outcome *best = &search->outcome;
    if (best->stopped_by == NH_STOP_NONE && !best->top_holds &&
        search->symbolic.degree_reached > best->degree_reached) {
        search->symbolic.stopped_by = NH_STOP_NONE;
        best = &search->symbolic;
    }
    nh_outcome_swap(outcome, best);
    return outcome->stopped_by != NH_STOP_NONE && nh_status_is_partial(status) ? NH_OK : status;
}

nh_status nh_find_corners(nh_outcome *outcome, nh_route *route, const nh_germ *germ,
                          nh_field *field, nh_search_limits limits)
{
    nh_search search;
    nh_search_init(&search, germ, field, germ->nvars, limits.max_degree);
    nh_status status = nh_search_fetch(&search, nh_first_terms_degree(germ));
    if (status == NH_OK)
        status = run(&search, limits);
    search.route.lost = nh_field_status(field) != NH_OK ||
                        complete_route(&search, fmax(limits.proof_budget, limits.budget)) != NH_OK;
    *route = search.route;
    search.route = (nh_route){0};
    status = finish(outcome, &search, status);
    nh_search_clear(&search);
    return status;
}

nh_status nh_corners_of_system(nh_outcome *outcome, const nh_system *system, slong max_degree)
{
    nh_system copy;
    nh_system_init(&copy, system->ring.field, system->ring.nvars);
    nh_system_append_vanishing(&copy, system);
    nh_search search;
    nh_search_init(&search, NULL, system->ring.field, system->ring.nvars, max_degree);
    nh_search_adopt(&search, &copy);
    const nh_status status =
        finish(outcome, &search, run(&search, (nh_search_limits){.max_degree = max_degree}));
    nh_search_clear(&search);
    return status;
}
