/* Where the terms of a sum meet, for fields to lay out their accumulators. */
#ifndef NH_FIELD_SUPPORT_H
#define NH_FIELD_SUPPORT_H

#include "field/field.h"

typedef struct {
    slong count;
    int32_t *index; /* the indices that occur, ascending */
    int32_t *slot;  /* for each entry of each term in turn, its position in `index` */
} nh_support;

void nh_support_init(nh_support *support, const nh_term *terms, slong count);
void nh_support_clear(nh_support *support);

#endif
