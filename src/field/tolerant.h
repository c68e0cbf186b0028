/* Fields for data that cannot be refined, whose rank is read with a tolerance. Scalars are jets
 * with noises alone, and whoever makes them from data sets those noises. */
#ifndef NH_FIELD_TOLERANT_H
#define NH_FIELD_TOLERANT_H

#include "field/jet.h"

#define NH_NOISES 3
/* A value is noise up to this size over its jet's noise. */
#define NH_NOISE_MARGIN 4.0

typedef enum {
    NH_TOLERANCE_ABSOLUTE, /* singular values up to the tolerance are zero, as in Krone's paper */
    NH_TOLERANCE_RELATIVE  /* values that noise in the data could account for are zero */
} nh_tolerance_kind;

typedef struct {
    nh_tolerance_kind kind;
    double size; /* of the tolerance: see jet.h */
    /* Every decision so far would be the same for any tolerance between these sizes. */
    _Atomic double lowest, highest;
} nh_tolerance;

void nh_tolerance_init(nh_tolerance *tolerance, nh_tolerance_kind kind, double size);

/* Borrows `tolerance`. A value too close to it to call sets the field's status to NH_UNDECIDED. */
void nh_field_init_tolerant(nh_field *field, nh_env *env, slong prec, nh_tolerance *tolerance);

#endif
