/* The refine command: the point to as many digits as are asked for. */
#include <math.h>

#include "point/site.h"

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
static nh_status enclose_digits(acb_ptr balls, const nh_location *location, slong wanted)
{
    const slong bits = FLINT_MAX(wanted + SPARE_BITS, location->site->guess.bits / 2);
    NH_TRY(nh_location_enclose(balls, location, bits));
    const slong least = least_accuracy(balls, location->germ.nvars);
    return least >= wanted
               ? NH_OK
               : nh_location_enclose(balls, location, bits + SPARE_BITS + wanted - least);
}

static void report_digits(nh_report *report, acb_srcptr balls, slong nvars, slong digits)
{
    nh_json *keys = report->keys;
    nh_json_set(keys, "given_point", nh_json_copy(nh_json_get(keys, "point")));
    const nh_json *refined =
        nh_json_set(keys, "refined_point", nh_decimals_to_json(balls, nvars, digits, true));
    nh_json_set(keys, "point", nh_json_copy(refined));
    nh_json_set(keys, "digits", nh_json_int(digits));
    nh_text label = {0};
    nh_text_printf(&label, "to %ld digits", digits);
    nh_report_point_row(report, label.data, refined, "");
    nh_text_clear(&label);
}

nh_status nh_job_refine(nh_report *report, nh_env *env, const nh_location *location)
{
    const struct nh_site *site = location->site;
    const nh_root *root = site->finding.roots;
    const slong n = location->germ.nvars, asked = env->options->digits;
    slong digits = asked > 0 ? asked : USUAL_DIGITS;
    if (root && root->accuracy == 0)
        return nh_fail(env, NH_UNDECIDED,
                       "no one zero lies within the tolerance of the point: leave out --tol to "
                       "see what is there");
    NH_TRY(nh_env_reserve(env, 1e3 * (double)digits * (double)n, "refining to so many digits"));

    acb_ptr balls = _acb_vec_init(n);
    const slong wanted = digits * 10 / 3 + 4;
    nh_status status = enclose_digits(balls, location, wanted);
    for (slong i = 0; root && i < n; i++)
        nh_widen(balls + i, nh_root_blur(root) + (double)site->chart.units[i]);
    const slong right = least_accuracy(balls, n);
    if (right < wanted)
        digits = FLINT_MAX((right - 1) * 3 / 10, 1);
    if (status == NH_OK) {
        report_digits(report, balls, n, digits);
        nh_json_set(report->keys, "evidence",
                    nh_json_string(location->germ.field ? "proved" : "numerical"));
        if (location->germ.field)
            nh_json_set(report->keys, "exact_point", nh_exact_point_to_json(&location->germ));
        if (digits < asked)
            status = nh_fail(env, NH_UNDECIDED,
                             "the rounded coefficients fix only %ld digits of the point; with "
                             "--exact they are taken as they are spelled",
                             digits);
    }
    _acb_vec_clear(balls, n);
    return status;
}
