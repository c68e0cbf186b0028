/* An exact germ's program, as the expressions that verifier/expression.h reads. */
#ifndef NH_CERTIFICATE_EXPRESSIONS_H
#define NH_CERTIFICATE_EXPRESSIONS_H

#include "base/json.h"
#include "germ/germ.h"

/* Appends the equations to one array and, unless it is NULL, the rules of their relaxation to the
 * other. `names` are those of nh_certificate_names(). */
nh_status nh_write_expressions(nh_json *equations, nh_json *rules, const nh_germ *germ,
                               char *const *names);

#endif
