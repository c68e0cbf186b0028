/* The equations and the witness of a certificate for analytic equations. */
#ifndef NH_CERTIFICATE_ANALYTIC_H
#define NH_CERTIFICATE_ANALYTIC_H

#include "base/json.h"
#include "solve/solve.h"

/* As nh_write_witness(), into the certificate's `witness`, which has its prime. It sets the
 * certificate's `equations` too, whose spelling depends on the witness. */
nh_status nh_write_analytic(nh_json *certificate, const nh_germ *germ, const nh_answer *answer,
                            char *const *names);

#endif
