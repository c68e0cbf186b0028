/* Arranging items by their numbers: sorting with a context, which C11's qsort lacks, and grouping.
 */
#ifndef NH_BASE_SORT_H
#define NH_BASE_SORT_H

#include "base/memory.h"

/* 0, 1, ..., count - 1; for nh_free(). */
slong *nh_range(slong count);

/* Stable, and ascending by `compare`. */
void nh_sort(slong *numbers, slong count, int (*compare)(const void *context, slong a, slong b),
             const void *context);
/* Stable, and ascending by keys[number]. */
void nh_sort_by_key(slong *numbers, slong count, const slong *keys);

/* Disjoint groups, in an array that starts as nh_range(). A group's name is its least member. */
slong nh_group_of(slong *groups, slong member);
void nh_group_join(slong *groups, slong a, slong b);

#endif
