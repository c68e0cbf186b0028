#include "field/support.h"

/* A table over the range of indices beats sorting unless the range is this much emptier. */
#define SPARSEST_TABLE 32

static void number_by_table(nh_support *support, slong entries, int32_t lowest, slong range)
{
    int32_t *table = NH_NEW(int32_t, range);
    for (slong i = 0; i < entries; i++)
        table[support->slot[i] - lowest] = 1;
    for (slong j = 0; j < range; j++) {
        if (table[j]) {
            table[j] = (int32_t)support->count;
            support->index[support->count++] = (int32_t)(j + lowest);
        }
    }
    for (slong i = 0; i < entries; i++)
        support->slot[i] = table[support->slot[i] - lowest];
    nh_free(table);
}

static int compare_indices(const void *a, const void *b)
{
    return *(const int32_t *)a - *(const int32_t *)b;
}

static void number_by_sorting(nh_support *support, slong entries)
{
    int32_t *index = support->index;
    memcpy(index, support->slot, (size_t)entries * sizeof *index);
    qsort(index, (size_t)entries, sizeof *index, compare_indices);
    for (slong i = 0; i < entries; i++)
        if (i == 0 || index[i] != index[support->count - 1])
            index[support->count++] = index[i];
    for (slong i = 0; i < entries; i++) {
        const int32_t *found = bsearch(&support->slot[i], index, (size_t)support->count,
                                       sizeof *index, compare_indices);
        support->slot[i] = (int32_t)(found - index);
    }
}

void nh_support_init(nh_support *support, const nh_term *terms, slong count)
{
    slong entries = 0;
    int32_t lowest = INT32_MAX, highest = 0;
    for (slong k = 0; k < count; k++) {
        const nh_vec *vector = terms[k].vector;
        entries += vector->length;
        for (slong i = 0; i < vector->length; i++) {
            lowest = FLINT_MIN(lowest, vector->index[i]);
            highest = FLINT_MAX(highest, vector->index[i]);
        }
    }
    const slong range = entries > 0 ? (slong)highest - lowest + 1 : 0;
    support->count = 0;
    support->slot = NH_NEW(int32_t, entries + FLINT_MIN(entries, range));
    support->index = support->slot + entries;
    int32_t *next = support->slot;
    for (slong k = 0; k < count; k++) {
        const nh_vec *vector = terms[k].vector;
        if (vector->length > 0)
            memcpy(next, vector->index, (size_t)vector->length * sizeof *next);
        next += vector->length;
    }
    if (range <= SPARSEST_TABLE * entries)
        number_by_table(support, entries, lowest, range);
    else
        number_by_sorting(support, entries);
}

void nh_support_clear(nh_support *support)
{
    nh_free(support->slot);
}
