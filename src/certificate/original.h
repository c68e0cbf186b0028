/* A germ's equations where the user wrote them. */
#ifndef NH_CERTIFICATE_ORIGINAL_H
#define NH_CERTIFICATE_ORIGINAL_H

#include "germ/germ.h"

/* An exact germ's equations, multiplied out and sorted for reading. `original` is initialised
 * whatever the status. */
nh_status nh_original_equations(nh_system *original, const nh_germ *germ);

#endif
