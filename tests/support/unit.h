/* What every unit test includes. */
#ifndef NH_TESTS_UNIT_H
#define NH_TESTS_UNIT_H

#include "base/env.h"

#include <setjmp.h>
#include <stddef.h>

#include <cmocka.h>

/* NH_TEST_NAMES='*rank*' runs only the tests whose names match. */
__attribute__((constructor)) static void choose_tests(void)
{
    cmocka_set_test_filter(getenv("NH_TEST_NAMES"));
}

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

typedef struct {
    nh_env env;
    nh_options options;
} env_fixture;

static inline int set_up_env(void **state)
{
    env_fixture *fixture = NH_NEW(env_fixture, 1);
    fixture->options = NH_DEFAULT_OPTIONS;
    nh_env_init(&fixture->env, &fixture->options);
    *state = &fixture->env;
    return 0;
}

static inline int tear_down_env(void **state)
{
    nh_env_clear(*state);
    nh_free(*state);
    return 0;
}

/* Lists a test whose `*state` is an env of its own, with the default options. */
#define WITH_ENV(test) cmocka_unit_test_setup_teardown(test, set_up_env, tear_down_env)

/* As the group's teardown, so that leak checks see none of FLINT's caches. */
static inline int release_caches(void **state)
{
    (void)state;
    flint_cleanup_master();
    return 0;
}

#endif
