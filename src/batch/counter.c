#include "batch/counter.h"

#include "batch/fingerprint.h"

struct nh_tally_root {
    slong index;
    uint64_t structure; /* 0 where none was found */
};

/* The distinct points of one dimension and multiplicity. */
struct nh_tally_kind {
    slong dimension, count;
    fmpz_t multiplicity;
};

static uint64_t structure_of(const nh_result *result)
{
    const nh_json *numerator = nh_json_get(result->report.keys, "hilbert_numerator");
    if (result->status != NH_OK || !numerator)
        return 0;
    uint64_t hash = (uint64_t)nh_key_count(result->report.keys, "dimension");
    for (slong i = 0; i < numerator->count; i++)
        hash = nh_hash_string(hash, numerator->items[i]->text ? numerator->items[i]->text : "");
    return hash;
}

static void report_conflict(nh_result *result, slong earlier)
{
    nh_text reason = {0};
    nh_text_printf(&reason,
                   "this seems to be point %ld again, yet its structure came out differently; "
                   "give both points to more digits",
                   earlier);
    nh_result_finish(result, NH_UNDECIDED, reason.data);
    nh_text_clear(&reason);
}

/* Whether the result repeats an earlier one. */
static bool merge(nh_tally *tally, nh_result *result)
{
    nh_json *keys = result->report.keys;
    const char *key = nh_key_string(keys, "root_key");
    const slong place = key ? nh_root_set_add(&tally->set, key, tally->root_count) : -1;
    if (place < 0)
        return nh_json_get(keys, "same_as") != NULL;

    const struct nh_tally_root own = {nh_key_count(keys, "index"), structure_of(result)};
    nh_json_remove(keys, "same_as");
    if (place == tally->root_count) {
        NH_GROW(tally->roots, tally->root_capacity, place + 1);
        tally->roots[tally->root_count++] = own;
        return false;
    }
    const struct nh_tally_root *first = &tally->roots[place];
    if (own.structure && first->structure && own.structure != first->structure) {
        report_conflict(result, first->index);
        return false;
    }
    nh_json_set(keys, "same_as", nh_json_int(first->index));
    return true;
}

/* The kinds are kept in order. */
static void count_kind(nh_tally *tally, const nh_json *keys)
{
    struct nh_tally_kind kind = {.dimension = nh_key_count(keys, "dimension"), .count = 1};
    fmpz_init(kind.multiplicity);
    if (kind.dimension < 0 ||
        !nh_json_get_fmpz(kind.multiplicity, nh_json_get(keys, "multiplicity")))
        return;
    slong at = 0;
    for (; at < tally->kind_count; at++) {
        struct nh_tally_kind *other = &tally->kinds[at];
        const slong rank = kind.dimension != other->dimension
                               ? kind.dimension - other->dimension
                               : fmpz_cmp(kind.multiplicity, other->multiplicity);
        if (rank < 0)
            break;
        if (rank == 0) {
            other->count++;
            fmpz_clear(kind.multiplicity);
            return;
        }
    }
    NH_GROW(tally->kinds, tally->kind_capacity, tally->kind_count + 1);
    memmove(tally->kinds + at + 1, tally->kinds + at,
            (size_t)(tally->kind_count++ - at) * sizeof kind);
    tally->kinds[at] = kind;
}

static void count_result(nh_tally *tally, nh_result *result)
{
    tally->points++;
    if (result->status == NH_ENOTZERO)
        tally->not_solutions++;
    else if (result->status != NH_OK && !nh_status_is_partial(result->status))
        tally->failed++;
    else if (merge(tally, result))
        tally->repeats++;
    else if (result->status != NH_OK)
        tally->undecided++;
    else
        count_kind(tally, result->report.keys);
}

nh_status nh_tally_take(void *tally, nh_result *result)
{
    nh_tally *own = tally;
    count_result(own, result);
    const bool enough = own->receive && own->receive(own->user, result);
    nh_result_free(result);
    return enough ? nh_fail(own->env, NH_ECANCELLED, "the receiver ended the run") : NH_OK;
}

static void report_count(nh_report *report, const char *key, const char *label, slong count,
                         const char *remark)
{
    nh_json_set(report->keys, key, nh_json_int(count));
    if (remark)
        nh_report_row(report, label, "%ld%s", count, remark);
}

static void report_kinds(nh_report *report, const nh_tally *tally)
{
    nh_text lists[2] = {{0}, {0}}, sum = {0};
    slong counts[2] = {0, 0};
    fmpz_t total;
    fmpz_init(total);
    for (slong i = 0; i < tally->kind_count; i++) {
        const struct nh_tally_kind *kind = &tally->kinds[i];
        const bool isolated = kind->dimension == 0;
        nh_text *list = &lists[isolated];
        nh_text_printf(list, "%s%ld of ", list->length ? ", " : ": ", kind->count);
        if (isolated)
            fmpz_addmul_ui(total, kind->multiplicity, (ulong)kind->count);
        else
            nh_text_printf(list, "dimension %ld and ", kind->dimension);
        nh_text_add(list, "multiplicity ");
        nh_text_add_fmpz(list, kind->multiplicity);
        counts[isolated] += kind->count;
    }
    report_count(report, "isolated", "isolated", counts[1], nh_text_string(&lists[1]));
    nh_text_add_fmpz(&sum, total);
    nh_json_set(report->keys, "total_multiplicity", nh_json_fmpz(total));
    nh_report_row(report, "total multiplicity", "%s", sum.data);
    report_count(report, "not_isolated", "not isolated", counts[0], nh_text_string(&lists[0]));
    fmpz_clear(total);
    nh_text_clear(&sum);
    nh_text_clear(&lists[0]);
    nh_text_clear(&lists[1]);
}

nh_result *nh_tally_totals(const nh_tally *tally, slong missing)
{
    nh_result *totals = nh_result_new();
    nh_report *report = &totals->report;
    const slong others = tally->repeats + tally->not_solutions + tally->undecided + tally->failed;
    report_count(report, "points", "points read", tally->points, "");
    report_count(report, "repeats", "repeats", tally->repeats, "");
    report_count(report, "distinct", "distinct solutions", tally->points - others, "");
    report_kinds(report, tally);
    report_count(report, "not_solutions", "not solutions", tally->not_solutions, "");
    report_count(report, "undecided", "undecided", tally->undecided, tally->undecided ? "" : NULL);
    report_count(report, "failed", "failed", tally->failed, tally->failed ? "" : NULL);
    report_count(report, "missing", "missing points", missing, missing ? "" : NULL);
    return totals;
}

void nh_tally_clear(nh_tally *tally)
{
    for (slong i = 0; i < tally->kind_count; i++)
        fmpz_clear(tally->kinds[i].multiplicity);
    nh_free(tally->kinds);
    nh_free(tally->roots);
    nh_root_set_clear(&tally->set);
}
