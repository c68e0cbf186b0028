#include "base/sort.h"

#include "base/assert.h"

slong *nh_range(slong count)
{
    slong *numbers = NH_NEW(slong, count);
    for (slong i = 0; i < count; i++)
        numbers[i] = i;
    return numbers;
}

void nh_sort(slong *numbers, slong count, int (*compare)(const void *context, slong a, slong b),
             const void *context)
{
    if (count < 2)
        return;
    slong *left = NH_NEW(slong, count);
    for (slong run = 1; run < count; run *= 2) {
        for (slong start = 0; start + run < count; start += 2 * run) {
            const slong end = FLINT_MIN(start + 2 * run, count);
            memcpy(left, numbers + start, (size_t)run * sizeof *left);
            for (slong i = 0, j = start + run, to = start; i < run; to++)
                numbers[to] =
                    j < end && compare(context, numbers[j], left[i]) < 0 ? numbers[j++] : left[i++];
        }
    }
    nh_free(left);
}

static int compare_keys(const void *context, slong a, slong b)
{
    const slong *keys = context;
    return (keys[a] > keys[b]) - (keys[a] < keys[b]);
}

void nh_sort_by_key(slong *numbers, slong count, const slong *keys)
{
    bool small = count > 2;
    for (slong i = 0; i < count && small; i++)
        small = 0 <= keys[numbers[i]] && keys[numbers[i]] < count;
    if (!small) {
        nh_sort(numbers, count, compare_keys, keys);
        return;
    }
    /* By counting. */
    slong *starts = NH_NEW(slong, 2 * count + 1), *given = starts + count + 1;
    for (slong i = 0; i < count; i++)
        starts[keys[given[i] = numbers[i]] + 1]++;
    for (slong key = 1; key < count; key++)
        starts[key] += starts[key - 1];
    for (slong i = 0; i < count; i++)
        numbers[starts[keys[given[i]]]++] = given[i];
    nh_free(starts);
}

slong nh_group_of(slong *groups, slong member)
{
    while (groups[member] != member) {
        NH_ASSERT(groups[member] < member);
        groups[member] = groups[groups[member]];
        member = groups[member];
    }
    return member;
}

void nh_group_join(slong *groups, slong a, slong b)
{
    a = nh_group_of(groups, a);
    b = nh_group_of(groups, b);
    groups[FLINT_MAX(a, b)] = FLINT_MIN(a, b);
}
