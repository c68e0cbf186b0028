#include "base/env.h"

#include <math.h>
#include <time.h>

#include "base/assert.h"
#include "base/machine.h"
#include "base/pool.h"

#define MEBIBYTE 1048576.0
#define MEMORY_CHECK_SECONDS 0.02

double nh_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void nh_env_init(nh_env *env, const nh_options *options)
{
    memset(env, 0, sizeof *env);
    env->options = options;
    env->callbacks = options->callbacks;
    env->tie = options->tie;
    env->started = nh_seconds();
    env->deadline = options->time_limit > 0 ? env->started + options->time_limit : HUGE_VAL;
    env->memory_limit = nh_machine_memory();
    if (options->max_memory > 0 && options->max_memory < env->memory_limit)
        env->memory_limit = options->max_memory;
    env->threads = options->threads > 0 ? options->threads : nh_machine_cores();
    env->next_memory_check = env->started + MEMORY_CHECK_SECONDS;
}

void nh_env_init_child(nh_env *env, const nh_env *parent, int threads)
{
    NH_ASSERT(threads >= 1);
    memset(env, 0, sizeof *env);
    env->options = parent->options;
    env->callbacks = parent->callbacks;
    env->names = parent->names;
    env->tie = parent->tie;
    env->silent = parent->silent;
    env->started = parent->started;
    env->deadline = parent->deadline;
    env->memory_limit = parent->memory_limit;
    env->threads = threads;
    env->next_memory_check = parent->next_memory_check;
}

void nh_env_clear(nh_env *env)
{
    nh_pool_free(env->pool);
    env->pool = NULL;
}

nh_status nh_fail(nh_env *env, nh_status status, const char *format, ...)
{
    NH_ASSERT(status != NH_OK);
    /* Formatted aside, since an argument may be the message that is being replaced. */
    char message[sizeof env->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!atomic_exchange(&env->message_busy, true)) {
        memcpy(env->message, message, strlen(message) + 1);
        atomic_store(&env->message_busy, false);
    }
    return status;
}

bool nh_env_cancelled(const nh_env *env)
{
    return env->callbacks.cancelled && env->callbacks.cancelled(env->callbacks.user);
}

nh_status nh_env_check(nh_env *env)
{
    const nh_options *options = env->options;
    if (nh_env_cancelled(env))
        return nh_fail(env, NH_ECANCELLED, "interrupted");
    const double now = nh_seconds();
    if (now > env->deadline)
        return nh_fail(env, NH_ELIMIT, "the time limit of %g s was reached", options->time_limit);
    if (now > env->next_memory_check) {
        if (nh_machine_memory_used() > env->memory_limit)
            return nh_fail(env, NH_ELIMIT, "the memory limit of %.0f MiB was reached",
                           (double)env->memory_limit / MEBIBYTE);
        env->next_memory_check = now + MEMORY_CHECK_SECONDS;
    }
    return NH_OK;
}

nh_status nh_env_reserve(nh_env *env, double bytes, const char *what)
{
    NH_ASSERT(!isnan(bytes));
    /* Small requests are left to the periodic check, which saves a system call. */
    if (bytes < MEBIBYTE || bytes + (double)nh_machine_memory_used() <= (double)env->memory_limit)
        return NH_OK;
    return nh_fail(env, NH_ELIMIT, "%s would need %.4g MiB, past the memory limit of %.0f MiB",
                   what, bytes / MEBIBYTE, (double)env->memory_limit / MEBIBYTE);
}

static void NH_PRINTF(3, 0)
    send_line(void (*sink)(void *, const char *), void *user, const char *format, va_list arguments)
{
    nh_text line = {0};
    nh_text_vprintf(&line, format, arguments);
    sink(user, nh_text_string(&line));
    nh_text_clear(&line);
}

void nh_trace(const nh_env *env, const char *format, ...)
{
    if (env->silent || !env->options->verbose || !env->callbacks.trace)
        return;
    va_list arguments;
    va_start(arguments, format);
    send_line(env->callbacks.trace, env->callbacks.user, format, arguments);
    va_end(arguments);
}

void nh_progress(const nh_env *env, const char *format, ...)
{
    if (!env->callbacks.progress)
        return;
    va_list arguments;
    va_start(arguments, format);
    send_line(env->callbacks.progress, env->callbacks.user, format, arguments);
    va_end(arguments);
}
