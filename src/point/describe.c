#include "point/describe.h"

#include "point/roots.h"
#include "point/zero_germ.h"

enum { SHOWN_DIGITS = 17, KEY_BITS = 192, ENCLOSURE_DIGITS = 20, RIVAL_DEGREE = 12 };

#define KEY_BLURS 16.0 /* so that two copies of one blurred root have keys that meet */

static void describe_given(nh_located *located, const nh_location *location, bool approximate,
                           nh_status status)
{
    const nh_approximation *given = &location->found->given;
    located->given = !approximate && status == NH_OK && location->germ.point
                         ? nh_spell_exact_point(&location->germ)
                         : nh_spell_decimals(given->point, given->nvars,
                                             FLINT_MAX(given->digits, SHOWN_DIGITS), false);
    located->approximate = approximate;
    located->assumed = location->point->assumed;
    located->free_names =
        location->point->free_names ? nh_copy_string(location->point->free_names) : NULL;
    located->decimal = !nh_size_is_zero(given->coarsest);
    const char *coefficients = nh_model_coefficients(location->model)->reading;
    located->coefficients = coefficients[0] ? nh_copy_string(coefficients) : NULL;
}

/* In the user's own units. */
static nh_size distance(const nh_approximation *given, acb_srcptr balls)
{
    acb_ptr difference = _acb_vec_init(given->nvars);
    _acb_vec_sub(difference, balls, given->point, given->nvars, MAG_BITS);
    const nh_size size = nh_least_length(difference, given->nvars);
    _acb_vec_clear(difference, given->nvars);
    return size;
}

static void describe_enclosure(nh_located *located, const nh_enclosure *enclosure, slong nvars)
{
    located->enclosure.center =
        nh_spell_ball(&located->enclosure.radius, enclosure->balls, nvars, ENCLOSURE_DIGITS);
    located->enclosure.balls = _acb_vec_init(nvars);
    _acb_vec_set(located->enclosure.balls, enclosure->balls, nvars);
    located->reality = enclosure->reality;
}

static void describe_refined(nh_located *located, const nh_location *location, acb_srcptr balls)
{
    const nh_identification *found = location->found;
    const nh_zero *zero = &found->finding.zero;
    const slong n = found->chart.nvars;
    located->moved = distance(&found->given, balls);
    located->on_component = zero->codimension < n && !found->finding.structure.closed;
    if (!location->germ.point)
        nh_zero_balls(located->balls, zero, &found->chart, 1);
    located->refined = nh_spell_decimals(located->balls, n, SHOWN_DIGITS, false);
    if (location->germ.point)
        located->exact = nh_spell_exact_point(&location->germ);
    if (found->enclosure.proved)
        describe_enclosure(located, &found->enclosure, n);
    located->has_backward_error = found->chart.nparams > 0;
    located->backward_error = nh_zero_backward_error(zero, &found->chart);
}

static nh_reality reality_of(acb_srcptr balls, slong nvars)
{
    for (slong i = 0; i < nvars; i++)
        if (!arb_contains_zero(acb_imagref(balls + i)))
            return NH_NOT_REAL;
    return _acb_vec_is_real(balls, nvars) ? NH_REAL : NH_REALITY_UNKNOWN;
}

static nh_status describe_found(nh_located *located, nh_env *env, const nh_location *location)
{
    const nh_identification *found = location->found;
    const nh_zero *zero = nh_location_zero(location);
    const slong n = found->given.nvars;
    const bool refined = zero && zero->accuracy > 0;
    slong bits = KEY_BITS + found->given.bits;
    if (location->germ.field)
        bits += 2 * nh_germ_height(&location->germ);
    else if (refined)
        bits = zero->accuracy;
    acb_ptr balls = _acb_vec_init(n);
    const nh_status status = nh_location_enclose(balls, env, location, bits);
    if (status == NH_OK && (refined || !zero))
        nh_located_set_balls(located, balls);
    if (status == NH_OK && refined)
        describe_refined(located, location, balls);

    if (status == NH_OK && location->germ.point && located->reality == NH_REALITY_UNKNOWN)
        located->reality = reality_of(balls, n);
    if (!location->germ.point && found->enclosure.proved)
        _acb_vec_set(balls, found->enclosure.spelled, n);

    /* A simple root is refined for the coefficients as they are spelled, and so its copies meet. */
    const bool blurred =
        zero && !found->enclosure.proved && (!refined || zero->constraints.count > 0);
    if (blurred)
        nh_zero_balls(balls, zero, &found->chart, KEY_BLURS);
    if (status == NH_OK) {
        nh_text key = {0};
        nh_root_key_write(&key, balls, n, blurred, bits);
        located->root_key = nh_text_take(&key);
    }
    _acb_vec_clear(balls, n);
    return status;
}

/* Quietly, and to a bounded degree. A structure that is not complete by then is left out. */
static nh_status describe_structure(nh_structure *structure, nh_chart *chart, nh_zero *zero)
{
    const nh_options *options = chart->env->options;
    nh_env env;
    nh_env_init_child(&env, chart->env, chart->env->threads);
    env.callbacks.trace = NULL;
    nh_tolerance tolerance;
    nh_tolerance_init(&tolerance, NH_TOLERANCE_RELATIVE, chart->equations->family.coarsest);
    nh_germ germ;
    nh_zero_germ(&germ, chart, zero, chart->nparams > 0 ? &tolerance : NULL);
    nh_answer answer;
    const slong degree = 2 * FLINT_MAX(zero->decisions.degree, RIVAL_DEGREE);
    nh_status status =
        nh_solve_with(&answer, &env, &germ, (nh_settings){NH_METHOD_AUTO, options->check, degree});
    if (answer.outcome.stopped_by != NH_STOP_NONE)
        nh_structure_set(structure, &answer, options->tie, germ.names);
    if (status != NH_OK)
        status = nh_status_is_partial(status) ? nh_env_check(chart->env)
                                              : nh_fail(chart->env, status, "%s", env.message);
    nh_answer_clear(&answer);
    nh_germ_clear(&germ);
    nh_env_clear(&env);
    return status;
}

static nh_status describe_rivals(nh_located *located, nh_identification *found)
{
    nh_finding *finding = &found->finding;
    const slong n = found->chart.nvars,
                count = finding->rival_count > 0 ? finding->rival_count + 1 : 0;
    located->rivals = NH_NEW(nh_rival, count);
    located->digits_needed = found->digits_needed;
    nh_status status = NH_OK;
    for (slong k = 0; k < count && status == NH_OK; k++) {
        nh_zero *zero = k == 0 ? &finding->zero : finding->rivals + k - 1;
        nh_rival *rival = &located->rivals[located->rival_count++];
        acb_ptr balls = _acb_vec_init(n);
        nh_zero_balls(balls, zero, &found->chart, 1);
        rival->point =
            nh_spell_decimals(balls, n, FLINT_MAX(found->digits_needed, SHOWN_DIGITS), false);
        _acb_vec_clear(balls, n);
        status = describe_structure(&rival->structure, &found->chart, zero);
    }
    return status;
}

nh_status nh_describe_location(nh_located *located, nh_env *env, const nh_location *location,
                               bool approximate, nh_status status)
{
    describe_given(located, location, approximate, status);
    if (status == NH_OK)
        return describe_found(located, env, location);
    if (status == NH_UNDECIDED)
        NH_TRY(describe_rivals(located, location->found));
    return status;
}

void nh_location_finish(nh_located *located, const nh_location *location)
{
    const nh_tolerance *tolerance = location->tolerance;
    if (!tolerance)
        return;
    located->tolerance.absolute = tolerance->kind == NH_TOLERANCE_ABSOLUTE;
    located->tolerance.size = tolerance->size;
    located->tolerance.lowest = tolerance->lowest;
    located->tolerance.highest = tolerance->highest;
    located->tolerance.used = !nh_size_is_zero(located->tolerance.lowest) ||
                              nh_size_less(located->tolerance.highest, NH_SIZE_INFINITE);
}
