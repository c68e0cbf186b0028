#include "api/call.h"

const char *nh_version(void)
{
    return PACKAGE_VERSION;
}

void nh_cleanup(void)
{
    flint_cleanup();
}

nh_env *nh_call_begin(nh_call *call, const nh_options *options)
{
    call->defaults = NH_DEFAULT_OPTIONS;
    call->locale = nh_use_c_locale();
    call->flags = mpfr_flags_save();
    call->emin = mpfr_get_emin();
    call->emax = mpfr_get_emax();
    /* The range that a new thread starts with, so that it does not matter which thread works. */
    (void)mpfr_set_emin(MPFR_EMIN_DEFAULT);
    (void)mpfr_set_emax(MPFR_EMAX_DEFAULT);
    mpfr_clear_flags();
    nh_env_init(&call->env, options ? options : &call->defaults);
    return &call->env;
}

nh_status nh_call_end(nh_call *call, nh_status status, nh_error *error)
{
    if (error)
        (void)snprintf(error->message, sizeof error->message, "%s",
                       status == NH_OK ? "" : call->env.message);
    nh_env_clear(&call->env);
    (void)mpfr_set_emin(call->emin);
    (void)mpfr_set_emax(call->emax);
    mpfr_flags_restore(call->flags, MPFR_FLAGS_ALL);
    uselocale(call->locale);
    return status;
}
