#include "write/report/rows.h"

#define LABEL_WIDTH 19
#define ROW_WIDTH 60 /* with the label, a terminal's 80 columns */

/* In characters of UTF-8. */
static int width_of(const char *string)
{
    int width = 0;
    for (; *string; string++)
        width += (*string & 0xc0) != 0x80;
    return width;
}

static void add_label(nh_report *report, const char *label)
{
    nh_text_printf(&report->text, "%s%*s ", label, FLINT_MAX(LABEL_WIDTH - width_of(label), 0), "");
}

void nh_report_roots(nh_report *report)
{
    for (nh_root_names *roots = &report->roots; roots->stated < roots->names.count;
         roots->stated++) {
        add_label(report, "");
        nh_text_printf(&report->text, "where %s = %s\n", roots->names.items[roots->stated],
                       roots->spellings.items[roots->stated]);
    }
}

/* As they will be shown under `label`, so that they can be measured. */
static nh_strings shown_forms(nh_report *report, const char *label, char *const *items, slong count)
{
    if (*label)
        nh_report_roots(report);
    nh_strings shown = nh_strings_empty();
    for (slong k = 0; k < count; k++) {
        nh_text item = {0};
        nh_add_with_root_names(&item, &report->roots, items[k]);
        nh_strings_take(&shown, &item);
    }
    return shown;
}

/* Leaves the row empty. */
static void take_shown_row(nh_report *report, const char *label, nh_text *row)
{
    add_label(report, label);
    nh_text_add(&report->text, nh_text_string(row));
    nh_text_add(&report->text, "\n");
    nh_text_clear(row);
}

void nh_report_row(nh_report *report, const char *label, const char *format, ...)
{
    nh_text row = {0}, shown = {0};
    va_list arguments;
    va_start(arguments, format);
    nh_text_vprintf(&row, format, arguments);
    va_end(arguments);
    if (*label)
        nh_report_roots(report);
    nh_add_with_root_names(&shown, &report->roots, nh_text_string(&row));
    take_shown_row(report, label, &shown);
    nh_text_clear(&row);
}

void nh_report_take_row(nh_report *report, const char *label, nh_text *text)
{
    nh_report_row(report, label, "%s", nh_text_string(text));
    nh_text_clear(text);
}

void nh_report_joined(nh_report *report, const char *label, const char *before,
                      const nh_strings *list, const char *after)
{
    nh_text text = {0};
    nh_strings_join(&text, list);
    nh_report_row(report, label, "%s%s%s", before, list->count ? text.data : "none", after);
    nh_text_clear(&text);
}

void nh_report_column(nh_report *report, const char *label, const nh_strings *list)
{
    for (slong i = 0; i < list->count; i++)
        nh_report_row(report, i ? "" : label, "%s", list->items[i]);
}

void nh_report_table(nh_report *report, const char *label, char *const *entries, slong nrows,
                     slong ncols)
{
    nh_strings shown = shown_forms(report, label, entries, nrows * ncols);
    int *widths = NH_NEW(int, ncols);
    for (slong k = 0; k < nrows * ncols; k++)
        widths[k % ncols] = FLINT_MAX(widths[k % ncols], width_of(shown.items[k]));
    for (slong i = 0; i < nrows; i++) {
        nh_text row = {0};
        for (slong j = 0; j < ncols; j++) {
            const char *entry = shown.items[i * ncols + j];
            nh_text_printf(&row, "%*s%s", widths[j] - width_of(entry) + (j ? 2 : 0), "", entry);
        }
        take_shown_row(report, i ? "" : label, &row);
    }
    nh_strings_clear(&shown);
    nh_free(widths);
}

nh_json *nh_report_key(nh_report *report, const char *key, nh_json *value)
{
    return nh_json_set(report->keys, key, value);
}

void nh_report_string(nh_report *report, const char *key, const char *string)
{
    if (string)
        nh_report_key(report, key, nh_json_string(string));
}

void nh_report_strings(nh_report *report, const char *key, const nh_strings *list)
{
    if (list->items)
        nh_report_key(report, key, nh_json_list(NH_JSON_STRING, list));
}

void nh_report_optional(nh_report *report, const char *key, bool known, slong value)
{
    nh_report_key(report, key, known ? nh_json_int(value) : nh_json_new(NH_JSON_NULL));
}

void nh_report_count(nh_report *report, const char *key, const char *label, slong value)
{
    nh_report_row(report, label, "%s", nh_report_key(report, key, nh_json_int(value))->text);
}

void nh_report_integer(nh_report *report, const char *key, const char *label, const fmpz_t value)
{
    nh_report_row(report, label, "%s", nh_report_key(report, key, nh_json_fmpz(value))->text);
}

void nh_report_wrapped(nh_report *report, const char *label, const nh_strings *list,
                       const char *after)
{
    nh_strings shown = shown_forms(report, label, list->items, list->count);
    nh_text row = {0};
    for (slong k = 0; k < shown.count; k++) {
        if (k > 0 && row.length + 2 + (slong)strlen(shown.items[k]) >= ROW_WIDTH) {
            nh_text_add(&row, ",");
            take_shown_row(report, label, &row);
            label = "";
        }
        nh_text_add(&row, row.length > 0 ? ", " : "");
        nh_text_add(&row, shown.items[k]);
    }
    if (*after && row.length > 0 && row.length + 1 + (slong)strlen(after) > ROW_WIDTH) {
        take_shown_row(report, label, &row);
        label = "";
    }
    nh_text_printf(&row, *after && row.length > 0 ? " %s" : "%s", after);
    take_shown_row(report, label, &row);
    nh_strings_clear(&shown);
}

void nh_report_list(nh_report *report, const char *key, const char *label, const nh_strings *list,
                    const char *empty)
{
    if (!list->items)
        return;
    nh_report_strings(report, key, list);
    nh_report_wrapped(report, label, list, list->count > 0 ? "" : empty);
}
