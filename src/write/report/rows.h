/* A report as it is being written: rows for people, and keys for programs. Both are made in one
 * pass, so that the label and the key of a field stand side by side. */
#ifndef NH_WRITE_REPORT_ROWS_H
#define NH_WRITE_REPORT_ROWS_H

#include "base/json.h"
#include "write/roots.h"

typedef struct {
    nh_text text;
    nh_json *keys;       /* an object */
    nh_root_names roots; /* rows use these names, and keys do not */
} nh_report;

/* Says what the names stand for that have been used since the last call. */
void nh_report_roots(nh_report *report);

/* An empty label continues the row above on a new line. */
void nh_report_row(nh_report *report, const char *label, const char *format, ...) NH_PRINTF(3, 4);
/* Leaves the text empty. */
void nh_report_take_row(nh_report *report, const char *label, nh_text *text);
/* "before a, b, c after" on one row, with "none" for an empty list. */
void nh_report_joined(nh_report *report, const char *label, const char *before,
                      const nh_strings *list, const char *after);
/* A row for each string. */
void nh_report_column(nh_report *report, const char *label, const nh_strings *list);
/* Rows of `ncols` entries each, aligned. */
void nh_report_table(nh_report *report, const char *label, char *const *entries, slong nrows,
                     slong ncols);

/* Takes `value` over, and returns it. */
nh_json *nh_report_key(nh_report *report, const char *key, nh_json *value);
/* Each sets a key, unless its string or list is absent. */
void nh_report_string(nh_report *report, const char *key, const char *string);
void nh_report_strings(nh_report *report, const char *key, const nh_strings *list);
/* null unless `known`. */
void nh_report_optional(nh_report *report, const char *key, bool known, slong value);

/* Each sets a key and shows it. */
void nh_report_count(nh_report *report, const char *key, const char *label, slong value);
void nh_report_integer(nh_report *report, const char *key, const char *label, const fmpz_t value);
/* "a, b, c after", on as many rows as it fills. */
void nh_report_wrapped(nh_report *report, const char *label, const nh_strings *list,
                       const char *after);
/* With its key: on as many rows as it fills, or `empty`; nothing for an absent list. */
void nh_report_list(nh_report *report, const char *key, const char *label, const nh_strings *list,
                    const char *empty);

#endif
