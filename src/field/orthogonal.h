/* Orthonormal bases, in the inexact fields. */
#ifndef NH_FIELD_ORTHOGONAL_H
#define NH_FIELD_ORTHOGONAL_H

#include "field/field.h"

/* Vectors whose indices are below `width`. */
typedef struct {
    nh_vec *vectors;
    slong width;
} nh_frame;

void nh_vec_conjugate(const nh_field *field, nh_vec *result, const nh_vec *vector);

/* Gram-Schmidt on `count` independent vectors, of which the first `settled` are orthonormal
 * already. The vectors of `images` undergo the same combinations. */
nh_status nh_orthonormalize(nh_field *field, nh_frame basis, nh_frame images, slong settled,
                            slong count);

#endif
