#include "base/memory.h"

#include "base/assert.h"

void *nh_alloc(slong count, size_t size)
{
    NH_ASSERT(count >= 0 && (size == 0 || (size_t)count <= SIZE_MAX / size));
    const size_t bytes = (size_t)FLINT_MAX(count, 1) * size;
    return memset(flint_malloc(bytes), 0, bytes);
}

void *nh_enlarge(void *items, slong *capacity, slong needed, size_t size)
{
    NH_ASSERT(items || *capacity == 0);
    const slong larger = FLINT_MAX(FLINT_MAX(needed, 2 * *capacity), 4);
    char *grown = flint_realloc(items, (size_t)larger * size);
    memset(grown + (size_t)*capacity * size, 0, (size_t)(larger - *capacity) * size);
    *capacity = larger;
    return grown;
}

void nh_free(void *memory)
{
    if (memory)
        flint_free(memory);
}

char *nh_copy_string(const char *string)
{
    const size_t bytes = strlen(string) + 1;
    return memcpy(flint_malloc(bytes), string, bytes);
}
