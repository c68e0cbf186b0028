#include "write/listing.h"

#include "dual/functional.h"

#define ROW_WIDTH 76

nh_json *nh_json_replace(nh_json **slot, nh_json *value)
{
    nh_json_free(*slot);
    return *slot = value;
}

nh_json *nh_scalar_to_json(const nh_field *field, const void *scalar)
{
    nh_text text = {0};
    field->ops->write(field, &text, scalar);
    return nh_json_take(&text);
}

nh_json *nh_poly_to_json(nh_ring ring, const nh_poly *f, char *const *names)
{
    nh_text text = {0};
    nh_poly_write(&text, ring, f, names);
    return nh_json_take(&text);
}

nh_json *nh_system_to_json(const nh_system *system, char *const *names)
{
    nh_json *strings = nh_json_new(NH_JSON_ARRAY);
    for (slong k = 0; k < system->count && nh_field_status(system->ring.field) == NH_OK; k++)
        nh_json_push(strings, nh_poly_to_json(system->ring, system->polys + k, names));
    return strings;
}

nh_json *nh_matrix_to_json(nh_field *field, const nh_vec *rows, slong nrows, slong ncols)
{
    nh_json *matrix = nh_json_new(NH_JSON_ARRAY);
    for (slong i = 0; i < nrows && nh_field_status(field) == NH_OK; i++) {
        nh_json *row = nh_json_push(matrix, nh_json_new(NH_JSON_ARRAY));
        for (slong j = 0; j < ncols; j++) {
            const void *entry = nh_vec_find(field, rows + i, j);
            nh_json_push(row, entry ? nh_scalar_to_json(field, entry) : nh_json_string("0"));
        }
    }
    return matrix;
}

nh_json *nh_monomial_list_to_json(const nh_monomials *monomials, char *const *names)
{
    nh_json *strings = nh_json_new(NH_JSON_ARRAY);
    for (slong k = 0; k < monomials->count; k++) {
        nh_text text = {0};
        nh_monomial_write(&text, nh_monomials_at(monomials, k), monomials->nvars, names);
        nh_json_push(strings, nh_json_take(&text));
    }
    return strings;
}

nh_json *nh_operators_to_json(nh_system *functionals, char *const *names)
{
    const nh_ring ring = functionals->ring;
    char **derivatives = NH_NEW(char *, ring.nvars);
    for (slong i = 0; i < ring.nvars; i++) {
        nh_text name = {0};
        nh_text_printf(&name, "d%s", names[i]);
        derivatives[i] = nh_text_take(&name);
    }
    for (slong k = 0; k < functionals->count && nh_field_status(ring.field) == NH_OK; k++)
        nh_functional_to_operator(ring, functionals->polys + k);
    nh_json *strings = nh_system_to_json(functionals, derivatives);
    for (slong i = 0; i < ring.nvars; i++)
        nh_free(derivatives[i]);
    nh_free(derivatives);
    return strings;
}

void nh_report_list(nh_report *report, const char *key, const char *label, nh_json **strings,
                    const char *empty)
{
    const nh_json *list = nh_json_set(report->keys, key, *strings);
    *strings = NULL;
    nh_text row = {0};
    for (slong k = 0; k < list->count; k++) {
        const char *item = list->items[k]->text;
        if (row.length > 0 && row.length + 2 + (slong)strlen(item) > ROW_WIDTH) {
            nh_report_row(report, label, "%s,", row.data);
            nh_text_clear(&row);
            label = "";
        }
        nh_text_add(&row, row.length > 0 ? ", " : "");
        nh_text_add(&row, item);
    }
    nh_report_row(report, label, "%s", list->count > 0 ? row.data : empty);
    nh_text_clear(&row);
}

/* In characters of UTF-8. */
static slong width_of(const char *string)
{
    slong width = 0;
    for (; *string; string++)
        width += (*string & 0xc0) != 0x80;
    return width;
}

void nh_report_table(nh_report *report, const char *label, const nh_json *table)
{
    const slong ncols = table->items[0]->count;
    slong *widths = NH_NEW(slong, ncols);
    for (slong i = 0; i < table->count; i++)
        for (slong j = 0; j < ncols; j++)
            widths[j] = FLINT_MAX(widths[j], width_of(table->items[i]->items[j]->text));
    for (slong i = 0; i < table->count; i++) {
        nh_text row = {0};
        for (slong j = 0; j < ncols; j++) {
            const char *entry = table->items[i]->items[j]->text;
            nh_text_printf(&row, "%*s%s", (int)(widths[j] - width_of(entry)) + (j ? 2 : 0), "",
                           entry);
        }
        nh_report_row(report, i ? "" : label, "%s", nh_text_string(&row));
        nh_text_clear(&row);
    }
    nh_free(widths);
}

void nh_report_integer(nh_report *report, const char *key, const char *label, const fmpz_t value)
{
    nh_report_row(report, label, "%s", nh_json_set(report->keys, key, nh_json_fmpz(value))->text);
}

void nh_report_count(nh_report *report, const char *key, const char *label, slong value)
{
    nh_report_row(report, label, "%s", nh_json_set(report->keys, key, nh_json_int(value))->text);
}

void nh_report_multiplicity(nh_report *report, const nh_hilbert *series)
{
    fmpz_t multiplicity;
    fmpz_init(multiplicity);
    nh_hilbert_multiplicity(multiplicity, series);
    nh_report_integer(report, "multiplicity", "multiplicity", multiplicity);
    fmpz_clear(multiplicity);
}

void nh_report_conclude(nh_report *report, nh_evidence evidence, const nh_germ *germ)
{
    nh_json_set(report->keys, "complete", nh_json_bool(true));
    nh_report_evidence(report, evidence, germ);
}
