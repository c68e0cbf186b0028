/* The verifier. This folder uses FLINT's exact arithmetic and src/base, and nothing else of ours.
 * doc/certificates.md proves that its steps suffice. */
#ifndef NH_VERIFIER_VERIFY_H
#define NH_VERIFIER_VERIFY_H

#include "base/json.h"

#define NH_CERTIFICATE_FORMAT "nh-mp certificate"
#define NH_CERTIFICATE_VERSION 1

/* NH_OK only if the certificate proves its claim. NH_EINPUT if it is malformed, and then
 * *failed_step is NULL, or if it fails the step named there. The env's message gives the cause. */
nh_status nh_verify(const char **failed_step, nh_env *env, const nh_json *certificate);

/* Whether a variable may be called so: a name must not be able to pass for an expression. */
bool nh_is_certificate_name(const char *name);
/* A sufficient test that the open disc around re + im*I holds exactly one root. */
bool nh_disc_isolates_root(const fmpq_poly_t polynomial, const fmpq_t re, const fmpq_t im,
                           const fmpq_t radius);

#endif
