/* The point: as it was given, the zero that it stands for, and the tolerance. */
#include <math.h>

#include "monomial/spelling.h"
#include "write/report/sections.h"

static nh_json *size_to_json(nh_size size)
{
    nh_text text = {0};
    nh_write_size(&text, size);
    nh_json *number = nh_json_take(&text);
    number->kind = NH_JSON_NUMBER;
    return number;
}

static void point_row(nh_report *report, const char *label, const nh_strings *point,
                      const char *remark)
{
    nh_text text = {0};
    nh_strings_join(&text, point);
    nh_report_row(report, label, "(%s)%s", nh_text_string(&text), remark);
    nh_text_clear(&text);
}

static void report_given(nh_report *report, const nh_located *point)
{
    const char *reading = point->approximate ? "approximate" : "exact";
    nh_report_strings(report, "point", &point->given);
    nh_report_string(report, "reading", reading);
    nh_report_string(report, "free", point->free_names);
    nh_text remark = {0};
    nh_text_printf(&remark, ", %s", reading);
    if (point->assumed)
        nh_text_add(&remark, ": the origin, since no point was given");
    else if (point->free_names)
        nh_text_printf(&remark, ": at a general value of what was free (%s)", point->free_names);
    else if (!point->approximate && point->decimal)
        nh_text_add(&remark, ": each decimal is the fraction that it spells");
    point_row(report, "point", &point->given, remark.data);
    nh_text_clear(&remark);
    nh_report_string(report, "coefficients", point->coefficients);
    if (point->coefficients)
        nh_report_row(report, "coefficients", "%s", point->coefficients);
}

static void report_refined(nh_report *report, const nh_located *point)
{
    nh_text remark = {0};
    nh_text_printf(&remark, ", %s away%s",
                   nh_report_key(report, "moved", size_to_json(point->moved))->text,
                   point->on_component ? "; its neighbours along the zeros are alike" : "");
    nh_report_strings(report, "refined_point", &point->refined);
    nh_report_strings(report, "exact_point", &point->exact);
    if (point->exact.items)
        point_row(report, "exact point", &point->exact, remark.data);
    else
        point_row(report, "refined point", &point->refined, remark.data);
    nh_text_clear(&remark);
}

static void report_enclosure(nh_report *report, const nh_located *point)
{
    static const char *const realities[] = {"", ", and is real", ", and is not real"};
    nh_json *keys = nh_report_key(report, "enclosure", nh_json_new(NH_JSON_OBJECT));
    nh_json_set(keys, "center", nh_json_list(NH_JSON_STRING, &point->enclosure.center));
    nh_json_set(keys, "radius", nh_json_string(point->enclosure.radius))->kind = NH_JSON_NUMBER;
    if (point->exact.items)
        return;
    nh_text center = {0};
    nh_strings_join(&center, &point->enclosure.center);
    nh_report_row(report, "enclosure", "the zero is within %s of (%s)%s", point->enclosure.radius,
                  center.data, realities[point->reality]);
    nh_text_clear(&center);
}

static void report_backward_error(nh_report *report, const nh_located *point)
{
    const nh_json *error =
        nh_report_key(report, "backward_error", size_to_json(point->backward_error));
    if (!nh_size_is_zero(point->backward_error))
        nh_report_row(report, "backward error", "%s: no coefficient needs a larger relative change",
                      error->text);
}

static nh_json *report_rival(nh_report *report, const char *label, const nh_rival *rival,
                             char *const *names)
{
    const nh_structure *structure = &rival->structure;
    nh_json *keys = nh_json_new(NH_JSON_OBJECT);
    nh_json_set(keys, "point", nh_json_list(NH_JSON_STRING, &rival->point));
    nh_text remark = {0};
    if (structure->complete) {
        nh_strings corners = nh_spell_monomials(&structure->corners, names);
        nh_json_set(keys, "dimension", nh_json_int(structure->dimension));
        nh_text_printf(
            &remark, ": dimension %ld, multiplicity %s, g-corners ", structure->dimension,
            nh_json_set(keys, "multiplicity", nh_json_fmpz(structure->multiplicity))->text);
        nh_json_set(keys, "corners", nh_json_list(NH_JSON_STRING, &corners));
        nh_strings_join(&remark, &corners);
        nh_strings_clear(&corners);
    }
    point_row(report, label, &rival->point, nh_text_string(&remark));
    nh_text_clear(&remark);
    return keys;
}

static void report_digits(nh_report *report, const nh_result *result)
{
    const nh_located *point = &result->point;
    nh_report_strings(report, "given_point", &point->given);
    nh_report_strings(report, "refined_point", &point->to_digits);
    nh_report_strings(report, "point", &point->to_digits);
    nh_report_key(report, "digits", nh_json_int(point->digits));
    nh_report_string(report, "evidence", nh_evidence_name(result->findings.support.evidence.level));
    nh_report_strings(report, "exact_point", &point->exact);
    nh_text label = {0};
    nh_text_printf(&label, "to %ld digits", point->digits);
    point_row(report, label.data, &point->to_digits, "");
    nh_text_clear(&label);
}

void nh_report_point(nh_report *report, const nh_result *result)
{
    const nh_located *point = &result->point;
    if (point->given.items)
        report_given(report, point);
    if (point->refined.items)
        report_refined(report, point);
    if (point->enclosure.radius)
        report_enclosure(report, point);
    if (point->reality != NH_REALITY_UNKNOWN)
        nh_report_key(report, "real", nh_json_bool(point->reality == NH_REAL));
    if (point->has_backward_error)
        report_backward_error(report, point);
    nh_report_string(report, "root_key", point->root_key);
    if (point->rivals) {
        nh_json *rivals = nh_report_key(report, "rivals", nh_json_new(NH_JSON_ARRAY));
        nh_report_optional(report, "digits_needed", point->digits_needed > 0, point->digits_needed);
        for (slong k = 0; k < point->rival_count; k++)
            nh_json_push(rivals, report_rival(report, k ? "" : "rivals", point->rivals + k,
                                              result->variables.items));
    }
    if (point->to_digits.items)
        report_digits(report, result);
}

void nh_report_tolerance(nh_report *report, const nh_result *result)
{
    const nh_located *point = &result->point;
    if (!point->tolerance.used)
        return;
    nh_report_key(report, "tolerance", size_to_json(point->tolerance.size));
    nh_json *range = nh_report_key(report, "tolerance_range", nh_json_new(NH_JSON_ARRAY));
    nh_json_push(range, size_to_json(point->tolerance.lowest));
    nh_json_push(range, isfinite(point->tolerance.highest.log2)
                            ? size_to_json(point->tolerance.highest)
                            : nh_json_new(NH_JSON_NULL));
    nh_text text = {0};
    nh_write_tolerance(&text, point);
    nh_report_take_row(report, "tolerance", &text);
}
