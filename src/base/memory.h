/* Bookkeeping memory. It comes from FLINT's allocator and shares the fate of the numbers it
 * describes, so work whose size the input controls asks nh_env_reserve() first. */
#ifndef NH_BASE_MEMORY_H
#define NH_BASE_MEMORY_H

#include "base/numbers.h"

/* Zero-filled, and never NULL, even for a count of 0. */
void *nh_alloc(slong count, size_t size);
__attribute__((returns_nonnull)) void *nh_enlarge(void *items, slong *capacity, slong needed,
                                                  size_t size);
void nh_free(void *memory);
char *nh_copy_string(const char *string);

/* Makes room for `needed` items, doubling *capacity. New items are zero-filled. */
static inline void *nh_grow(void *items, slong *capacity, slong needed, size_t size)
{
    return items && needed <= *capacity ? items : nh_enlarge(items, capacity, needed, size);
}

#define NH_NEW(type, count) ((type *)nh_alloc((count), sizeof(type)))
#define NH_GROW(items, capacity, needed)                                                           \
    ((items) = nh_grow((items), &(capacity), (needed), sizeof *(items)))

#endif
