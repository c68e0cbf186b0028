/* Loops across an env's threads. */
#ifndef NH_BASE_PARALLEL_H
#define NH_BASE_PARALLEL_H

#include "base/env.h"

/* `worker` is below env->threads, and no two calls that run together share it. */
typedef void nh_loop_body(void *context, slong index, int worker);

/* Runs body for 0 <= index < count, in any order, and waits. A loop inside a body runs on that
 * body's thread, as its worker 0. */
void nh_parallel_for(nh_env *env, slong count, nh_loop_body *body, void *context);

void nh_pool_free(struct nh_pool *pool);

#endif
