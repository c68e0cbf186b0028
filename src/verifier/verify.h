/* The verifier. This folder uses FLINT's exact arithmetic, Arb's balls and src/base, and nothing
 * else of ours. doc/internals/certificate-proofs.md proves that its steps suffice. */
#ifndef NH_VERIFIER_VERIFY_H
#define NH_VERIFIER_VERIFY_H

#include "base/json.h"

#define NH_CERTIFICATE_FORMAT "nh-mp certificate"

/* The version of the format that brought a kind of witness; 0 if there is no such kind. */
int nh_certificate_version(const char *kind);

/* NH_OK only if the certificate proves its claim. NH_EINPUT if it is malformed, and then
 * *failed_step is NULL, or if it fails the step named there. The env's message gives the cause. */
nh_status nh_verify(const char **failed_step, nh_env *env, const nh_json *certificate);

#endif
