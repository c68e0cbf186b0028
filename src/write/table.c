#include "write/table.h"

#include <ctype.h>

#define COLUMNS "%6s  %9s  %12s  %-12s  "
#define SHOWN_DIGITS 8

void nh_write_table_heading(nh_text *text)
{
    nh_text_printf(text, COLUMNS "%s\n", "point", "dimension", "multiplicity", "evidence",
                   "coordinates");
}

/* Saved output may have been edited, and is on its way to a terminal. */
static void add_plain(nh_text *text, const char *string)
{
    for (; *string; string++)
        nh_text_add_bytes(text, iscntrl((unsigned char)*string) ? " " : string, 1);
}

/* With each long decimal rounded. */
static void add_shortened(nh_text *text, const char *coordinate)
{
    MPFR_DECL_INIT(value, 64);
    while (*coordinate) {
        const size_t span = strspn(coordinate, "0123456789.");
        char shown[64] = {*coordinate}, *end = NULL;
        if (span > SHOWN_DIGITS + 1 && memchr(coordinate, '.', span)) {
            (void)mpfr_strtofr(value, coordinate, &end, 10, MPFR_RNDN);
            (void)mpfr_snprintf(shown, sizeof shown, "%#.*Rg", SHOWN_DIGITS, value);
        }
        if (end > coordinate || span == 0) {
            add_plain(text, shown);
            coordinate = span ? end : coordinate + 1;
        } else {
            nh_text_add_bytes(text, coordinate, (slong)span);
            coordinate += span;
        }
    }
}

static void add_coordinates(nh_text *text, const nh_json *keys)
{
    const nh_json *exact = nh_json_get(keys, "exact_point");
    const nh_json *point = exact ? exact : nh_json_get(keys, "refined_point");
    if (!point)
        point = nh_json_get(keys, "point");
    for (slong i = 0; point && i < point->count; i++) {
        const char *coordinate = point->items[i]->text ? point->items[i]->text : "?";
        nh_text_add(text, i ? ", " : "(");
        (exact ? add_plain : add_shortened)(text, coordinate);
        nh_text_add(text, i + 1 < point->count ? "" : ")");
    }
}

static const char *number(const nh_json *keys, const char *key)
{
    const nh_json *value = nh_json_get(keys, key);
    return value && value->kind == NH_JSON_NUMBER ? value->text : "-";
}

static const char *standing(const nh_result *result)
{
    static const char *const levels[] = {"proved", "modular", "numerical"};
    const char *evidence = nh_key_string(result->report.keys, "evidence");
    if (result->status == NH_ENOTZERO)
        return "no solution";
    if (result->status != NH_OK)
        return nh_status_is_partial(result->status) ? "undecided" : "failed";
    for (int i = 0; evidence && i < 3; i++)
        if (strcmp(evidence, levels[i]) == 0)
            return levels[i];
    return "-";
}

bool nh_write_table_row(nh_text *text, const nh_result *result)
{
    const nh_json *keys = result->report.keys;
    if (!nh_json_get(keys, "index") || nh_json_get(keys, "same_as"))
        return false;
    nh_text_printf(text, COLUMNS, number(keys, "index"), number(keys, "dimension"),
                   number(keys, "multiplicity"), standing(result));
    add_coordinates(text, keys);
    while (text->data[text->length - 1] == ' ')
        text->length--;
    nh_text_add(text, "\n");
    return true;
}
