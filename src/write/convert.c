#include "write/convert.h"

#include <strings.h>

#include "read/read.h"
#include "write/script.h"

nh_status nh_write_points(nh_text *text, nh_env *env, const nh_problem *problem,
                          nh_point_writer *write, void *context)
{
    nh_points *points = nh_points_open(problem);
    nh_status status = NH_OK;
    for (bool found = true; found && status == NH_OK;) {
        nh_point point;
        status = nh_points_next(points, env, &point, &found);
        if (found && point.error)
            status = nh_fail(env, NH_EINPUT, "%s", point.error);
        else if (found && !point.assumed)
            status = write(text, env, &point, context);
        if (status == NH_OK)
            status = nh_env_check(env);
        nh_point_clear(&point);
    }
    nh_points_close(points);
    return status;
}

nh_status nh_convert(nh_text *text, nh_env *env, const nh_problem *problem, const char *format)
{
    if (strcasecmp(format, "singular") == 0)
        return nh_write_script(text, env, problem, NH_DIALECT_SINGULAR);
    if (strcasecmp(format, "m2") == 0)
        return nh_write_script(text, env, problem, NH_DIALECT_M2);
    const bool native = strcasecmp(format, "nh") == 0;
    if (!native && strcasecmp(format, "phc") != 0)
        return nh_fail(env, NH_EINPUT, "--to: '%s' is not a format; choose nh, singular, m2 or phc",
                       format);
    nh_model *model; /* refuses what is no polynomial system */
    NH_TRY(nh_model_new(&model, env, problem, NULL));
    const nh_status status =
        native ? nh_write_native(text, env, problem) : nh_write_phc(text, env, problem, model);
    nh_model_free(model);
    return status;
}
