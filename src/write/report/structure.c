/* The corners and what follows from them: as they were found, or as a certificate states them. */
#include "monomial/spelling.h"
#include "write/report/sections.h"

static void report_size(nh_report *report, const nh_structure *structure)
{
    if (structure->has_dimension)
        nh_report_count(report, "dimension", "dimension", structure->dimension);
    if (!fmpz_is_zero(structure->multiplicity))
        nh_report_integer(report, "multiplicity", "multiplicity", structure->multiplicity);
}

/* Returns the key's two ends, and adds them to `text` in words. */
static nh_json *describe_range(nh_text *text, const fmpz *ends)
{
    nh_json *range = nh_json_new(NH_JSON_ARRAY);
    nh_json_push(range, nh_json_fmpz(ends));
    nh_json_push(range, nh_json_fmpz(ends + 1));
    const bool pinned = fmpz_equal(ends, ends + 1);
    nh_text_printf(text, pinned ? "exactly %s" : "from %s", range->items[0]->text);
    if (!pinned)
        nh_text_printf(text, " to %s", range->items[1]->text);
    return range;
}

static void report_bounds(nh_report *report, const nh_extent *bounds)
{
    const fmpz dimensions[2] = {bounds->dimension[0], bounds->dimension[1]};
    nh_text text = {0};
    nh_report_key(report, "dimension_bounds", describe_range(&text, dimensions));
    nh_report_take_row(report, "dimension bounds", &text);
    nh_text_add(&text, "the multiplicity is ");
    nh_report_key(report, "multiplicity_bounds", describe_range(&text, bounds->multiplicity));
    nh_report_row(report, "", "if the dimension is %ld, %s", dimensions[1], text.data);
    nh_text_clear(&text);
}

static void report_corners(nh_report *report, const nh_structure *structure, char *const *names)
{
    nh_strings corners = nh_spell_monomials(&structure->corners, names);
    nh_text remark = {0};
    nh_text_add(&remark, corners.count > 0 ? "" : structure->complete ? "none" : "none ");
    if (!structure->complete)
        nh_text_printf(&remark, "(up to degree %ld; there may be more)", structure->degree_reached);
    nh_report_strings(report, "corners", &corners);
    nh_report_wrapped(report, "g-corners", &corners, nh_text_string(&remark));
    nh_text_clear(&remark);
    nh_strings_clear(&corners);
}

/* A complete function's row shows one more value than its key, to make its course plain. */
static void report_function(nh_report *report, const nh_structure *structure)
{
    const slong last = nh_structure_last_degree(structure), count = last + 1 + structure->complete;
    nh_strings values = nh_spell_hilbert_function(&structure->series, count);
    nh_report_key(report, "hilbert_function",
                  nh_json_list(NH_JSON_NUMBER, &(nh_strings){values.items, last + 1, 0}));
    nh_text text = {0};
    for (slong d = 0; d < count; d++) {
        if (nh_is_elided(d, count))
            continue;
        nh_text_add(&text, d ? ", " : "");
        if (nh_is_elided(d - 1, count))
            nh_text_printf(&text, "..., H(%ld) = ", d);
        nh_text_add(&text, values.items[d]);
    }
    if (structure->complete)
        nh_text_add(&text, ", ...");
    else
        nh_text_printf(&text, " (up to degree %ld)", last);
    nh_report_take_row(report, "Hilbert function", &text);
    nh_strings_clear(&values);
}

static void report_polynomial(nh_report *report, const nh_hilbert *series)
{
    nh_strings coefficients = nh_spell_hilbert_polynomial(series);
    nh_report_strings(report, "hilbert_polynomial", &coefficients);
    nh_text text = {0};
    nh_write_polynomial(&text, &coefficients, 'd', NH_DESCENDING);
    nh_text_printf(&text, ", from degree %ld", nh_hilbert_regularity(series));
    nh_report_take_row(report, "Hilbert polynomial", &text);
    nh_strings_clear(&coefficients);
}

/* A certificate's series is stated in full, with its numerator in brackets. */
static void report_series(nh_report *report, const nh_hilbert *series, bool in_full)
{
    nh_strings coefficients = nh_spell_hilbert_numerator(series);
    nh_report_key(report, "hilbert_numerator", nh_json_list(NH_JSON_NUMBER, &coefficients));
    nh_text numerator = {0}, text = {0};
    const slong terms =
        nh_write_polynomial(&numerator, &coefficients, 't', in_full ? NH_ASCENDING : NH_SHORTENED);
    if (series->dimension == 0)
        nh_text_add(&text, numerator.data);
    else
        nh_text_printf(&text, terms > 1 || in_full ? "(%s) / (1 - t)" : "%s / (1 - t)",
                       numerator.data);
    if (series->dimension > 1)
        nh_text_printf(&text, "^%ld", series->dimension);
    nh_report_take_row(report, "Hilbert series", &text);
    nh_text_clear(&numerator);
    nh_strings_clear(&coefficients);
}

void nh_report_structure(nh_report *report, const nh_result *result)
{
    const nh_structure *structure = &result->findings.structure;
    if (!structure->has_corners) {
        report_size(report, structure);
        return;
    }
    nh_report_key(report, "complete", nh_json_bool(structure->complete));
    nh_report_string(report, "order", nh_tie_name(structure->tie));
    if (!structure->complete) {
        nh_report_string(report, "reason", result->message);
        nh_report_key(report, "degree_reached", nh_json_int(structure->degree_reached));
    }
    report_size(report, structure);
    if (structure->has_bounds)
        report_bounds(report, &structure->bounds);
    report_corners(report, structure, result->variables.items);
    report_function(report, structure);
    if (!structure->complete)
        return;
    report_polynomial(report, &structure->series);
    report_series(report, &structure->series, false);
    nh_report_key(report, "regularity", nh_json_int(nh_hilbert_regularity(&structure->series)));
    nh_report_key(report, "regularity_bound",
                  nh_json_int(nh_structure_regularity_bound(structure)));
    nh_report_string(report, "stopped_by", nh_theorem_name(structure->stopped_by));
    nh_report_list(report, "standard_basis", "standard basis", &result->findings.standard_basis,
                   "empty: the ideal is zero");
    if (result->document) {
        const slong bytes = (slong)strlen(result->document);
        nh_report_string(report, "certificate_kind", result->certificate_kind);
        nh_report_key(report, "certificate_bytes", nh_json_int(bytes));
        nh_report_row(report, "certificate", "%s, %ld bytes, verified", result->certificate_kind,
                      bytes);
    }
}

static void report_field(nh_report *report, char *const *parts)
{
    nh_json *field =
        nh_report_key(report, "field", nh_json_new(parts ? NH_JSON_OBJECT : NH_JSON_NULL));
    if (!parts) {
        nh_report_row(report, "field", "Q");
        return;
    }
    const char *imaginary = parts[NH_ROOT_IMAGINARY];
    nh_json_set(field, "generator", nh_json_string(parts[NH_GENERATOR]));
    nh_json_set(field, "minimal_polynomial", nh_json_string(parts[NH_MINIMAL_POLYNOMIAL]));
    nh_json *root = nh_json_set(field, "root", nh_json_new(NH_JSON_OBJECT));
    nh_json_set(root, "real", nh_json_string(parts[NH_ROOT_REAL]));
    nh_json_set(root, "imaginary", nh_json_string(imaginary));
    nh_json_set(root, "radius", nh_json_string(parts[NH_ROOT_RADIUS]));
    nh_report_row(report, "field", "Q(%s), where %s is the root of %s within %s of %s %c %s*I",
                  parts[NH_GENERATOR], parts[NH_GENERATOR], parts[NH_MINIMAL_POLYNOMIAL],
                  parts[NH_ROOT_RADIUS], parts[NH_ROOT_REAL], *imaginary == '-' ? '-' : '+',
                  imaginary + (*imaginary == '-'));
}

static void report_problem(nh_report *report, const nh_statement *statement, nh_tie tie)
{
    report_field(report, statement->field.items);
    nh_report_strings(report, "variables", &statement->variables);
    nh_report_joined(report, "variables", "", &statement->variables, "");
    nh_report_strings(report, "equations", &statement->equations);
    nh_report_column(report, "equations", &statement->equations);
    if (statement->equations.count == 0)
        nh_report_row(report, "equations", "none");
    nh_report_strings(report, "point", &statement->point);
    nh_report_joined(report, "point", "(", &statement->point, ")");
    nh_report_string(report, "order", nh_tie_name(tie));
    nh_report_row(report, "order", "%s, with the point moved to the origin", nh_tie_name(tie));
}

static void report_claim(nh_report *report, const nh_structure *structure,
                         const nh_strings *corners)
{
    const slong regularity = nh_hilbert_regularity(&structure->series);
    nh_strings values = nh_spell_hilbert_function(&structure->series, regularity + 1);
    nh_report_strings(report, "corners", corners);
    report_size(report, structure);
    nh_report_wrapped(report, "g-corners", corners, corners->count > 0 ? "" : "none");
    nh_report_key(report, "hilbert_function", nh_json_list(NH_JSON_NUMBER, &values));
    nh_report_joined(report, "Hilbert function", "", &values, ", ...");
    nh_report_key(report, "regularity", nh_json_int(regularity));
    report_polynomial(report, &structure->series);
    report_series(report, &structure->series, true);
    nh_strings_clear(&values);
}

static void report_zeros(nh_report *report, const nh_statement *statement, slong dimension)
{
    nh_report_strings(report, "variables", &statement->variables);
    nh_report_joined(report, "variables", "", &statement->variables, "");
    nh_report_strings(report, "equations", &statement->equations);
    nh_report_column(report, "equations", &statement->equations);
    if (statement->point.items) {
        nh_report_strings(report, "center", &statement->point);
        nh_report_joined(report, "center", "(", &statement->point, ")");
        nh_report_strings(report, "radii", &statement->radii);
        nh_report_joined(report, "radii", "(", &statement->radii, ")");
    }
    nh_report_zero_count(report, "zeros", statement->zeros);
    nh_report_count(report, "dimension", "dimension", dimension);
    nh_report_count(report, "multiplicity", "multiplicity", 1);
    if (statement->left_out > 0)
        nh_report_count(report, "left_out", "points left out", statement->left_out);
}

void nh_report_statement(nh_report *report, const nh_result *result)
{
    const nh_statement *statement = result->statement;
    if (statement->failed_step) {
        nh_report_key(report, "verified", nh_json_bool(false));
        nh_report_string(report, "failed_step", statement->failed_step);
        nh_report_string(report, "reason", statement->reason);
        nh_report_row(report, "rejected", "at the step \"%s\": %s", statement->failed_step,
                      statement->reason);
    }
    if (!statement->kind)
        return;
    nh_report_key(report, "verified", nh_json_bool(true));
    if (statement->zeros.all > 0) {
        report_zeros(report, statement, result->findings.structure.dimension);
    } else {
        report_problem(report, statement, result->findings.structure.tie);
        report_claim(report, &result->findings.structure, &statement->corners);
    }
    nh_report_key(report, "complete", nh_json_bool(true));
    nh_report_string(report, "evidence", nh_evidence_name(NH_EVIDENCE_PROVED));
    nh_report_string(report, "certificate_kind", statement->kind);
    nh_text text = {0};
    nh_write_evidence(&text, result);
    nh_report_take_row(report, "evidence", &text);
}
