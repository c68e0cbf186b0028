/* Threads that wait between loops. */
#ifndef NH_BASE_POOL_H
#define NH_BASE_POOL_H

#include "base/memory.h"

typedef struct nh_pool nh_pool;

/* No two calls that run together share a `worker`. The caller's own thread is worker 0. */
typedef void nh_loop_body(void *context, slong index, int worker);

/* Threads that cannot be started are done without. */
nh_pool *nh_pool_new(int helpers);
void nh_pool_free(nh_pool *pool);

bool nh_pool_is_running(const nh_pool *pool);
/* Runs body for 0 <= index < count, and waits. One loop at a time. */
void nh_pool_run(nh_pool *pool, slong count, nh_loop_body *body, void *context);

#endif
