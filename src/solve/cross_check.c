#include "solve/cross_check.h"

#include "base/parallel.h"
#include "solve/attempt.h"

/* Costs modulo a prime, in operations of about a nanosecond; floating point takes some twenty times
 * as long. Beside exact arithmetic it is only a second opinion, so it must stay in proportion. */
#define SLIGHT_COST 1e6
#define MODEST_COST 1e8
#define COST_ON_REQUEST 2e9

/* Two primes that both mislead are all but impossible, so after these something else is wrong. */
#define MOST_SEARCHES 4

typedef struct {
    nh_env *env;
    nh_assignment task;
    nh_precision precision;
    uint64_t seed;
    nh_attempt modular, numerical;
    nh_attempt second; /* exact, or modulo another prime */
} runs;

static bool searches(const runs *all)
{
    return all->task.settings.method <= NH_METHOD_STAIRCASE;
}

/* With nothing else to compare with, a run at twice the precision must find the same. */
static void confirm_numerically(runs *all)
{
    nh_attempt *run = &all->numerical, *finer = &all->second;
    while (nh_attempt_allows_more(all->env, run) && run->status != NH_UNDECIDED) {
        if (nh_precision_double(&all->precision, all->env, "the ranks are not yet confirmed") !=
            NH_OK) {
            /* Alone, a run must at least see a product of two coefficients whole. */
            if (all->precision.prec < 2 * nh_germ_height(all->task.germ) + NH_MARGIN_BITS)
                nh_attempt_cut(run, 0, NH_UNDECIDED, all->env->message);
            return;
        }
        nh_attempt_numerically(finer, all->env, &all->task, NH_FOLLOW, &all->precision);
        if (searches(all) && (finer->status == NH_RETRY || nh_attempts_conflict(run, finer)))
            nh_attempt_numerically(finer, all->env, &all->task, NH_SEARCH, &all->precision);
        if (!nh_attempts_conflict(run, finer)) {
            if (finer->status != NH_OK && nh_attempt_reach(finer) < nh_attempt_reach(run))
                run->evidence.caveat = "the run at twice the precision was cut short";
            return;
        }
        nh_attempts_swap(run, finer);
    }
}

static nh_attempt *solve_numerically(runs *all)
{
    nh_attempt_numerically(&all->numerical, all->env, &all->task, NH_SEARCH, &all->precision);
    if (!all->task.germ->init_field)
        confirm_numerically(all);
    return &all->numerical;
}

static bool wants_floating_point(const runs *all)
{
    const nh_route *route = &all->task.route;
    if (!searches(all))
        return true;
    const bool requested =
        all->task.settings.check == NH_CHECK_EXACT || all->env->options->prec_given;
    const double most = requested                                      ? COST_ON_REQUEST
                        : route->target.strategy <= NH_BY_HOMOGENIZING ? MODEST_COST
                                                                       : SLIGHT_COST;
    return route->check.degree >= 0 && route->check_cost <= most;
}

static void run_second(runs *all, nh_env *env)
{
    const nh_theorem theorem = all->modular.outcome.stopped_by;
    if (all->task.settings.check == NH_CHECK_MODULAR)
        nh_attempt_modulo_prime(&all->second, env, &all->task, NH_FOLLOW, &all->seed);
    else if (theorem == NH_STOP_NONE || nh_theorem_is_proof(theorem))
        nh_attempt_exactly(&all->second, env, &all->task);
}

static void run_floating_point(runs *all, nh_env *env)
{
    nh_attempt_numerically(&all->numerical, env, &all->task, NH_CONFIRM, &all->precision);
}

/* Each side may use every thread, so the slower ends with them all. */
static void run_side(void *context, slong index, int worker)
{
    (void)worker;
    runs *all = context;
    nh_env env;
    nh_env_init_child(&env, all->env, all->env->threads);
    (index == 0 ? run_second : run_floating_point)(all, &env);
    nh_env_clear(&env);
}

static void run_checks(runs *all)
{
    const bool floating = wants_floating_point(all);
    if (floating && searches(all) && all->task.route.check_cost > SLIGHT_COST / 4) {
        nh_parallel_for(all->env, 2, run_side, all);
        return;
    }
    if (floating)
        run_floating_point(all, all->env);
    if (!floating || nh_attempt_allows_more(all->env, &all->numerical))
        run_second(all, all->env);
}

/* One prime shows cheaply which route will do. If the checks refute it, the prime was unlucky. */
static void search_and_check(runs *all)
{
    const bool by_primes = all->task.settings.check == NH_CHECK_MODULAR;
    for (int tried = 0; tried < MOST_SEARCHES; tried++) {
        nh_attempt_clear(&all->second);
        if (searches(all) || by_primes) {
            nh_attempt_modulo_prime(&all->modular, all->env, &all->task, NH_SEARCH, &all->seed);
            if (!nh_attempt_allows_more(all->env, &all->modular) || all->task.route.lost)
                return;
        }
        run_checks(all);
        const bool refuted = all->second.status == NH_RETRY && all->second.reason;
        if (!refuted && !nh_attempts_conflict(&all->modular, &all->second))
            return;
    }
    nh_attempt_cut(&all->modular, 0, NH_UNDECIDED, "runs modulo several primes do not agree");
    nh_attempt_clear(&all->second);
}

/* The numerical side is never told the answer, only that it must try harder. */
static void double_until_agreed(runs *all, const nh_attempt *reference)
{
    const char *why = reference->evidence.level == NH_EVIDENCE_PROVED
                          ? "the SVD and exact arithmetic disagree"
                          : "the SVD and modular arithmetic disagree";
    nh_attempt *run = &all->numerical;
    while (nh_attempts_conflict(run, reference)) {
        nh_status status = nh_env_check(all->env);
        if (status == NH_OK)
            status = nh_precision_double(&all->precision, all->env, why);
        if (status == NH_OK)
            run_floating_point(all, all->env);
        else
            nh_attempt_cut(run, nh_attempts_agree_to(run, reference), status, all->env->message);
    }
}

/* The strongest exact or modular run among those that reach furthest. */
static nh_attempt *choose_reference(runs *all)
{
    nh_attempt *modular = &all->modular, *second = &all->second;
    const nh_theorem theorem = modular->outcome.stopped_by;
    const bool exact = nh_check_is_exact(all->task.settings.check);
    if (modular->outcome.top_holds && !nh_theorem_is_proof(theorem) && theorem != NH_STOP_LIFTING) {
        modular->evidence.level = NH_EVIDENCE_NUMERICAL;
    } else if (nh_attempt_reach(second) >= nh_attempt_reach(modular)) {
        /* A route to the degree limit ends there with no complaint of its own. */
        if (second->status == NH_OK && second->outcome.stopped_by == NH_STOP_NONE)
            nh_attempt_cut(second, WORD_MAX, modular->status, modular->reason);
        return second;
    }
    if (theorem != NH_STOP_NONE && !nh_theorem_is_proof(theorem))
        modular->evidence.caveat =
            exact ? "no proof was found; --check exact looks for one without a budget" : NULL;
    else if (nh_attempt_reach(second) < nh_attempt_reach(modular))
        modular->evidence.caveat =
            exact ? "the exact check was cut short" : "the second prime was cut short";
    return modular;
}

static nh_attempt *solve_and_check(runs *all)
{
    all->seed = nh_germ_fingerprint(all->task.germ);
    search_and_check(all);
    nh_attempt *reference = choose_reference(all), *numerical = &all->numerical;
    double_until_agreed(all, reference);
    if (nh_attempt_reach(numerical) > nh_attempt_reach(reference) &&
        (!searches(all) || nh_attempt_reach(reference) < 0)) {
        numerical->evidence.caveat = "the cross-check was cut short";
        return numerical;
    }
    const bool ran = numerical->status == NH_OK || numerical->reason;
    if (numerical->status == NH_OK || nh_attempt_reach(numerical) >= nh_attempt_reach(reference)) {
        const nh_evidence own = reference->evidence;
        reference->evidence = numerical->evidence;
        reference->evidence.level = own.level;
        reference->evidence.caveat = own.caveat;
        reference->spectra = numerical->spectra;
        numerical->spectra = NULL;
    } else if (numerical->status == NH_UNDECIDED) {
        reference->evidence.caveat = "the SVD had not agreed at the most precision allowed";
        /* A proof stands against that; primes do not. */
        if (reference->evidence.level != NH_EVIDENCE_PROVED && reference->status == NH_OK)
            nh_attempt_cut(reference, WORD_MAX, NH_UNDECIDED, numerical->reason);
    } else if (ran && !reference->evidence.caveat) {
        reference->evidence.caveat = "the floating-point run was cut short";
    }
    return reference;
}

static nh_attempt *solve_symbolically(runs *all)
{
    if (all->task.germ->field)
        nh_attempt_exactly(&all->second, all->env, &all->task);
    else
        nh_attempt_cut(
            &all->second, 0, NH_EINPUT,
            "the method mora needs exact coefficients and a point that is exact, or that "
            "can be recognised; choose a numerical method");
    return &all->second;
}

/* What continuation showed is no better than its own gap. */
static nh_evidence with_path(nh_evidence evidence, const nh_outcome *outcome)
{
    if (!outcome->top_holds || evidence.level != NH_EVIDENCE_NUMERICAL ||
        nh_theorem_is_proof(outcome->stopped_by))
        return evidence;
    return nh_evidence_join(evidence, (nh_evidence){.precision = outcome->path_precision,
                                                    .gap_bits = outcome->path_gap_bits,
                                                    .by_path = true});
}

nh_status nh_cross_check(nh_answer *answer, nh_env *env, const nh_germ *germ, nh_settings settings,
                         double budget)
{
    runs all = {.env = env,
                .task = {.germ = germ, .settings = settings, .budget = budget},
                .precision = nh_precision_start(env, germ, 0)};
    nh_attempt_init(&all.modular, germ->nvars);
    nh_attempt_init(&all.numerical, germ->nvars);
    nh_attempt_init(&all.second, germ->nvars);
    env->names = germ->names;
    nh_attempt *best = settings.method == NH_METHOD_MORA                ? solve_symbolically(&all)
                       : germ->field && settings.check != NH_CHECK_NONE ? solve_and_check(&all)
                                                                        : solve_numerically(&all);
    env->names = NULL;

    nh_outcome_swap(&answer->outcome, &best->outcome);
    answer->evidence = with_path(best->evidence, &answer->outcome);
    answer->spectra = best->spectra;
    best->spectra = NULL;
    nh_answer_measure(answer, nh_germ_count(germ));
    const nh_status status =
        best->status == NH_OK ? NH_OK : nh_fail(env, best->status, "%s", best->reason);
    nh_attempt_clear(&all.modular);
    nh_attempt_clear(&all.numerical);
    nh_attempt_clear(&all.second);
    nh_route_clear(&all.task.route);
    return status;
}
