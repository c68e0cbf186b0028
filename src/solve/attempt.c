#include "solve/attempt.h"

#include <math.h>

#include "standard_basis/mora.h"
#include "stopping/classical.h"
#include "stopping/follow.h"
#include "stopping/on_series.h"
#include "stopping/search.h"

/* The budgets of --check auto, in operations of about a nanosecond: for finding a proof once there
 * is an answer, and for carrying it out in characteristic 0. */
#define PROOF_SEARCH_BUDGET 6e9
#define EXACT_BUDGET 1e11

void nh_attempt_init(nh_attempt *run, slong nvars)
{
    *run = (nh_attempt){.status = NH_RETRY};
    nh_outcome_init(&run->outcome, nvars);
}

void nh_attempt_clear(nh_attempt *run)
{
    nh_outcome_clear(&run->outcome);
    nh_spectra_free(run->spectra);
    nh_free(run->reason);
    nh_attempt_init(run, run->outcome.corners.nvars);
}

static nh_method_function *const methods[] = {
    [NH_METHOD_MACAULAY] = nh_macaulay,
    [NH_METHOD_MOURRAIN] = nh_mourrain,
    [NH_METHOD_HOMOGENIZE] = nh_homogenize,
    [NH_METHOD_SYLVESTER] = nh_sylvester,
    [NH_METHOD_SYLVESTER_MOURRAIN] = nh_sylvester_mourrain,
    [NH_METHOD_MORA] = nh_mora,
};

static nh_status apply_method(nh_outcome *outcome, nh_field *field, const nh_assignment *task)
{
    const nh_settings settings = task->settings;
    if (!nh_germ_is_polynomial(task->germ))
        return nh_method_on_series(outcome, methods[settings.method], task->germ, field,
                                   settings.max_degree);
    nh_system equations;
    nh_status status = nh_germ_terms(&equations, NULL, task->germ, field, NH_ALL_TERMS);
    if (status == NH_OK)
        status = methods[settings.method](outcome, &equations, settings.max_degree);
    nh_system_clear(&equations);
    return status;
}

static nh_status play_role(nh_outcome *outcome, nh_field *field, nh_assignment *task, nh_role role)
{
    const nh_settings settings = task->settings;
    if (settings.method > NH_METHOD_STAIRCASE)
        return apply_method(outcome, field, task);
    if (role == NH_CONFIRM)
        return nh_check_route(outcome, task->germ, field, &task->route);
    const bool exact = nh_field_is_exact(field), budgeted = settings.check == NH_CHECK_AUTO;
    if (role == NH_FOLLOW) {
        /* A proof has a budget only where there is an answer without it. */
        const double budget = exact && budgeted && task->route.complete ? EXACT_BUDGET : 0;
        return nh_follow_route(outcome, task->germ, field, &task->route, budget);
    }
    nh_search_limits limits = {.max_degree = settings.max_degree,
                               .staircases_only = settings.method == NH_METHOD_STAIRCASE,
                               .budget = task->budget};
    if (exact && nh_check_is_exact(settings.check) && task->budget == 0)
        limits.proof_budget = budgeted ? PROOF_SEARCH_BUDGET : HUGE_VAL;
    nh_route_clear(&task->route);
    return nh_find_corners(outcome, &task->route, task->germ, field, limits);
}

/* Clears the field. */
static void run_over(nh_attempt *run, nh_field *field, nh_assignment *task, nh_role role)
{
    nh_attempt_clear(run);
    run->status = play_role(&run->outcome, field, task, role);
    const nh_status measured = nh_outcome_measure(&run->outcome, field->env);
    if (run->status == NH_OK)
        run->status = measured;
    if (run->status == NH_EXHAUSTED)
        run->status = nh_fail(field->env, NH_ELIMIT, "the proof has spent its budget");
    if (run->status != NH_OK)
        run->reason = nh_copy_string(field->env->message);
    run->evidence.gap_bits = field->gap_bits;
    run->spectra = field->spectra;
    field->spectra = NULL;
    nh_field_clear(field);
}

void nh_attempt_exactly(nh_attempt *run, nh_env *env, nh_assignment *task)
{
    nh_field field;
    nh_field_init_exact(&field, env, task->germ->field->number_field);
    run_over(run, &field, task, NH_FOLLOW);
    run->evidence.level = NH_EVIDENCE_PROVED;
}

void nh_attempt_modulo_prime(nh_attempt *run, nh_env *env, nh_assignment *task, nh_role role,
                             uint64_t *seed)
{
    const bool follows = role == NH_FOLLOW && task->settings.method <= NH_METHOD_STAIRCASE;
    do {
        nh_field field;
        nh_field_init_modular(&field, env, task->germ->field, seed);
        run_over(run, &field, task, role);
    } while (run->status == NH_RETRY && !follows);
    run->evidence.level = NH_EVIDENCE_MODULAR;
}

void nh_attempt_numerically(nh_attempt *run, nh_env *env, nh_assignment *task, nh_role role,
                            nh_precision *precision)
{
    const bool follows = role == NH_FOLLOW && task->settings.method <= NH_METHOD_STAIRCASE;
    do {
        nh_field field;
        nh_precision_field(&field, precision, env, task->germ);
        run_over(run, &field, task, role);
        run->evidence.precision = precision->prec;
        run->evidence.doublings = precision->doublings;
        if (follows)
            return;
    } while (run->status == NH_RETRY &&
             nh_precision_double(precision, env, "a rank is unclear") == NH_OK);
    if (run->status == NH_RETRY)
        nh_attempt_cut(run, WORD_MAX, NH_UNDECIDED, env->message);
}

slong nh_attempt_reach(const nh_attempt *run)
{
    if (run->status == NH_OK)
        return run->outcome.stopped_by == NH_STOP_NONE ? run->outcome.degree_reached : WORD_MAX;
    return nh_status_is_partial(run->status) ? run->outcome.degree_reached : -1;
}

slong nh_attempts_agree_to(const nh_attempt *a, const nh_attempt *b)
{
    const slong reach = FLINT_MIN(nh_attempt_reach(a), nh_attempt_reach(b));
    return FLINT_MIN(reach, nh_corners_agree_to(&a->outcome.corners, &b->outcome.corners));
}

bool nh_attempts_conflict(const nh_attempt *a, const nh_attempt *b)
{
    return nh_attempts_agree_to(a, b) < FLINT_MIN(nh_attempt_reach(a), nh_attempt_reach(b));
}

void nh_attempts_swap(nh_attempt *a, nh_attempt *b)
{
    const nh_attempt held = *a;
    *a = *b;
    *b = held;
}

void nh_attempt_cut(nh_attempt *run, slong degree, nh_status status, const char *reason)
{
    nh_outcome_cut(&run->outcome, degree);
    char *copy = nh_copy_string(reason);
    nh_free(run->reason);
    run->reason = copy;
    run->status = status;
}

bool nh_attempt_allows_more(nh_env *env, const nh_attempt *run)
{
    return nh_attempt_reach(run) >= 0 && run->status != NH_ECANCELLED && nh_env_check(env) == NH_OK;
}
