#include "solve/inquiry.h"

#include "base/parallel.h"

/* A modular run that takes longer marks a case that is worth a second thread. */
#define QUICK_SECONDS 0.0015
/* A guess that lasts this many times as long as the modular run has missed its end. */
#define GUESS_PATIENCE 200

/* One prime shows cheaply which stopping theorem will apply. As the only check, two must agree. */
static void scout(nh_inquiry *runs, nh_env *env)
{
    uint64_t seed = nh_germ_fingerprint(runs->germ);
    nh_attempt_modulo_prime(&runs->modular, env, runs->germ, &runs->plan, &seed);
    nh_attempt second;
    nh_attempt_init(&second, runs->germ->nvars, runs->settings);
    while (runs->settings.check == NH_CHECK_MODULAR &&
           nh_attempt_allows_more(env, &runs->modular)) {
        nh_attempt_modulo_prime(&second, env, runs->germ, &runs->plan, &seed);
        if (!nh_attempts_conflict(&runs->modular, &second))
            break;
        nh_attempts_swap(&runs->modular, &second);
    }
    nh_attempt_clear(&second);
}

static bool scouts_quickly(nh_inquiry *runs)
{
    nh_env hurried;
    nh_env_init_child(&hurried, runs->env, 1);
    hurried.deadline = FLINT_MIN(runs->env->deadline, nh_seconds() + QUICK_SECONDS);
    scout(runs, &hurried);
    nh_env_clear(&hurried);
    if (runs->modular.status == NH_OK)
        return true;
    nh_attempt_clear(&runs->modular);
    nh_itinerary_clear(&runs->plan);
    return false;
}

static void run_numerically(nh_inquiry *runs, nh_env *env)
{
    nh_attempt_numerically(&runs->numerical, env, runs->germ, &runs->plan, &runs->precision);
}

/* The modular and exact runs go on one side. On the other the floating-point run starts at once, on
 * the guess that the local staircase will win. If so, it is the very run that the plan would have
 * led to; if not, it is dropped. Each side may use every thread, so the slower ends with them all.
 */
typedef struct {
    nh_inquiry *runs;
    nh_env guessing;
    atomic_bool scouted;
    bool settled; /* the floating-point run is the one that counts */
} overlap;

static void run_exact_side(overlap *both, nh_env *env)
{
    nh_inquiry *runs = both->runs;
    const double start = nh_seconds();
    scout(runs, env);
    both->scouted = true;
    const double patience = nh_itinerary_is_local(&runs->plan) ? GUESS_PATIENCE : 0;
    both->guessing.deadline = FLINT_MIN(env->deadline, start + patience * (nh_seconds() - start));
    if (nh_attempt_allows_more(env, &runs->modular))
        nh_attempt_exactly(&runs->exact, env, runs->germ, &runs->plan);
}

static void settle_guess(overlap *both, nh_env *env)
{
    nh_inquiry *runs = both->runs;
    const nh_attempt *guess = &runs->numerical;
    both->settled = true;
    if (nh_itinerary_is_local(&runs->plan) && guess->evidence.doublings == 0 &&
        nh_attempts_agree_to(guess, &runs->modular) == WORD_MAX)
        return;
    nh_attempt_clear(&runs->numerical);
    if (nh_attempt_allows_more(env, &runs->modular))
        run_numerically(runs, env);
}

static void run_numerical_side(overlap *both, nh_env *env)
{
    nh_inquiry *runs = both->runs;
    nh_itinerary local = nh_itinerary_local(runs->germ->nvars);
    nh_precision precision = runs->precision;
    both->guessing.silent = true;
    if (!both->scouted)
        nh_attempt_numerically(&runs->numerical, &both->guessing, runs->germ, &local, &precision);
    nh_itinerary_clear(&local);
    nh_env_clear(&both->guessing);
    if (both->scouted)
        settle_guess(both, env);
}

static void run_side(void *context, slong index, int worker)
{
    (void)worker;
    overlap *both = context;
    nh_env env;
    nh_env_init_child(&env, both->runs->env, both->runs->env->threads);
    (index == 0 ? run_exact_side : run_numerical_side)(both, &env);
    nh_env_clear(&env);
}

static void run_side_by_side(nh_inquiry *runs)
{
    overlap both = {.runs = runs};
    nh_env_init_child(&both.guessing, runs->env, runs->env->threads);
    nh_parallel_for(runs->env, 2, run_side, &both);
    if (!both.settled)
        settle_guess(&both, runs->env);
}

void nh_inquiry_start(nh_inquiry *runs)
{
    nh_env *env = runs->env;
    const bool exact = runs->settings.check == NH_CHECK_EXACT;
    const bool planned = runs->settings.method <= NH_METHOD_STAIRCASE;
    if (exact && planned && env->threads > 1 && runs->settings.max_degree < 0) {
        if (!scouts_quickly(runs)) {
            run_side_by_side(runs);
            return;
        }
    } else if (planned || !exact) {
        scout(runs, env);
        if (!nh_attempt_allows_more(env, &runs->modular))
            return;
    }
    run_numerically(runs, env);
    if (exact && nh_attempt_allows_more(env, &runs->numerical))
        nh_attempt_exactly(&runs->exact, env, runs->germ, &runs->plan);
}
