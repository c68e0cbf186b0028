#include "batch/counter.h"

#include "batch/fingerprint.h"
#include "monomial/spelling.h"

struct nh_counted_root {
    slong index;
    uint64_t structure; /* 0 where none was found */
};

static uint64_t structure_of(const nh_result *result)
{
    const nh_structure *structure = &result->findings.structure;
    if (!nh_result_is_complete(result) || !structure->has_series)
        return 0;
    nh_strings numerator = nh_spell_hilbert_numerator(&structure->series);
    uint64_t hash = (uint64_t)structure->dimension;
    for (slong i = 0; i < numerator.count; i++)
        hash = nh_hash_string(hash, numerator.items[i]);
    nh_strings_clear(&numerator);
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

static nh_root_set *roots_in(nh_counter *counter, const char *chart)
{
    const char *name = chart ? chart : "";
    slong at = 0;
    while (at < counter->charts.count && strcmp(counter->charts.items[at], name) != 0)
        at++;
    if (at == counter->charts.count)
        nh_strings_add(&counter->charts, name);
    NH_GROW(counter->sets, counter->set_capacity, at + 1);
    return counter->sets + at;
}

/* Whether the result repeats an earlier one. */
static bool merge(nh_counter *counter, nh_result *result)
{
    nh_origin *origin = &result->origin;
    const char *key = result->point.root_key;
    const slong place =
        key ? nh_root_set_add(roots_in(counter, result->chart), key, counter->root_count) : -1;
    if (place < 0)
        return origin->same_as > 0;

    const struct nh_counted_root own = {origin->index, structure_of(result)};
    origin->same_as = 0;
    if (place == counter->root_count) {
        NH_GROW(counter->roots, counter->root_capacity, place + 1);
        counter->roots[counter->root_count++] = own;
        return false;
    }
    const struct nh_counted_root *first = &counter->roots[place];
    if (own.structure && first->structure && own.structure != first->structure) {
        report_conflict(result, first->index);
        return false;
    }
    origin->same_as = first->index;
    return true;
}

/* The classes are kept in order. */
static void count_class(nh_totals *totals, const nh_structure *structure)
{
    if (!structure->has_dimension || fmpz_is_zero(structure->multiplicity))
        return;
    slong at = 0;
    for (; at < totals->class_count; at++) {
        nh_point_class *other = &totals->classes[at];
        const slong rank = structure->dimension != other->dimension
                               ? structure->dimension - other->dimension
                               : fmpz_cmp(structure->multiplicity, other->multiplicity);
        if (rank < 0)
            break;
        if (rank == 0) {
            other->count++;
            return;
        }
    }
    NH_GROW(totals->classes, totals->class_capacity, totals->class_count + 1);
    nh_point_class *class = totals->classes + at;
    memmove(class + 1, class, (size_t)(totals->class_count++ - at) * sizeof *class);
    *class = (nh_point_class){.dimension = structure->dimension, .count = 1};
    fmpz_set(class->multiplicity, structure->multiplicity);
}

/* A proved zero's key holds it, so one whose key met no other is proved to be new. */
static void count_solution(nh_totals *totals, const nh_result *result)
{
    const nh_structure *structure = &result->findings.structure;
    const char *key = result->point.root_key;
    count_class(totals, structure);
    if (structure->has_dimension && structure->dimension == 0 &&
        !fmpz_is_zero(structure->multiplicity) &&
        result->findings.support.evidence.level == NH_EVIDENCE_PROVED && key && !strchr(key, ':'))
        nh_count_zero(&totals->proved, result->point.reality);
}

void nh_counter_count(nh_counter *counter, nh_result *result)
{
    nh_totals *totals = &counter->totals;
    totals->points++;
    if (result->status == NH_ENOTZERO)
        totals->not_solutions++;
    else if (result->status != NH_OK && !nh_status_is_partial(result->status))
        totals->failed++;
    else if (merge(counter, result))
        totals->repeats++;
    else if (result->status != NH_OK)
        totals->undecided++;
    else
        count_solution(totals, result);
}

nh_status nh_counter_take(void *counter, nh_result *result)
{
    nh_counter *own = counter;
    nh_counter_count(own, result);
    result->origin.row = own->totals.points - own->totals.repeats;
    const bool enough = own->receive && own->receive(own->user, result);
    nh_result_free(result);
    return enough ? nh_fail(own->env, NH_ECANCELLED, "the receiver ended the run") : NH_OK;
}

nh_result *nh_counter_totals(nh_counter *counter, slong expected)
{
    nh_result *result = nh_result_new();
    result->totals = NH_NEW(nh_totals, 1);
    *result->totals = counter->totals;
    result->totals->missing = expected - counter->totals.points;
    counter->totals = (nh_totals){0};
    return result;
}

void nh_counter_clear(nh_counter *counter)
{
    nh_totals_clear(&counter->totals);
    nh_free(counter->roots);
    for (slong k = 0; k < counter->charts.count; k++)
        nh_root_set_clear(counter->sets + k);
    nh_free(counter->sets);
    nh_strings_clear(&counter->charts);
}
