#include "write/report.h"

#include "base/sort.h"

void nh_report_init(nh_report *report)
{
    *report = (nh_report){.keys = nh_json_new(NH_JSON_OBJECT), .rows = nh_json_new(NH_JSON_ARRAY)};
}

void nh_report_clear(nh_report *report)
{
    nh_json_free(report->keys);
    nh_json_free(report->rows);
    nh_spectra_free(report->spectra);
    nh_free(report->document);
    *report = (nh_report){0};
}

void nh_report_row(nh_report *report, const char *label, const char *format, ...)
{
    nh_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    nh_text_vprintf(&text, format, arguments);
    va_end(arguments);
    nh_json *row = nh_json_push(report->rows, nh_json_new(NH_JSON_ARRAY));
    nh_json_push(row, nh_json_string(label));
    nh_json_push(row, nh_json_take(&text));
}

const char *nh_report_find_row(const nh_report *report, const char *label)
{
    for (slong i = 0; i < report->rows->count; i++)
        if (strcmp(report->rows->items[i]->items[0]->text, label) == 0)
            return report->rows->items[i]->items[1]->text;
    return NULL;
}

slong nh_write_coefficients(nh_text *text, const nh_json *coefficients, const char *variable,
                            bool descending)
{
    slong terms = 0;
    for (slong i = 0; i < coefficients->count; i++) {
        const slong power = descending ? coefficients->count - 1 - i : i;
        if (strcmp(coefficients->items[power]->text, "0") == 0)
            continue;
        nh_text factor = {0};
        nh_text_add(&factor, power > 0 ? variable : "1");
        if (power > 1)
            nh_text_printf(&factor, "^%ld", power);
        nh_text_add_term(text, coefficients->items[power]->text, factor.data, terms++ == 0);
        nh_text_clear(&factor);
    }
    nh_text_add(text, terms == 0 ? "0" : "");
    return terms;
}

static void describe_evidence(nh_text *text, nh_evidence evidence, const nh_germ *germ)
{
    const bool algebraic = germ->field && germ->field->number_field;
    const char *exact =
        algebraic ? "exact arithmetic in a number field" : "exact rational arithmetic";
    const char *other =
        evidence.level == NH_EVIDENCE_PROVED ? exact : "arithmetic modulo a random prime";
    if (evidence.level == NH_EVIDENCE_NUMERICAL && evidence.precision == 0)
        nh_text_add(text, "no rank was decided");
    else if (evidence.by_intervals)
        nh_text_printf(text, "Krawczyk's interval test finds one simple root, known to %ld bits",
                       evidence.precision);
    else if (evidence.level == NH_EVIDENCE_NUMERICAL && germ->init_field)
        nh_text_printf(text, "ranks read with a tolerance at %ld bits, narrowest gap %ld bits",
                       evidence.precision, evidence.gap_bits);
    else if (evidence.level == NH_EVIDENCE_NUMERICAL)
        nh_text_printf(text, "%ld-bit SVD, narrowest gap %ld bits", evidence.precision,
                       evidence.gap_bits);
    else if (evidence.precision == 0)
        nh_text_add(text, other);
    else
        nh_text_printf(text, "%ld-bit SVD and %s agree", evidence.precision, other);
    if (evidence.doublings > 0)
        nh_text_printf(text, ", after %ld doubling%s", evidence.doublings,
                       evidence.doublings > 1 ? "s" : "");
    if (evidence.caveat)
        nh_text_printf(text, "; %s", evidence.caveat);
}

void nh_report_evidence(nh_report *report, nh_evidence evidence, const nh_germ *germ)
{
    static const char *const levels[] = {"numerical", "modular", "proved"};
    const bool floating = evidence.precision > 0;
    nh_json *keys = report->keys;
    nh_json_set(keys, "evidence", nh_json_string(levels[evidence.level]));
    nh_json_set(keys, "precision",
                floating ? nh_json_int(evidence.precision) : nh_json_new(NH_JSON_NULL));
    nh_json_set(keys, "doublings", nh_json_int(evidence.doublings));
    nh_json_set(keys, "gap_bits",
                floating ? nh_json_int(evidence.gap_bits) : nh_json_new(NH_JSON_NULL));
    if (evidence.caveat)
        nh_json_set(keys, "caveat", nh_json_string(evidence.caveat));
    nh_text text = {0};
    describe_evidence(&text, evidence, germ);
    nh_report_row(report, "evidence", "%s: %s", levels[evidence.level], text.data);
    nh_text_clear(&text);
}

typedef struct {
    const nh_monomials *monomials;
    nh_text *spellings;
} spelled_set;

static int compare_spellings(const void *context, slong a, slong b)
{
    const spelled_set *set = context;
    const slong n = set->monomials->nvars;
    const slong excess = nh_monomial_degree(nh_monomials_at(set->monomials, a), n) -
                         nh_monomial_degree(nh_monomials_at(set->monomials, b), n);
    if (excess != 0)
        return excess < 0 ? -1 : 1;
    return strcmp(set->spellings[a].data, set->spellings[b].data);
}

nh_json *nh_monomials_to_json(const nh_monomials *monomials, char *const *names)
{
    const spelled_set set = {monomials, NH_NEW(nh_text, monomials->count)};
    for (slong k = 0; k < monomials->count; k++)
        nh_monomial_write(&set.spellings[k], nh_monomials_at(monomials, k), monomials->nvars,
                          names);
    slong *order = nh_range(monomials->count);
    nh_sort(order, monomials->count, compare_spellings, &set);
    nh_json *array = nh_json_new(NH_JSON_ARRAY);
    for (slong k = 0; k < monomials->count; k++)
        nh_json_push(array, nh_json_take(&set.spellings[order[k]]));
    nh_free(order);
    nh_free(set.spellings);
    return array;
}
