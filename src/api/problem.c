/* Problems from text. */
#include "api/call.h"
#include "read/read.h"

static nh_status missing(nh_env *env, const char *what)
{
    return nh_fail(env, NH_EINPUT, "%s must not be NULL", what);
}

static nh_status finish(nh_problem **problem, nh_call *call, nh_status status, nh_error *error)
{
    if (status == NH_OK) {
        (*problem)->lock = NH_NEW(pthread_mutex_t, 1);
        pthread_mutex_init((*problem)->lock, NULL);
    } else {
        *problem = NULL;
    }
    return nh_call_end(call, status, error);
}

nh_status nh_problem_from_file(nh_problem **problem, const char *path, const nh_options *options,
                               nh_error *error)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, options);
    const nh_status status =
        path ? nh_read_file(problem, env, path, env->options->from, env->options->variables)
             : missing(env, "the path");
    return finish(problem, &call, status, error);
}

nh_status nh_problem_from_string(nh_problem **problem, const char *text, const nh_options *options,
                                 nh_error *error)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, options);
    const nh_status status = text
                                 ? nh_read_string(problem, env, text, (slong)strlen(text), "string",
                                                  env->options->from, env->options->variables)
                                 : missing(env, "the text");
    return finish(problem, &call, status, error);
}

nh_status nh_problem_from_equations(nh_problem **problem, const char *const *equations,
                                    size_t count, const nh_options *options, nh_error *error)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, options);
    for (size_t i = 0; i < count; i++)
        if (!equations || !equations[i])
            return finish(problem, &call, missing(env, "an equation"), error);
    const nh_status status = nh_read_equations(problem, env, equations, (slong)count,
                                               env->options->from, env->options->variables);
    return finish(problem, &call, status, error);
}

void nh_problem_free(nh_problem *problem)
{
    if (!problem)
        return;
    pthread_mutex_destroy(problem->lock);
    nh_free(problem->lock);
    nh_read_free(problem);
}

nh_status nh_problem_add_points(nh_problem *problem, const char *text, nh_error *error)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, NULL);
    const nh_status status = problem && text ? nh_read_points_text(problem, env, text, "--point")
                                             : missing(env, "the problem and the text");
    return nh_call_end(&call, status, error);
}

nh_status nh_problem_add_points_file(nh_problem *problem, const char *path, nh_error *error)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, NULL);
    const nh_status status = problem && path ? nh_read_points_file(problem, env, path)
                                             : missing(env, "the problem and the path");
    return nh_call_end(&call, status, error);
}

const char *nh_problem_notes(const nh_problem *problem)
{
    return nh_read_notes(problem);
}
