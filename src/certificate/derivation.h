/* The witness of kind `buchberger`. */
#ifndef NH_CERTIFICATE_DERIVATION_H
#define NH_CERTIFICATE_DERIVATION_H

#include "certificate/theorems.h"

/* The generators have all their terms, none is zero, and the point is not isolated. */
nh_status nh_witness_buchberger(nh_draft *draft, const nh_system *generators, nh_rule rule);

#endif
