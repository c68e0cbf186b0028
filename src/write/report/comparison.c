/* What the command compare found. */
#include "invariant/compare.h"
#include "monomial/ideal.h"
#include "monomial/spelling.h"
#include "write/report/sections.h"

static void add_corners(nh_text *text, const nh_monomials *corners, const nh_monomials *unless,
                        slong degree, char *const *names)
{
    const slong start = text->length;
    for (slong k = 0; k < corners->count; k++) {
        const nh_exp *corner = nh_monomials_at(corners, k);
        if (nh_monomial_degree(corner, corners->nvars) != degree ||
            nh_ideal_divisor(unless, corner) >= 0)
            continue;
        nh_text_add(text, text->length > start ? ", " : "");
        nh_monomial_write(text, corner, corners->nvars, names);
    }
    nh_text_add(text, text->length > start ? "" : "none");
}

static void report_corners(nh_report *report, const nh_comparison *comparison,
                           const nh_monomials *ours, char *const *names)
{
    nh_monomials theirs;
    nh_monomials_sort_spelled(&theirs, &comparison->corners, names);
    nh_strings spelled = nh_spell_monomials(&theirs, names);
    nh_report_list(report, "other_corners", "its g-corners", &spelled, "none");
    const slong degree = comparison->corner_degree;
    nh_report_key(report, "corners_agree", nh_json_bool(degree < 0));
    nh_text text = {0};
    if (degree < 0) {
        nh_text_add(&text, "the same as ours");
    } else {
        nh_text_printf(&text, "differ in degree %ld: only ours, ", degree);
        add_corners(&text, ours, &theirs, degree, names);
        nh_text_add(&text, "; only its, ");
        add_corners(&text, &theirs, ours, degree, names);
    }
    nh_report_take_row(report, "", &text);
    nh_strings_clear(&spelled);
    nh_monomials_clear(&theirs);
}

static void add_value(nh_text *text, const nh_hilbert *series, slong degree)
{
    fmpz_t value;
    fmpz_init(value);
    nh_hilbert_value(value, series, degree);
    nh_text_add_fmpz(text, value);
    fmpz_clear(value);
}

static void report_series(nh_report *report, const nh_comparison *comparison,
                          const nh_hilbert *ours)
{
    nh_strings numerator = nh_spell_hilbert_numerator(&comparison->series);
    nh_report_key(report, "other_hilbert_numerator", nh_json_list(NH_JSON_NUMBER, &numerator));
    nh_report_optional(report, "other_dimension", numerator.count > 0,
                       comparison->series.dimension);
    nh_strings_clear(&numerator);
    const slong degree = comparison->hilbert_degree;
    nh_report_key(report, "hilbert_series_agree", nh_json_bool(degree < 0));
    nh_text text = {0};
    if (degree < 0) {
        nh_text_add(&text, "the same as ours");
    } else {
        nh_text_printf(&text, "differs: H(%ld) = ", degree);
        add_value(&text, &comparison->series, degree);
        nh_text_add(&text, ", where ours is ");
        add_value(&text, ours, degree);
    }
    nh_report_take_row(report, "its Hilbert series", &text);
}

static void report_verdict(nh_report *report, const nh_comparison *comparison)
{
    nh_report_key(report, "basis_in_ideal", nh_json_bool(comparison->stray < 0));
    nh_report_key(report, "ideal_in_basis", nh_json_bool(comparison->generates));
    if (comparison->stray < 0)
        nh_report_row(report, "membership", "every element lies in the local ideal");
    else
        nh_report_row(report, "membership", "element %ld is not in the local ideal",
                      comparison->stray + 1);
    nh_report_row(report, "", "%s equation lies in the local ideal of the basis",
                  comparison->generates ? "every" : "not every");
    const slong degree = nh_comparison_degree(comparison);
    nh_report_key(report, "agree", nh_json_bool(degree < 0));
    nh_report_optional(report, "first_difference", degree >= 0, degree);
    if (degree < 0)
        nh_report_row(report, "agree", "yes");
    else
        nh_report_row(report, "agree", "no: the first difference is in degree %ld%s", degree,
                      comparison->ideal_degree < 0
                          ? "; the polynomials generate the ideal, but are no standard basis of it"
                          : "");
}

void nh_report_comparison(nh_report *report, const nh_result *result)
{
    static const char *const sources[] = {"mora", "singular", "m2", "file"};
    const nh_comparison *comparison = &result->findings.comparison;
    const nh_structure *ours = &result->findings.structure;
    if (!comparison->made)
        return;
    const char *coordinates = comparison->original ? "original" : "local";
    nh_report_string(report, "compared_with", sources[comparison->source]);
    nh_report_string(report, "coordinates", coordinates);
    nh_report_row(report, "compared with", "%s: %ld element%s, in %s coordinates",
                  nh_basis_source_name(comparison->source), comparison->count,
                  comparison->count == 1 ? "" : "s", coordinates);
    if (comparison->on_component)
        nh_report_row(report, "", "it started from the interpolated equations of the component");
    report_corners(report, comparison, &ours->corners, result->variables.items);
    report_series(report, comparison, &ours->series);
    report_verdict(report, comparison);
}
