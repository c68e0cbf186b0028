/* What a result says of the point, once it is located. */
#include <math.h>

#include "point/root_germ.h"
#include "point/roots.h"
#include "point/site.h"

enum { SHOWN_DIGITS = 17, KEY_BITS = 192 };

/* Of the wobble, for two copies of one blurred root to have keys that meet. */
#define KEY_PAST_BLUR 4.0

static void describe_given(nh_located *located, const nh_location *location, bool approximate,
                           nh_status status)
{
    const struct nh_site *site = location->site;
    const nh_guess *guess = &site->guess;
    located->given = !approximate && status == NH_OK && location->germ.point
                         ? nh_spell_exact_point(&location->germ)
                         : nh_spell_decimals(guess->point, guess->nvars,
                                             FLINT_MAX(guess->digits, SHOWN_DIGITS), false);
    located->approximate = approximate;
    located->assumed = site->point->assumed;
    located->decimal = guess->coarsest > -INFINITY;
    const char *coefficients = nh_model_coefficients(site->chart.model)->reading;
    located->coefficients = coefficients[0] ? nh_copy_string(coefficients) : NULL;
}

static void widen_by_blur(acb_ptr balls, const nh_chart *chart, const nh_root *root, double past)
{
    for (slong i = 0; i < chart->nvars; i++)
        nh_widen(balls + i, nh_root_blur(root) + past + (double)chart->units[i]);
}

/* In the user's own units. */
static double distance(const nh_guess *guess, acb_srcptr balls)
{
    acb_ptr difference = _acb_vec_init(guess->nvars);
    for (slong i = 0; i < guess->nvars; i++)
        acb_sub(difference + i, balls + i, guess->point + i, MAG_BITS);
    const double size = nh_size_below(difference, guess->nvars);
    _acb_vec_clear(difference, guess->nvars);
    return size;
}

static void describe_refined(nh_located *located, const nh_location *location, acb_srcptr balls)
{
    const struct nh_site *site = location->site;
    const nh_root *root = site->finding.roots;
    located->moved = distance(&site->guess, balls);
    located->on_component = root->codimension < root->nvars;
    widen_by_blur(located->balls, &site->chart, root, 0);
    located->refined = nh_spell_decimals(located->balls, root->nvars, SHOWN_DIGITS, false);
    if (location->germ.point)
        located->exact = nh_spell_exact_point(&location->germ);
}

static nh_status describe_found(nh_located *located, const nh_location *location)
{
    const struct nh_site *site = location->site;
    const nh_root *root = site->finding.roots;
    const slong n = site->chart.nvars;
    const bool refined = root && root->accuracy > 0;
    slong bits = KEY_BITS + site->guess.bits;
    if (location->germ.field)
        bits += 2 * nh_germ_height(&location->germ);
    else if (refined)
        bits = nh_root_known_bits(root);
    acb_ptr balls = _acb_vec_init(n);
    const nh_status status = nh_location_enclose(balls, location, bits);
    if (status == NH_OK && (refined || !root))
        nh_located_set_balls(located, balls);
    if (status == NH_OK && refined)
        describe_refined(located, location, balls);

    /* A simple root is refined for the coefficients as they are spelled, and so its copies meet. */
    const bool blurred = root && (!refined || (root->noises > 0 && root->plan.degree > 0));
    if (blurred && refined)
        widen_by_blur(balls, &site->chart, root, KEY_PAST_BLUR);
    if (status == NH_OK) {
        nh_text key = {0};
        nh_root_key_write(&key, balls, n, blurred);
        located->root_key = nh_text_take(&key);
    }
    _acb_vec_clear(balls, n);
    return status;
}

static nh_status describe_rivals(nh_located *located, struct nh_site *site)
{
    nh_finding *finding = &site->finding;
    const slong n = site->chart.nvars;
    located->rivals = NH_NEW(nh_rival, finding->count);
    located->digits_needed = finding->digits_needed;
    acb_ptr balls = _acb_vec_init(n);
    nh_status status = NH_OK;
    for (slong k = 0; k < finding->count && status == NH_OK; k++) {
        nh_root *root = &finding->roots[k];
        status = nh_root_enclose(balls, root, &site->chart, nh_root_known_bits(root));
        widen_by_blur(balls, &site->chart, root, 0);
        nh_rival *rival = &located->rivals[located->rival_count++];
        rival->point =
            nh_spell_decimals(balls, n, FLINT_MAX(finding->digits_needed, SHOWN_DIGITS), false);
        nh_answer answer;
        if (status != NH_OK)
            break;
        status = nh_root_structure(&answer, &site->chart, root);
        if (answer.outcome.stopped_by != NH_STOP_NONE)
            nh_structure_set(&rival->structure, &answer, site->chart.env->options->tie,
                             nh_model_names(site->chart.model));
        nh_answer_clear(&answer);
    }
    _acb_vec_clear(balls, n);
    return status;
}

nh_status nh_describe_location(nh_located *located, const nh_location *location, bool approximate,
                               nh_status status)
{
    describe_given(located, location, approximate, status);
    if (status == NH_OK)
        return describe_found(located, location);
    if (status == NH_UNDECIDED)
        NH_TRY(describe_rivals(located, location->site));
    return status;
}

void nh_location_finish(nh_located *located, const nh_location *location)
{
    const nh_tolerance *tolerance = &location->site->tolerance;
    located->tolerance.used =
        location->site->tolerant && (isfinite(tolerance->lowest) || isfinite(tolerance->highest));
    located->tolerance.absolute = tolerance->kind == NH_TOLERANCE_ABSOLUTE;
    located->tolerance.size = tolerance->size;
    located->tolerance.lowest = tolerance->lowest;
    located->tolerance.highest = tolerance->highest;
}
