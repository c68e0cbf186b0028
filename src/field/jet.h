/* Complex balls that carry their first-order changes under a few random changes of the data within
 * its uncertainty. A scalar is an array of acb: the value, and then those noises. */
#ifndef NH_FIELD_JET_H
#define NH_FIELD_JET_H

#include "field/echelon.h"
#include "field/size.h"

enum { NH_NOISES = 3, NH_JET_WIDTH = 1 + NH_NOISES };

/* The start of the field's `data`, which the field frees. */
typedef struct {
    /* Sees each result, and may change it. False makes it zero. Thread-safe. */
    bool (*keep)(nh_field *field, acb_ptr x);
    void (*factor)(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols);
} nh_jets;

void nh_field_init_jets(nh_field *field, nh_env *env, slong prec, nh_jets *jets);

/* The typical change of a scalar under its noises. */
nh_size nh_jet_noise(acb_srcptr x);

#endif
