/* Methods that read a degree at a time, on analytic equations. */
#ifndef NH_STOPPING_ON_SERIES_H
#define NH_STOPPING_ON_SERIES_H

#include "dual/outcome.h"
#include "germ/germ.h"

/* As an nh_method_function: runs `method` on ever longer Taylor polynomials. */
nh_status nh_method_on_series(nh_outcome *outcome, nh_method_function *method, const nh_germ *germ,
                              nh_field *field, slong max_degree);

#endif
