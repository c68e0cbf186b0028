/* The totals of a run over many points. */
#include "write/report/sections.h"

static void report_classes(nh_report *report, const char *key, const char *label,
                           const nh_totals *totals, bool isolated)
{
    nh_text list = {0};
    slong count = 0;
    for (slong i = 0; i < totals->class_count; i++) {
        const nh_point_class *class = &totals->classes[i];
        if ((class->dimension == 0) != isolated)
            continue;
        nh_text_printf(&list, "%s%ld of ", list.length ? ", " : ": ", class->count);
        if (!isolated)
            nh_text_printf(&list, "dimension %ld and ", class->dimension);
        nh_text_add(&list, "multiplicity ");
        nh_text_add_fmpz(&list, class->multiplicity);
        count += class->count;
    }
    nh_report_key(report, key, nh_json_int(count));
    nh_report_row(report, label, "%ld%s", count, nh_text_string(&list));
    nh_text_clear(&list);
}

static void report_multiplicity(nh_report *report, const nh_totals *totals)
{
    fmpz_t sum;
    fmpz_init(sum);
    for (slong i = 0; i < totals->class_count && totals->classes[i].dimension == 0; i++)
        fmpz_addmul_ui(sum, totals->classes[i].multiplicity, (ulong)totals->classes[i].count);
    nh_report_integer(report, "total_multiplicity", "total multiplicity", sum);
    fmpz_clear(sum);
}

/* Shown only if there are any. */
static void report_mishaps(nh_report *report, const char *key, const char *label, slong count)
{
    nh_report_key(report, key, nh_json_int(count));
    if (count != 0)
        nh_report_row(report, label, "%ld", count);
}

void nh_report_zero_count(nh_report *report, const char *label, nh_zero_count count)
{
    nh_report_key(report, "proved_distinct", nh_json_int(count.all));
    nh_report_key(report, "proved_real", nh_json_int(count.real));
    nh_report_key(report, "proved_not_real", nh_json_int(count.not_real));
    if (count.all > 0)
        nh_report_row(report, label, "%ld distinct: %ld real, %ld not real%s", count.all,
                      count.real, count.not_real,
                      count.real + count.not_real < count.all ? ", and the rest not known" : "");
}

void nh_report_totals(nh_report *report, const nh_result *result)
{
    const nh_totals *totals = result->totals;
    const slong others =
        totals->repeats + totals->not_solutions + totals->undecided + totals->failed;
    if (totals->singularities) {
        nh_report_count(report, "distinct", "singular points", totals->points - others);
        report_mishaps(report, "undecided", "undecided", totals->undecided);
        report_mishaps(report, "failed", "failed", totals->failed);
        return;
    }
    nh_report_count(report, "points", "points read", totals->points);
    nh_report_count(report, "repeats", "repeats", totals->repeats);
    nh_report_count(report, "distinct", "distinct solutions", totals->points - others);
    report_classes(report, "isolated", "isolated", totals, true);
    report_multiplicity(report, totals);
    nh_report_zero_count(report, "proved isolated", totals->proved);
    report_classes(report, "not_isolated", "not isolated", totals, false);
    nh_report_count(report, "not_solutions", "not solutions", totals->not_solutions);
    report_mishaps(report, "undecided", "undecided", totals->undecided);
    report_mishaps(report, "failed", "failed", totals->failed);
    report_mishaps(report, "missing", "missing points", totals->missing);
    nh_report_strings(report, "missing_shards", &totals->missing_shards);
    nh_report_column(report, "missing shards", &totals->missing_shards);
    nh_report_strings(report, "cut_off", &totals->cut_off);
    nh_report_column(report, "cut-off lines", &totals->cut_off);
}
