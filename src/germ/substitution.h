/* Which parts of analytic equations get variables of their own in the relaxation: steps that are
 * coordinates, the angles of sin, cos and exp, and the other functions but the inverse. */
#ifndef NH_GERM_SUBSTITUTION_H
#define NH_GERM_SUBSTITUTION_H

#include "germ/angles.h"

typedef struct {
    bool needed;             /* it occurs in the relaxation */
    bool coordinate;         /* it is a variable there, whatever it is made of */
    slong first, term_count; /* of a sine, cosine or exponential, among the angles' terms */
    slong variable;          /* of a coordinate or another function; otherwise -1 */
    slong angle_count;       /* that have it as their base */
} nh_step_role;

/* It points to itself, and so stays where it is. */
typedef struct {
    const nh_germ *germ;
    nh_field field;      /* like the germ's */
    nh_step_role *roles; /* for each step */
    nh_angles angles;    /* their variables come after the others */
    slong nvars;         /* the others */
    slong roots;
} nh_substitution;

/* For the equations of an exact germ. */
void nh_substitution_init(nh_substitution *map, const nh_germ *germ);
void nh_substitution_clear(nh_substitution *map);

static inline bool nh_function_has_angle(nh_function f)
{
    return f.kind == NH_FUNCTION_SIN || f.kind == NH_FUNCTION_COS || f.kind == NH_FUNCTION_EXP;
}

/* Sets a scalar to a step's value at the point. */
nh_status nh_step_value(void *value, nh_substitution *map, slong step);
/* Sets a scalar to the factor between an angle and its base. */
void nh_angle_slope(void *slope, nh_substitution *map, const nh_angle *angle);

#endif
