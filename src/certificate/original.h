/* A germ's equations where the user wrote them. */
#ifndef NH_CERTIFICATE_ORIGINAL_H
#define NH_CERTIFICATE_ORIGINAL_H

#include "germ/germ.h"

/* Moves an exact germ's equations back from its point. Their terms come highest degree first, in an
 * order that depends on the polynomial alone. `original` is initialised whatever the status. */
nh_status nh_original_equations(nh_system *original, const nh_germ *germ);

#endif
