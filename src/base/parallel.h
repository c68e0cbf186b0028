/* Loops across an env's threads. */
#ifndef NH_BASE_PARALLEL_H
#define NH_BASE_PARALLEL_H

#include "base/env.h"
#include "base/pool.h"

/* Runs body for 0 <= index < count, in any order, and waits. Workers are numbered below
 * env->threads. A loop inside a body runs on that body's thread, as its worker 0. */
void nh_parallel_for(nh_env *env, slong count, nh_loop_body *body, void *context);

#endif
