/* Fields for data that cannot be refined, whose rank is read with a tolerance. Scalars are jets,
 * and whoever makes them from data sets their noises. */
#ifndef NH_FIELD_TOLERANT_H
#define NH_FIELD_TOLERANT_H

#include "field/jet.h"

/* A value is noise up to this many times its jet's: three samples are seldom so unlucky. */
#define NH_NOISE_MARGIN 16.0

typedef enum {
    NH_TOLERANCE_ABSOLUTE, /* singular values up to the tolerance are zero, as in Krone's paper */
    NH_TOLERANCE_RELATIVE  /* values that noise in the data could account for are zero */
} nh_tolerance_kind;

typedef struct {
    nh_tolerance_kind kind;
    nh_size size;
    /* Every decision so far would be the same for any tolerance between these sizes. */
    _Atomic nh_size lowest, highest;
} nh_tolerance;

void nh_tolerance_init(nh_tolerance *tolerance, nh_tolerance_kind kind, nh_size size);

/* Borrows `tolerance`. A value too close to it to call sets the field's status to NH_UNDECIDED. */
void nh_field_init_tolerant(nh_field *field, nh_env *env, slong prec, nh_tolerance *tolerance);

#endif
