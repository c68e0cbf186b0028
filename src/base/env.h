/* The surroundings of one computation: its options, budget, threads and error message.
 * One thread drives an env; its workers may only call nh_env_check() and nh_env_reserve(). */
#ifndef NH_BASE_ENV_H
#define NH_BASE_ENV_H

#include <stdatomic.h>

#include "base/options.h"
#include "base/text.h"

/* Internal only: this precision, or this prime, will not do. Try another. */
#define NH_RETRY ((nh_status)7)
/* Internal only: a step has spent the operations that it was allowed. */
#define NH_EXHAUSTED ((nh_status)8)

/* Returns on failure, for functions that hold nothing to release. */
#define NH_TRY(call)                                                                               \
    do {                                                                                           \
        const nh_status tried_status = (call);                                                     \
        if (tried_status != NH_OK)                                                                 \
            return tried_status;                                                                   \
    } while (0)

/* The statuses that leave an honest partial result. */
static inline bool nh_status_is_partial(nh_status status)
{
    return status == NH_ELIMIT || status == NH_ECANCELLED || status == NH_UNDECIDED;
}

typedef struct nh_env {
    const nh_options *options;
    nh_callbacks callbacks; /* the options' own, or those of a batch that passes them on */
    char *const *names;     /* of the variables, for -v; NULL outside nh_solve() */
    nh_tie tie;             /* the local order, which is one for the whole computation */
    bool silent;            /* a side computation, whose decisions -v does not show */
    double started;
    _Atomic double deadline; /* another thread may bring it forward */
    size_t memory_limit;
    int threads;
    struct nh_pool *pool;
    _Atomic double next_memory_check;
    atomic_bool message_busy;
    char message[1024];
} nh_env;

/* Starts the clock. `options` is borrowed. */
void nh_env_init(nh_env *env, const nh_options *options);
/* An env for another thread, with the parent's deadline and `threads` threads of its own. */
void nh_env_init_child(nh_env *env, const nh_env *parent, int threads);
void nh_env_clear(nh_env *env);

/* Records the message and returns `status`. */
nh_status nh_fail(nh_env *env, nh_status status, const char *format, ...) NH_PRINTF(3, 4);
/* NH_ELIMIT past the time or memory limit, NH_ECANCELLED on request. Costs about 50 ns. */
nh_status nh_env_check(nh_env *env);
/* NH_ELIMIT, naming `what`, unless `bytes` more would fit. */
nh_status nh_env_reserve(nh_env *env, double bytes, const char *what);

/* Whether the caller has asked to stop. */
bool nh_env_cancelled(const nh_env *env);

/* One line for -v. */
void nh_trace(const nh_env *env, const char *format, ...) NH_PRINTF(2, 3);
/* What a long run is doing now. */
void nh_progress(const nh_env *env, const char *format, ...) NH_PRINTF(2, 3);

double nh_seconds(void);

/* Reproducible pseudo-random bits (splitmix64); any state is a seed. */
static inline uint64_t nh_random(uint64_t *state)
{
    uint64_t z = *state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

#endif
