#include "base/parallel.h"

void nh_parallel_for(nh_env *env, slong count, nh_loop_body *body, void *context)
{
    if (env->threads < 2 || count < 2 || (env->pool && nh_pool_is_running(env->pool))) {
        for (slong index = 0; index < count; index++)
            body(context, index, 0);
        return;
    }
    if (!env->pool)
        env->pool = nh_pool_new(env->threads - 1);
    nh_pool_run(env->pool, count, body, context);
}
