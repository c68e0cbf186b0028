#include "write/report/rows.h"

#define LABEL_WIDTH 19
#define ROW_WIDTH 76

/* In characters of UTF-8. */
static int width_of(const char *string)
{
    int width = 0;
    for (; *string; string++)
        width += (*string & 0xc0) != 0x80;
    return width;
}

void nh_report_row(nh_report *report, const char *label, const char *format, ...)
{
    nh_text_printf(&report->text, "%s%*s ", label, FLINT_MAX(LABEL_WIDTH - width_of(label), 0), "");
    va_list arguments;
    va_start(arguments, format);
    nh_text_vprintf(&report->text, format, arguments);
    va_end(arguments);
    nh_text_add(&report->text, "\n");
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
    int *widths = NH_NEW(int, ncols);
    for (slong k = 0; k < nrows * ncols; k++)
        widths[k % ncols] = FLINT_MAX(widths[k % ncols], width_of(entries[k]));
    for (slong i = 0; i < nrows; i++) {
        nh_text row = {0};
        for (slong j = 0; j < ncols; j++) {
            const char *entry = entries[i * ncols + j];
            nh_text_printf(&row, "%*s%s", widths[j] - width_of(entry) + (j ? 2 : 0), "", entry);
        }
        nh_report_take_row(report, i ? "" : label, &row);
    }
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

void nh_report_list(nh_report *report, const char *key, const char *label, const nh_strings *list,
                    const char *empty)
{
    if (!list->items)
        return;
    nh_report_strings(report, key, list);
    nh_text row = {0};
    for (slong k = 0; k < list->count; k++) {
        if (row.length > 0 && row.length + 2 + (slong)strlen(list->items[k]) > ROW_WIDTH) {
            nh_text_add(&row, ",");
            nh_report_take_row(report, label, &row);
            label = "";
        }
        nh_text_add(&row, row.length > 0 ? ", " : "");
        nh_text_add(&row, list->items[k]);
    }
    nh_text_add(&row, list->count > 0 ? "" : empty);
    nh_report_take_row(report, label, &row);
}
