#include "write/report/report.h"

#include "write/report/sections.h"

static void report_listing(nh_report *report, nh_listing listing)
{
    if (!listing.solver)
        return;
    nh_report_string(report, "found_by", listing.solver);
    nh_report_key(report, "list_complete", nh_json_bool(listing.complete));
    nh_report_row(report, "found by", "%s%s", listing.solver,
                  listing.complete
                      ? "; none is missing, since the multiplicities add up to Bezout's number"
                      : ", which can miss points");
}

static void report_chart(nh_report *report, const nh_result *result)
{
    if (!result->chart)
        return;
    nh_report_string(report, "chart", result->chart);
    nh_report_strings(report, "homogeneous_point", &result->homogeneous_point);
    nh_text text = {0};
    nh_text_printf(&text, "%s, with the coordinates (", result->chart);
    nh_strings_join(&text, &result->variables);
    nh_text_add(&text, ")");
    nh_report_take_row(report, "chart", &text);
}

static void report_origin(nh_report *report, const nh_result *result)
{
    const nh_origin *origin = &result->origin;
    nh_report_key(report, "index", nh_json_int(origin->index));
    nh_report_key(report, "point_count", nh_json_int(origin->point_count));
    if (origin->point_count > 1)
        nh_report_row(report, "point number", "%ld", origin->index);
    if (origin->point_count > 1 && origin->same_as > 0)
        nh_report_row(report, "repeats point", "%ld", origin->same_as);
    if (origin->shard_count > 0) {
        nh_text shard = {0};
        nh_text_printf(&shard, "%ld/%ld", origin->shard, origin->shard_count);
        nh_report_key(report, "shard", nh_json_take(&shard));
    }
    nh_report_string(report, "command", origin->command);
    nh_report_string(report, "system_id", origin->system_id);
    nh_report_string(report, "points_id", origin->points_id);
    nh_report_strings(report, "variables", &result->variables);
}

static void report_evidence(nh_report *report, const nh_result *result)
{
    const nh_support *support = &result->findings.support;
    const nh_evidence *evidence = &support->evidence;
    if (!support->known || !support->detailed)
        return;
    if (nh_result_is_complete(result) && !result->matrix)
        nh_report_key(report, "complete", nh_json_bool(true));
    nh_report_string(report, "evidence", nh_evidence_name(evidence->level));
    nh_report_optional(report, "precision", evidence->precision > 0, evidence->precision);
    nh_report_key(report, "doublings", nh_json_int(evidence->doublings));
    nh_report_optional(report, "gap_bits", evidence->precision > 0, evidence->gap_bits);
    nh_report_string(report, "caveat", evidence->caveat);
    nh_text text = {0};
    nh_write_evidence(&text, result);
    nh_report_take_row(report, "evidence", &text);
}

static void report_advice(nh_report *report, const nh_result *result)
{
    const nh_extent *bounds = &result->findings.structure.bounds;
    const bool exact = result->findings.support.evidence.level != NH_EVIDENCE_NUMERICAL;
    const char *advice =
        bounds->dimension[1] == 0 ? "the point is isolated, so a larger limit will finish"
        : !exact ? "raise the limit, or give the point and the coefficients exactly, which allows "
                   "more theorems"
                 : "raise the limit, or divide out factors and leave out equations that do not "
                   "matter at this point";
    nh_report_string(report, "advice", advice);
    nh_report_row(report, "to go further", "%s", advice);
}

/* A script need only look at `complete`: see nh_result_is_complete(). */
static void report_status(nh_report *report, const nh_result *result)
{
    static const char *const withdrawn[] = {"dimension",  "multiplicity",     "hilbert_polynomial",
                                            "regularity", "regularity_bound", "hilbert_numerator",
                                            "stopped_by"};
    nh_report_key(report, "complete", nh_json_bool(nh_result_is_complete(result)));
    if (nh_result_is_complete(result))
        return;
    for (size_t i = 0; i < sizeof withdrawn / sizeof *withdrawn; i++)
        nh_json_remove(report->keys, withdrawn[i]);
    const nh_structure *structure = &result->findings.structure;
    if (structure->has_series)
        nh_report_key(report, "degree_reached", nh_json_int(nh_structure_last_degree(structure)));
    if (nh_status_is_partial(result->status)) {
        nh_report_string(report, "reason", result->message);
        nh_report_row(report, result->status == NH_UNDECIDED ? "undecided" : "incomplete", "%s",
                      result->message);
        if (structure->has_bounds && result->status != NH_UNDECIDED)
            report_advice(report, result);
    } else {
        nh_report_string(report, "error", result->message);
        nh_report_string(report, "error_kind",
                         result->status == NH_ENOTZERO ? "not_a_solution" : "bad_input");
        nh_report_row(report, "error", "%s", result->message);
    }
}

/* The saved keys, less those that a summary changes. */
static nh_json *kept_keys(const nh_result *result)
{
    nh_json *keys = nh_json_copy(result->saved);
    nh_json_remove(keys, "shard");
    nh_json_remove(keys, "same_as");
    if (!result->origin.points_id)
        nh_json_remove(keys, "points_id");
    return keys;
}

static void report_findings(nh_report *report, const nh_result *result)
{
    static nh_section *const sections[] = {
        nh_report_point,      nh_report_dual_ideal, nh_report_structure, nh_report_invariants,
        nh_report_comparison, nh_report_matrix,     report_evidence,     nh_report_tolerance};
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++)
        sections[i](report, result);
}

nh_json *nh_write_report(nh_text *text, const nh_result *result)
{
    nh_report report = {*text, result->saved ? kept_keys(result) : nh_json_new(NH_JSON_OBJECT),
                        nh_root_names_new(&result->variables, false)};
    if (result->origin.read)
        nh_report_row(&report, "read", "%s", result->origin.read);
    if (result->origin.index > 0)
        report_origin(&report, result);
    nh_report_string(&report, "read", result->origin.read);
    report_listing(&report, result->origin.listing);
    report_chart(&report, result);
    if (result->totals)
        nh_report_totals(&report, result);
    else if (result->statement)
        nh_report_statement(&report, result);
    else if (!result->saved)
        report_findings(&report, result);
    if (!result->totals)
        report_status(&report, result);
    if (result->origin.same_as > 0)
        nh_report_key(&report, "same_as", nh_json_int(result->origin.same_as));
    nh_report_roots(&report);
    nh_root_names_clear(&report.roots);
    *text = report.text;
    return report.keys;
}
