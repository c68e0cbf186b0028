/* What every public function does on the way in and out. */
#ifndef NH_API_CALL_H
#define NH_API_CALL_H

#include "base/c_locale.h"
#include "base/env.h"

typedef struct {
    nh_env env;
    nh_options defaults;
    locale_t locale;
    mpfr_flags_t flags;
    mpfr_exp_t emin, emax;
} nh_call;

/* Sets the caller's locale, MPFR flags and exponent range aside. `options` may be NULL. */
nh_env *nh_call_begin(nh_call *call, const nh_options *options);
/* Puts them back, hands the env's message to `error` on failure, and returns `status`. */
nh_status nh_call_end(nh_call *call, nh_status status, nh_error *error);

#endif
