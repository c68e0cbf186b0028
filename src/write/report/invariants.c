/* What the commands dual, member, embedded, algebra, cone and milnor found. */
#include "write/report/sections.h"

#define WIDEST_PRINTED_MATRIX 12

static nh_json *matrix_to_json(char **entries, slong nrows, slong ncols)
{
    nh_json *matrix = nh_json_new(NH_JSON_ARRAY);
    for (slong i = 0; i < nrows; i++)
        nh_json_push(matrix,
                     nh_json_list(NH_JSON_STRING, &(nh_strings){entries + i * ncols, ncols, 0}));
    return matrix;
}

void nh_report_dual_ideal(nh_report *report, const nh_result *result)
{
    const nh_dual_space *dual = &result->findings.dual;
    if (dual->sylvester)
        nh_report_key(report, "sylvester", nh_json_bool(true));
    nh_report_string(report, "colon", dual->colon);
    if (dual->colon_begun)
        nh_report_row(report, "ideal", "the colon by %.200s", dual->colon);
    if (dual->unit_ideal)
        nh_report_strings(report, "s_corners", &dual->s_corners);
    else
        nh_report_list(report, "s_corners", "s-corners", &dual->s_corners, "none");
    if (dual->eliminate) {
        nh_text text = {0};
        nh_write_eliminated(&text, dual);
        nh_report_take_row(report, "functionals", &text);
    }
}

static void report_array(nh_report *report, const nh_dual_space *dual)
{
    const slong nrows = dual->array_rows.count, ncols = dual->array_columns.count;
    nh_strings table = {0};
    for (slong i = -1; i < nrows; i++) {
        nh_strings_add(&table, i < 0 ? "" : dual->array_rows.items[i]);
        for (slong j = 0; j < ncols; j++)
            nh_strings_add(&table, i < 0 ? dual->array_columns.items[j]
                                         : dual->array_entries.items[i * ncols + j]);
    }
    nh_report_row(report, dual->sylvester ? "Sylvester array" : "Macaulay array", "%ld x %ld",
                  nrows, ncols);
    nh_report_table(report, "", table.items, nrows + 1, ncols + 1);
    nh_strings_clear(&table);
    nh_json *array = nh_report_key(report, "array", nh_json_new(NH_JSON_OBJECT));
    nh_json_set(array, "rows", nh_json_list(NH_JSON_STRING, &dual->array_rows));
    nh_json_set(array, "columns", nh_json_list(NH_JSON_STRING, &dual->array_columns));
    nh_json_set(array, "entries", matrix_to_json(dual->array_entries.items, nrows, ncols));
}

static void report_dual_space(nh_report *report, const nh_dual_space *dual)
{
    if (dual->array_columns.items)
        report_array(report, dual);
    if (!dual->unit_ideal)
        nh_report_count(report, "dual_degree", "degree", dual->degree);
    nh_report_count(report, "dual_dimension", "dual dimension", dual->basis.count);
    nh_report_list(report, "dual_basis", "dual basis", &dual->basis,
                   "empty: the polynomial lies in the ideal, so the colon ideal is the whole ring");
    nh_report_list(report, "differential_operators", "operators", &dual->operators, "");
}

static void report_membership(nh_report *report, const nh_membership *found)
{
    nh_report_key(report, "member", nh_json_bool(found->member));
    nh_report_row(report, "member", "%s",
                  found->member ? "yes: the polynomial lies in the local ideal"
                                : "no: the polynomial is not in the local ideal");
    if (found->member)
        return;
    nh_report_string(report, "witness_lead", found->lead);
    nh_report_key(report, "witness",
                  found->witness ? nh_json_string(found->witness) : nh_json_new(NH_JSON_NULL));
    nh_report_string(report, "witness_value", found->value);
    if (found->witness) {
        nh_report_row(report, "witness", "%s", found->witness);
        nh_report_row(report, "", "this functional is 0 on the ideal and %s on the polynomial",
                      found->value);
    } else if (found->lead) {
        nh_report_row(report, "witness",
                      "the dual basis element that leads with %s; it has over %d terms",
                      found->lead, NH_MOST_WITNESS_TERMS);
    } else {
        nh_report_row(report, "witness", "too long to find; the verdict does not rest on it");
    }
}

static void report_embedded(nh_report *report, const nh_embedded_part *part, bool isolated)
{
    const bool embedded = !fmpz_is_zero(part->length);
    nh_report_key(report, "embedded", nh_json_bool(embedded));
    nh_report_key(report, "isolated", nh_json_bool(isolated));
    nh_report_row(report, "embedded", "%s",
                  embedded   ? "yes: the point is an embedded component"
                  : isolated ? "no: the point is isolated"
                             : "no: the point is not an embedded component");
    nh_report_integer(report, "embedded_length", "embedded length", part->length);
    if (part->theorem)
        nh_report_row(report, "because", "%s", part->theorem);
    if (part->linear_form) {
        nh_report_string(report, "linear_form", part->linear_form);
        nh_report_row(report, "saturated by", "%s", part->linear_form);
        nh_report_row(report, "", "general enough, since it removes a finite length");
    }
}

/* A large matrix reads better as the products that are not zero. */
static void show_products(nh_report *report, const char *label, const char *name,
                          char *const *entries, const nh_strings *basis)
{
    for (slong j = 0; j < basis->count; j++) {
        nh_text product = {0};
        for (slong i = 0; i < basis->count; i++) {
            const char *entry = entries[i * basis->count + j];
            if (strcmp(entry, "0") != 0)
                nh_text_add_term(&product, entry, basis->items[i], product.length == 0);
        }
        if (product.length > 0 || j == 0)
            nh_report_row(report, j == 0 ? label : "", "%s * %s = %s", name, basis->items[j],
                          product.length > 0 ? product.data : "0");
        nh_text_clear(&product);
    }
}

static void report_matrices(nh_report *report, const nh_local_algebra *algebra,
                            const nh_strings *names)
{
    const slong size = algebra->basis.count;
    nh_json *matrices =
        nh_report_key(report, "multiplication_matrices", nh_json_new(NH_JSON_ARRAY));
    for (slong i = 0; i < names->count; i++) {
        char **entries = algebra->matrices.items + i * size * size;
        nh_json_push(matrices, matrix_to_json(entries, size, size));
        nh_text label = {0};
        nh_text_printf(&label, "times %s", names->items[i]);
        if (size <= WIDEST_PRINTED_MATRIX)
            nh_report_table(report, label.data, entries, size, size);
        else
            show_products(report, label.data, names->items[i], entries, &algebra->basis);
        nh_text_clear(&label);
    }
}

static void report_algebra(nh_report *report, const nh_local_algebra *algebra,
                           const nh_strings *names)
{
    nh_report_count(report, "breadth", "breadth", algebra->breadth);
    nh_report_count(report, "depth", "depth", algebra->depth);
    if (!algebra->basis.items)
        return;
    nh_report_count(report, "socle_dimension", "socle dimension", algebra->socle_dimension);
    nh_report_key(report, "gorenstein", nh_json_bool(algebra->socle_dimension == 1));
    nh_report_row(report, "Gorenstein", "%s", algebra->socle_dimension == 1 ? "yes" : "no");
    nh_report_list(report, "monomial_basis", "monomial basis", &algebra->basis, "");
    report_matrices(report, algebra, names);
    if (algebra->operators.count > 0) {
        nh_report_list(report, "differential_operators", "operators", &algebra->operators, "");
    } else {
        nh_report_key(report, "differential_operators", nh_json_new(NH_JSON_NULL));
        nh_report_row(report, "operators", "over %d terms in all; nh-mp dual prints them",
                      NH_MOST_OPERATOR_TERMS);
    }
}

static void report_singularity(nh_report *report, const nh_singularity *found)
{
    if (found->locus_dimension > 0) {
        nh_report_key(report, "milnor", nh_json_new(NH_JSON_NULL));
        nh_report_key(report, "tjurina", nh_json_new(NH_JSON_NULL));
        nh_report_row(report, "Milnor number", "infinite");
        nh_report_row(report, "Tjurina number", "infinite");
        nh_report_row(report, "singularity", "not isolated: the singular locus has dimension %ld",
                      found->locus_dimension);
    }
    if (found->has_milnor)
        nh_report_integer(report, "milnor", "Milnor number", found->milnor);
    if (found->has_tjurina)
        nh_report_integer(report, "tjurina", "Tjurina number", found->tjurina);
    if (found->has_milnor && fmpz_is_zero(found->milnor))
        nh_report_row(report, "singularity", "none: the %s is smooth at the point",
                      found->has_tjurina ? "hypersurface" : "zero set");
}

void nh_report_invariants(nh_report *report, const nh_result *result)
{
    const nh_findings *findings = &result->findings;
    if (findings->dual.basis.items)
        report_dual_space(report, &findings->dual);
    if (findings->membership.decided)
        report_membership(report, &findings->membership);
    if (findings->embedded.decided)
        report_embedded(report, &findings->embedded, findings->structure.dimension == 0);
    if (findings->algebra.isolated)
        report_algebra(report, &findings->algebra, &result->variables);
    nh_report_list(report, "tangent_cone", "tangent cone", &findings->tangent_cone,
                   "no equations: it is the whole space");
    nh_report_list(report, "component_equations", "equations", &findings->component,
                   "none: it is the whole space");
    if (findings->component.count > 0 && findings->component_is_given)
        nh_report_row(report, "", "these are among the given ones; no simpler were found");
    report_singularity(report, &findings->singularity);
}
