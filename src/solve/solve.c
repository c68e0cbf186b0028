/* Which runs are made, and what may be said on their strength. */
#include "solve/solve.h"

#include "dual/cofactors.h"
#include "solve/inquiry.h"

/* Below this degree the homogenized run is short, with a common factor or without. */
#define LEAST_DEGREE_TO_FACTOR 5

/* Keeps only what is known up to `degree`, as a partial result. */
static void cut_back(nh_attempt *run, slong degree, nh_status status, const char *reason)
{
    nh_outcome *outcome = &run->outcome;
    nh_monomials all = outcome->corners;
    degree = FLINT_MAX(FLINT_MIN(degree, outcome->degree_reached), 0);
    nh_outcome_init(outcome, all.nvars);
    outcome->degree_reached = degree;
    for (slong k = 0; k < all.count; k++)
        if (nh_monomial_degree(nh_monomials_at(&all, k), all.nvars) <= degree)
            nh_monomials_add(&outcome->corners, nh_monomials_at(&all, k));
    nh_monomials_clear(&all);
    char *copy = nh_copy_string(reason);
    nh_free(run->reason);
    run->reason = copy;
    run->status = status;
}

/* With nothing else to compare with, a run at twice the precision must find the same. */
static void confirm_numerically(nh_inquiry *runs)
{
    nh_attempt *run = &runs->numerical, finer;
    nh_attempt_init(&finer, runs->germ->nvars, runs->settings);
    while (nh_attempt_allows_more(runs->env, run) && run->status != NH_UNDECIDED) {
        if (nh_precision_double(&runs->precision, runs->env, "the ranks are not yet confirmed") !=
            NH_OK) {
            /* Alone, a run must at least see a product of two coefficients whole. */
            if (runs->precision.prec < 2 * nh_germ_height(runs->germ) + NH_MARGIN_BITS)
                cut_back(run, 0, NH_UNDECIDED, runs->env->message);
            break;
        }
        nh_attempt_numerically(&finer, runs->env, runs->germ, NULL, &runs->precision);
        if (!nh_attempts_conflict(run, &finer)) {
            if (nh_attempt_reach(&finer) < nh_attempt_reach(run))
                run->evidence.caveat = "the run at twice the precision was cut short";
            break;
        }
        nh_attempts_swap(run, &finer);
        nh_attempt_clear(&finer);
    }
    nh_attempt_clear(&finer);
}

static nh_attempt *solve_numerically(nh_inquiry *runs)
{
    nh_attempt *run = &runs->numerical;
    nh_attempt_numerically(run, runs->env, runs->germ, NULL, &runs->precision);
    if (!runs->germ->init_field)
        confirm_numerically(runs);
    return run;
}

/* The numerical side is never told the answer, only that it must try harder. */
static void double_until_agreed(nh_inquiry *runs, const nh_attempt *reference)
{
    const char *why = reference == &runs->exact ? "the SVD and exact arithmetic disagree"
                                                : "the SVD and modular arithmetic disagree";
    nh_attempt *run = &runs->numerical;
    while (nh_attempts_conflict(run, reference)) {
        nh_status status = nh_env_check(runs->env);
        if (status == NH_OK)
            status = nh_precision_double(&runs->precision, runs->env, why);
        if (status == NH_OK)
            nh_attempt_numerically(run, runs->env, runs->germ, &runs->plan, &runs->precision);
        else
            cut_back(run, nh_attempts_agree_to(run, reference), status, runs->env->message);
    }
}

static nh_attempt *solve_and_check(nh_inquiry *runs)
{
    nh_attempt *numerical = &runs->numerical, *exact = &runs->exact, *modular = &runs->modular;
    nh_inquiry_start(runs);
    if (nh_attempts_conflict(modular, exact))
        nh_attempt_clear(modular); /* the prime was unlucky */
    nh_attempt *reference = nh_attempt_reach(exact) >= nh_attempt_reach(modular) ? exact : modular;
    double_until_agreed(runs, reference);

    if (nh_attempt_reach(numerical) > nh_attempt_reach(reference) ||
        nh_attempt_reach(reference) < 0) {
        numerical->evidence.caveat = "the cross-check was cut short";
        return numerical;
    }
    if (nh_attempt_reach(numerical) == nh_attempt_reach(reference)) {
        numerical->evidence.level = reference->evidence.level;
        if (reference == modular && runs->settings.check == NH_CHECK_EXACT)
            numerical->evidence.caveat = "the exact check was cut short";
        return numerical;
    }
    reference->evidence.caveat = numerical->status == NH_UNDECIDED
                                     ? "the SVD had not agreed at the most precision allowed"
                                     : "the floating-point run was cut short";
    /* A proof stands alone; primes do not. */
    if (reference == modular && modular->status == NH_OK) {
        const bool ran = numerical->reason != NULL;
        cut_back(modular, WORD_MAX, ran ? numerical->status : NH_ELIMIT,
                 ran ? numerical->reason : runs->env->message);
    }
    return reference;
}

static nh_attempt *solve_symbolically(nh_inquiry *runs)
{
    if (runs->germ->field)
        nh_attempt_exactly(&runs->exact, runs->env, runs->germ, NULL);
    else
        cut_back(&runs->exact, 0, NH_EINPUT,
                 "the method mora needs exact coefficients and a point that is exact, or that can "
                 "be recognised; choose a numerical method");
    return &runs->exact;
}

static nh_status solve_whole(nh_answer *answer, nh_env *env, const nh_germ *germ,
                             nh_settings settings)
{
    nh_inquiry runs = {.env = env,
                       .germ = germ,
                       .settings = settings,
                       .precision = nh_precision_start(env, germ, 0)};
    nh_attempt_init(&runs.modular, germ->nvars, settings);
    nh_attempt_init(&runs.numerical, germ->nvars, settings);
    nh_attempt_init(&runs.exact, germ->nvars, settings);
    nh_attempt *best = NULL;
    env->names = germ->names;
    if (settings.method == NH_METHOD_MORA)
        best = solve_symbolically(&runs);
    else if (germ->field && settings.check != NH_CHECK_NONE)
        best = solve_and_check(&runs);
    else
        best = solve_numerically(&runs);
    env->names = NULL;

    *answer =
        (nh_answer){.outcome = best->outcome, .evidence = best->evidence, .spectra = best->spectra};
    nh_outcome_init(&best->outcome, germ->nvars);
    best->spectra = NULL;
    nh_hilbert_init(&answer->series);
    nh_hilbert_of_ideal(&answer->series, &answer->outcome.corners);
    const nh_status status =
        best->status == NH_OK ? NH_OK : nh_fail(env, best->status, "%s", best->reason);
    nh_attempt_clear(&runs.modular);
    nh_attempt_clear(&runs.numerical);
    nh_attempt_clear(&runs.exact);
    nh_itinerary_clear(&runs.plan);
    return status;
}

/* A common factor defeats the local stopping theorems, and can send the homogenized run to a very
 * high degree. Dividing by it is exact work, so it is left out where that was declined. */
static bool may_factor(nh_settings settings, const nh_germ *germ)
{
    if (!germ->field || settings.method != NH_METHOD_AUTO || settings.check != NH_CHECK_EXACT ||
        settings.max_degree >= 0)
        return false;
    return nh_germ_degree(germ, -1) >= LEAST_DEGREE_TO_FACTOR;
}

typedef struct {
    nh_answer *answer;
    nh_env *env;
    const nh_germ *germ;
    const nh_system *equations;
    nh_settings settings;
} request;

static nh_status solve_cofactors(nh_system *basis, nh_outcome *outcome, const nh_system *system,
                                 slong max_degree, void *context)
{
    (void)basis;
    request *asked = context;
    asked->settings.max_degree = max_degree;
    nh_outcome_clear(outcome);
    if (system == asked->equations)
        return solve_whole(asked->answer, asked->env, asked->germ, asked->settings);
    nh_germ cofactors;
    nh_germ_from_system(&cofactors, asked->env, system, NULL, asked->germ->names);
    const nh_status status = solve_whole(asked->answer, asked->env, &cofactors, asked->settings);
    nh_germ_clear(&cofactors);
    return status;
}

nh_status nh_solve_with(nh_answer *answer, nh_env *env, const nh_germ *germ, nh_settings settings)
{
    const nh_system *equations = NULL;
    if (!may_factor(settings, germ) || nh_germ_whole(&equations, NULL, germ) != NH_OK)
        return solve_whole(answer, env, germ, settings);
    nh_outcome_init(&answer->outcome, germ->nvars);
    slong order = 0;
    const nh_status status =
        nh_on_cofactors(NULL, &answer->outcome, &order, equations, settings.max_degree,
                        solve_cofactors, &(request){answer, env, germ, equations, settings});
    nh_hilbert_of_ideal(&answer->series, &answer->outcome.corners);
    if (order > 0 && answer->outcome.stopped_by != NH_STOP_NONE)
        answer->outcome.stopped_by = NH_STOP_COMMON_FACTOR;
    return status;
}

nh_status nh_solve(nh_answer *answer, nh_env *env, const nh_germ *germ)
{
    const nh_options *options = env->options;
    return nh_solve_with(answer, env, germ,
                         (nh_settings){options->method, options->check, options->max_degree});
}

void nh_answer_clear(nh_answer *answer)
{
    nh_outcome_clear(&answer->outcome);
    nh_hilbert_clear(&answer->series);
    nh_spectra_free(answer->spectra);
    answer->spectra = NULL;
}
