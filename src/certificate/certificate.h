/* Checking a certificate, as a command. nh_job_certify() of invariant/commands.h writes one. */
#ifndef NH_CERTIFICATE_CERTIFICATE_H
#define NH_CERTIFICATE_CERTIFICATE_H

#include "write/report.h"

/* Adds the key `verified`, and either the statement proved or, making the report negative,
 * `failed_step` and `reason`. A malformed file gives NH_EINPUT; NH_ELIMIT and NH_ECANCELLED leave
 * it undecided. `name` stands for the file in messages. */
nh_status nh_job_verify(nh_report *report, nh_env *env, const char *bytes, slong length,
                        const char *name);

#endif
