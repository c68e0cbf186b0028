#include "write/convert.h"

#include <strings.h>

#include "write/native.h"
#include "write/phc.h"
#include "write/script.h"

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
