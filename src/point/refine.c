/* The refine command: the point to as many digits as are asked for. */
#include "point/locate.h"

enum { USUAL_DIGITS = 50, SPARE_BITS = 32 };

/* The bits that the least accurate part of the point has, not counting parts that may be 0. */
static slong least_accuracy(acb_srcptr balls, slong count)
{
    slong least = WORD_MAX;
    for (slong k = 0; k < 2 * count; k++) {
        arb_srcptr part = k % 2 ? acb_imagref(balls + k / 2) : acb_realref(balls + k / 2);
        if (!arb_contains_zero(part))
            least = FLINT_MIN(least, arb_rel_accuracy_bits(part));
    }
    return least;
}

/* A small part needs more bits than the rest for the same digits. */
static nh_status enclose_digits(acb_ptr balls, nh_env *env, const nh_location *location,
                                slong wanted)
{
    const slong bits = FLINT_MAX(wanted + SPARE_BITS, location->found->given.bits / 2);
    NH_TRY(nh_location_enclose(balls, env, location, bits));
    const slong least = least_accuracy(balls, location->germ.nvars);
    return least >= wanted
               ? NH_OK
               : nh_location_enclose(balls, env, location, bits + SPARE_BITS + wanted - least);
}

nh_status nh_refine(nh_located *located, nh_env *env, const nh_location *location)
{
    const nh_zero *zero = nh_location_zero(location);
    const slong n = location->germ.nvars, asked = env->options->digits;
    slong digits = asked > 0 ? asked : USUAL_DIGITS;
    if (zero && zero->accuracy == 0)
        return nh_fail(env, NH_UNDECIDED,
                       "no one zero lies within the tolerance of the point: leave out --tol to "
                       "see what is there");
    NH_TRY(nh_env_reserve(env, 1e3 * (double)digits * (double)n, "refining to so many digits"));

    acb_ptr balls = _acb_vec_init(n);
    const slong wanted = digits * 10 / 3 + 4;
    nh_status status = enclose_digits(balls, env, location, wanted);
    if (zero && !location->germ.point)
        nh_zero_balls(balls, zero, &location->found->chart, 1);
    const slong right = least_accuracy(balls, n);
    if (right < wanted)
        digits = FLINT_MAX((right - 1) * 3 / 10, 1);
    if (status == NH_OK) {
        located->digits = digits;
        located->to_digits = nh_spell_decimals(balls, n, digits, true);
        nh_located_set_balls(located, balls);
        if (location->germ.point)
            nh_strings_replace(&located->exact, nh_spell_exact_point(&location->germ));
        if (digits < asked)
            status = nh_fail(env, NH_UNDECIDED,
                             "the rounded coefficients fix only %ld digits of the point; with "
                             "--exact they are taken as they are spelled",
                             digits);
    }
    _acb_vec_clear(balls, n);
    return status;
}
