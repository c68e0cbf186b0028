/* Variables that occur only in sines and cosines of linear forms, or only in their exponentials. */
#ifndef NH_GERM_ANGLES_H
#define NH_GERM_ANGLES_H

#include "germ/germ.h"

typedef enum { NH_UNUSED, NH_PLAIN, NH_ANGLE, NH_EXPONENT } nh_variable_use;

typedef struct {
    bool *needed;          /* for each step; the arguments of those functions do not count */
    nh_variable_use *uses; /* for each variable */
    /* For each step that is such a function, its argument as whole multiples of one multiple of
     * each local coordinate; NULL for other steps. */
    slong **multiples;
    slong step_count;
} nh_angles;

/* For `count` steps of an exact germ's program. False if a variable has two uses, or they need a
 * function that is not algebraic in this way. Initialised whatever the result. */
bool nh_angles_init(nh_angles *angles, const nh_germ *germ, const slong *steps, slong count);
void nh_angles_clear(nh_angles *angles);

/* Appends the terms of one step of an exact germ's program. */
nh_status nh_germ_step_terms(nh_system *terms, const nh_germ *germ, slong step, slong degree);

#endif
