/* What the report says about the point. */
#include <math.h>

#include "point/root_germ.h"
#include "point/roots.h"
#include "point/site.h"

enum { SHOWN_DIGITS = 17, KEY_BITS = 192 };

/* Of the wobble, for two copies of one blurred root to have keys that meet. */
#define KEY_PAST_BLUR 4.0

static void add_part(nh_text *text, const arb_t ball, const char *factor, slong digits, bool padded)
{
    if (arb_contains_zero(ball))
        return;
    const slong right = FLINT_MIN(arb_rel_accuracy_bits(ball), 4 * digits + 4);
    const int shown = (int)FLINT_MAX(FLINT_MIN(digits, (right - 1) * 3 / 10), 1);
    mpfr_t value;
    mpfr_init2(value, 4 * shown + 16);
    arf_get_mpfr(value, arb_midref(ball), MPFR_RNDN);
    mpfr_check_range(value, 0, MPFR_RNDN);
    char *spelled = NULL;
    if (mpfr_asprintf(&spelled, padded ? "%#.*Rg" : "%.*Rg", shown, value) >= 0) {
        /* A caller's locale may have another decimal point. */
        char *comma = strchr(spelled, ',');
        if (comma)
            *comma = '.';
        nh_text_add_term(text, spelled, factor, text->length == 0);
        mpfr_free_str(spelled);
    }
    mpfr_clear(value);
}

nh_json *nh_decimals_to_json(acb_srcptr point, slong nvars, slong digits, bool padded)
{
    nh_json *array = nh_json_new(NH_JSON_ARRAY);
    for (slong i = 0; i < nvars; i++) {
        nh_text text = {0};
        add_part(&text, acb_realref(point + i), "1", digits, padded);
        add_part(&text, acb_imagref(point + i), "I", digits, padded);
        if (text.length == 0)
            nh_text_add(&text, "0");
        nh_json_push(array, nh_json_take(&text));
    }
    return array;
}

nh_json *nh_exact_point_to_json(const nh_germ *germ)
{
    nh_json *array = nh_json_new(NH_JSON_ARRAY);
    for (slong i = 0; i < germ->nvars; i++) {
        nh_text text = {0};
        germ->field->ops->write(germ->field, &text, nh_scalar_at(germ->field, germ->point, i));
        nh_json_push(array, nh_json_take(&text));
    }
    return array;
}

static void add_list(nh_text *text, const nh_json *strings)
{
    for (slong i = 0; i < strings->count; i++) {
        nh_text_add(text, i > 0 ? ", " : "");
        nh_text_add(text, strings->items[i]->text);
    }
}

void nh_report_point_row(nh_report *report, const char *label, const nh_json *coordinates,
                         const char *remark)
{
    nh_text text = {0};
    add_list(&text, coordinates);
    nh_report_row(report, label, "(%s)%s", nh_text_string(&text), remark);
    nh_text_clear(&text);
}

static void report_given(nh_report *report, const nh_location *location, bool approximate,
                         nh_status status)
{
    const struct nh_site *site = location->site;
    const nh_guess *guess = &site->guess;
    const nh_json *point =
        nh_json_set(report->keys, "point",
                    !approximate && status == NH_OK && location->germ.field
                        ? nh_exact_point_to_json(&location->germ)
                        : nh_decimals_to_json(guess->point, guess->nvars,
                                              FLINT_MAX(guess->digits, SHOWN_DIGITS), false));
    const bool decimal = guess->coarsest > -INFINITY;
    nh_json_set(report->keys, "reading", nh_json_string(approximate ? "approximate" : "exact"));
    const char *remark = approximate ? ", approximate" : ", exact";
    if (site->point->assumed)
        remark = approximate ? ", approximate: the origin, since no point was given"
                             : ", exact: the origin, since no point was given";
    else if (!approximate && decimal)
        remark = ", exact: each decimal is the fraction that it spells";
    nh_report_point_row(report, "point", point, remark);

    const char *coefficients = nh_model_coefficients(site->chart.model)->reading;
    if (coefficients[0]) {
        nh_json_set(report->keys, "coefficients", nh_json_string(coefficients));
        nh_report_row(report, "coefficients", "%s", coefficients);
    }
}

/* Two digits of a number that may be too small for a double. */
static nh_json *size_to_json(double size)
{
    nh_json *number = nh_json_new(NH_JSON_NUMBER);
    nh_text text = {0};
    if (isfinite(size)) {
        const double decades = size * log10(2);
        long exponent = lround(floor(decades));
        long tenths = lround(10 * pow(10, decades - (double)exponent));
        if (tenths == 100) {
            tenths = 10;
            exponent++;
        }
        nh_text_printf(&text, "%ld.%lde%ld", tenths / 10, tenths % 10, exponent);
    } else {
        nh_text_add(&text, "0");
    }
    number->text = nh_text_take(&text);
    return number;
}

static void widen_by_blur(acb_ptr balls, const nh_chart *chart, const nh_root *root, double past)
{
    for (slong i = 0; i < chart->nvars; i++)
        nh_widen(balls + i, nh_root_blur(root) + past + (double)chart->units[i]);
}

/* In the user's own units. */
static nh_json *distance_to_json(const nh_guess *guess, acb_srcptr balls)
{
    acb_ptr difference = _acb_vec_init(guess->nvars);
    for (slong i = 0; i < guess->nvars; i++)
        acb_sub(difference + i, balls + i, guess->point + i, MAG_BITS);
    const double size = nh_size_below(difference, guess->nvars);
    _acb_vec_clear(difference, guess->nvars);
    return size_to_json(size);
}

static void report_refined(nh_report *report, const nh_location *location, acb_srcptr balls)
{
    const struct nh_site *site = location->site;
    const nh_root *root = site->finding.roots;
    const slong n = root->nvars;
    nh_text remark = {0};
    nh_text_printf(&remark, ", %s away",
                   nh_json_set(report->keys, "moved", distance_to_json(&site->guess, balls))->text);
    if (root->codimension < n)
        nh_text_add(&remark, "; its neighbours along the zeros are alike");
    acb_ptr shown = _acb_vec_init(n);
    _acb_vec_set(shown, balls, n);
    widen_by_blur(shown, &site->chart, root, 0);
    const nh_json *refined = nh_json_set(report->keys, "refined_point",
                                         nh_decimals_to_json(shown, n, SHOWN_DIGITS, false));
    if (location->germ.field)
        nh_report_point_row(
            report, "exact point",
            nh_json_set(report->keys, "exact_point", nh_exact_point_to_json(&location->germ)),
            remark.data);
    else
        nh_report_point_row(report, "refined point", refined, remark.data);
    _acb_vec_clear(shown, n);
    nh_text_clear(&remark);
}

static nh_status report_found(nh_report *report, const nh_location *location)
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
    if (status == NH_OK && refined)
        report_refined(report, location, balls);

    /* A simple root is refined for the coefficients as they are spelled, and so its copies meet. */
    const bool blurred = root && (!refined || (root->noises > 0 && root->plan.degree > 0));
    if (blurred && refined)
        widen_by_blur(balls, &site->chart, root, KEY_PAST_BLUR);
    if (status == NH_OK) {
        nh_text key = {0};
        nh_root_key_write(&key, balls, n, blurred);
        nh_json_set(report->keys, "root_key", nh_json_take(&key));
    }
    _acb_vec_clear(balls, n);
    return status;
}

static void describe_rival(nh_report *report, nh_json *rival, const nh_answer *answer,
                           char *const *names, bool first)
{
    nh_text text = {0};
    if (answer->outcome.stopped_by != NH_STOP_NONE) {
        fmpz_t multiplicity;
        fmpz_init(multiplicity);
        nh_hilbert_multiplicity(multiplicity, &answer->series);
        nh_json_set(rival, "dimension", nh_json_int(answer->series.dimension));
        nh_text_printf(&text, ": dimension %ld, multiplicity %s, g-corners ",
                       answer->series.dimension,
                       nh_json_set(rival, "multiplicity", nh_json_fmpz(multiplicity))->text);
        add_list(&text, nh_json_set(rival, "corners",
                                    nh_monomials_to_json(&answer->outcome.corners, names)));
        fmpz_clear(multiplicity);
    }
    nh_report_point_row(report, first ? "rivals" : "", nh_json_get(rival, "point"),
                        nh_text_string(&text));
    nh_text_clear(&text);
}

static nh_status report_rivals(nh_report *report, struct nh_site *site)
{
    nh_finding *finding = &site->finding;
    const slong n = site->chart.nvars;
    nh_json *rivals = nh_json_set(report->keys, "rivals", nh_json_new(NH_JSON_ARRAY));
    nh_json_set(report->keys, "digits_needed",
                finding->digits_needed > 0 ? nh_json_int(finding->digits_needed)
                                           : nh_json_new(NH_JSON_NULL));
    acb_ptr balls = _acb_vec_init(n);
    nh_status status = NH_OK;
    for (slong k = 0; k < finding->count && status == NH_OK; k++) {
        nh_root *root = &finding->roots[k];
        status = nh_root_enclose(balls, root, &site->chart, nh_root_known_bits(root));
        widen_by_blur(balls, &site->chart, root, 0);
        nh_json *rival = nh_json_push(rivals, nh_json_new(NH_JSON_OBJECT));
        nh_json_set(
            rival, "point",
            nh_decimals_to_json(balls, n, FLINT_MAX(finding->digits_needed, SHOWN_DIGITS), false));
        nh_answer answer;
        if (status != NH_OK)
            break;
        status = nh_root_structure(&answer, &site->chart, root);
        describe_rival(report, rival, &answer, nh_model_names(site->chart.model), k == 0);
        nh_answer_clear(&answer);
    }
    _acb_vec_clear(balls, n);
    return status;
}

nh_status nh_report_location(nh_report *report, const nh_location *location, bool approximate,
                             nh_status status)
{
    report_given(report, location, approximate, status);
    if (status == NH_OK)
        return report_found(report, location);
    if (status == NH_UNDECIDED)
        NH_TRY(report_rivals(report, location->site));
    return status;
}

void nh_location_finish(nh_report *report, const nh_location *location)
{
    const nh_tolerance *tolerance = &location->site->tolerance;
    if (!location->site->tolerant || !(isfinite(tolerance->lowest) || isfinite(tolerance->highest)))
        return;
    const char *given = nh_json_set(report->keys, "tolerance", size_to_json(tolerance->size))->text;
    nh_json *range = nh_json_set(report->keys, "tolerance_range", nh_json_new(NH_JSON_ARRAY));
    const bool bounded = isfinite(tolerance->highest);
    const char *low = nh_json_push(range, size_to_json(tolerance->lowest))->text;
    const char *high =
        nh_json_push(range, bounded ? size_to_json(tolerance->highest) : nh_json_new(NH_JSON_NULL))
            ->text;
    nh_report_row(report, "tolerance", "%s %s; the same ranks from %s %s%s", given,
                  tolerance->kind == NH_TOLERANCE_ABSOLUTE ? "on singular values"
                                                           : "on the coefficients",
                  low, bounded ? "to " : "up", bounded ? high : "");
}
