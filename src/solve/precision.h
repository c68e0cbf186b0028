/* The working precision, which doubles, and the field that has it. */
#ifndef NH_SOLVE_PRECISION_H
#define NH_SOLVE_PRECISION_H

#include "germ/germ.h"

typedef struct {
    slong prec, doublings;
    bool coarse_data; /* rank is read with a tolerance, which more bits do not narrow */
} nh_precision;

#define NH_MARGIN_BITS 64

/* That margin above the input's height, since a difference below the noise is invisible. */
nh_precision nh_precision_start(const nh_env *env, const nh_germ *germ, slong least_prec);
/* NH_UNDECIDED at max_prec. `why` is for -v. */
nh_status nh_precision_double(nh_precision *precision, nh_env *env, const char *why);
void nh_precision_field(nh_field *field, const nh_precision *precision, nh_env *env,
                        const nh_germ *germ);

#endif
