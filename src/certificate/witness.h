/* The witness of a certificate: the route that ends the search, written down in exact arithmetic.
 */
#ifndef NH_CERTIFICATE_WITNESS_H
#define NH_CERTIFICATE_WITNESS_H

#include "base/json.h"
#include "germ/germ.h"
#include "solve/solve.h"

/* Sets the keys of `witness` but for the prime. The germ is exact,
 * `outcome` is complete, and `names` are those of nh_certificate_names(). NH_RETRY if the corners
 * prove wrong. */
nh_status nh_write_witness(nh_json *witness, const nh_germ *germ, const nh_outcome *outcome,
                           char *const *names);

#endif
