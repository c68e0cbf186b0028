/* The analytic functions that a program may apply, on their principal branches. */
#ifndef NH_POLY_FUNCTION_H
#define NH_POLY_FUNCTION_H

#include "field/field.h"

typedef enum {
    NH_FUNCTION_INVERSE,
    NH_FUNCTION_ROOT,
    NH_FUNCTION_EXP,
    NH_FUNCTION_LOG,
    NH_FUNCTION_SIN,
    NH_FUNCTION_COS,
    NH_FUNCTION_ATAN
} nh_function_kind;

typedef struct {
    nh_function_kind kind;
    slong index;      /* of a root */
    bool of_constant; /* its argument holds no variable, and so may lie on a branch cut */
} nh_function;

/* NULL if f is analytic all over the ball; otherwise "a pole", "a branch point" or "a branch cut".
 */
const char *nh_function_obstacle(nh_function f, const acb_t centre);
/* The first `length` Taylor coefficients; indeterminate where there is an obstacle. */
void nh_function_series(acb_ptr coefficients, nh_function f, const acb_t centre, slong length,
                        slong prec);
/* The same as scalars. An obstacle gives NH_EINPUT, with a message that lacks its subject. An exact
 * field takes only the centres that give rational series: 1 for a root or logarithm, and else 0,
 * or any for the inverse. */
nh_status nh_function_coefficients(void *coefficients, nh_field *field, nh_function f,
                                   const void *centre, slong length);

#endif
