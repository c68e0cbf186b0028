/* What every unit test includes. */
#ifndef NH_TESTS_UNIT_H
#define NH_TESTS_UNIT_H

#include "base/env.h"

#include <setjmp.h>
#include <stddef.h>

#include <cmocka.h>

/* Property tests give each case its own seed, so that NH_TEST_SEED replays a reported one. */
static inline uint64_t first_seed(void)
{
    const char *seed = getenv("NH_TEST_SEED");
    return seed ? strtoull(seed, NULL, 10) : 1;
}

static inline slong random_below(uint64_t *state, slong bound)
{
    return (slong)(nh_random(state) % (uint64_t)bound);
}

/* As the group's teardown, so that leak checks see none of FLINT's caches. */
static inline int release_caches(void **state)
{
    (void)state;
    flint_cleanup_master();
    return 0;
}

#endif
