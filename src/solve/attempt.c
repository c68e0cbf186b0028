#include "solve/attempt.h"

#include "standard_basis/mora.h"
#include "stopping/classical.h"

void nh_attempt_init(nh_attempt *run, slong nvars, nh_settings settings)
{
    *run = (nh_attempt){.settings = settings, .status = NH_RETRY};
    nh_outcome_init(&run->outcome, nvars);
}

void nh_attempt_clear(nh_attempt *run)
{
    nh_outcome_clear(&run->outcome);
    nh_spectra_free(run->spectra);
    nh_free(run->reason);
    nh_attempt_init(run, run->outcome.corners.nvars, run->settings);
}

static nh_status apply_method(nh_outcome *outcome, const nh_system *system, nh_settings settings,
                              const nh_itinerary *follow, nh_itinerary *note)
{
    static nh_method_function *const methods[] = {
        [NH_METHOD_MACAULAY] = nh_macaulay,
        [NH_METHOD_MOURRAIN] = nh_mourrain,
        [NH_METHOD_HOMOGENIZE] = nh_homogenize,
        [NH_METHOD_SYLVESTER] = nh_sylvester,
        [NH_METHOD_SYLVESTER_MOURRAIN] = nh_sylvester_mourrain,
        [NH_METHOD_MORA] = nh_mora,
    };
    nh_method_function *method = methods[settings.method];
    return method ? method(outcome, system, settings.max_degree)
                  : nh_climb_planned(outcome, system, settings.max_degree, follow, note);
}

/* Clears the field. */
static void run_over(nh_attempt *run, nh_field *field, const nh_germ *germ,
                     const nh_itinerary *follow, nh_itinerary *note)
{
    nh_attempt_clear(run);
    nh_system equations;
    run->status = nh_germ_terms(&equations, NULL, germ, field, NH_ALL_TERMS);
    if (run->status == NH_OK)
        run->status = apply_method(&run->outcome, &equations, run->settings, follow, note);
    if (run->status != NH_OK)
        run->reason = nh_copy_string(field->env->message);
    run->evidence.gap_bits = field->gap_bits;
    run->spectra = field->spectra;
    field->spectra = NULL;
    nh_system_clear(&equations);
    nh_field_clear(field);
}

void nh_attempt_exactly(nh_attempt *run, nh_env *env, const nh_germ *germ, const nh_itinerary *plan)
{
    nh_field field;
    nh_field_init_exact(&field, env, germ->field->number_field);
    run_over(run, &field, germ, plan, NULL);
    run->evidence.level = NH_EVIDENCE_PROVED;
}

void nh_attempt_modulo_prime(nh_attempt *run, nh_env *env, const nh_germ *germ, nh_itinerary *plan,
                             uint64_t *seed)
{
    const bool planned = plan->count > 0;
    do {
        nh_field field;
        nh_field_init_modular(&field, env, germ->field, seed);
        run_over(run, &field, germ, planned ? plan : NULL, planned ? NULL : plan);
    } while (run->status == NH_RETRY);
    run->evidence.level = NH_EVIDENCE_MODULAR;
}

void nh_attempt_numerically(nh_attempt *run, nh_env *env, const nh_germ *germ,
                            const nh_itinerary *plan, nh_precision *precision)
{
    do {
        nh_field field;
        nh_precision_field(&field, precision, env, germ);
        run_over(run, &field, germ, plan, NULL);
        run->evidence.precision = precision->prec;
        run->evidence.doublings = precision->doublings;
    } while (run->status == NH_RETRY &&
             nh_precision_double(precision, env, "a rank is unclear") == NH_OK);
    if (run->status == NH_RETRY) {
        run->status = NH_UNDECIDED;
        nh_free(run->reason);
        run->reason = nh_copy_string(env->message);
    }
}

slong nh_attempt_reach(const nh_attempt *run)
{
    if (run->status == NH_OK)
        return run->outcome.stopped_by == NH_STOP_NONE ? run->outcome.degree_reached : WORD_MAX;
    return nh_status_is_partial(run->status) ? run->outcome.degree_reached : -1;
}

/* At most `degree`, and below every corner of `a` that `b` lacks. */
static slong below_missing(slong degree, const nh_monomials *a, const nh_monomials *b)
{
    for (slong k = 0; k < a->count; k++)
        if (nh_monomials_find(b, nh_monomials_at(a, k)) < 0)
            degree = FLINT_MIN(degree, nh_monomial_degree(nh_monomials_at(a, k), a->nvars) - 1);
    return degree;
}

slong nh_attempts_agree_to(const nh_attempt *a, const nh_attempt *b)
{
    slong degree = FLINT_MIN(nh_attempt_reach(a), nh_attempt_reach(b));
    degree = below_missing(degree, &a->outcome.corners, &b->outcome.corners);
    return below_missing(degree, &b->outcome.corners, &a->outcome.corners);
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

bool nh_attempt_allows_more(nh_env *env, const nh_attempt *run)
{
    return nh_attempt_reach(run) >= 0 && run->status != NH_ECANCELLED && nh_env_check(env) == NH_OK;
}
