/* What some decisions declare zero, as functions of the position, with their gradients. */
#ifndef NH_POINT_CONDITIONS_H
#define NH_POINT_CONDITIONS_H

#include "point/decisions.h"
#include "point/least_norm.h"

/* The equations come first. {0} is empty. */
typedef struct {
    slong count, nvars;
    acb_ptr values;
    acb_ptr slopes; /* nvars for each, in the chart's units; NULL if they were not asked for */

    /* The derivatives by the parameters' offsets: each row times its scale. Doubles serve, since an
     * offset is never more than a few units. */
    nh_complex *sensitivities;
    nh_size *scales;
} nh_conditions;

/* Replaces `conditions`. NH_RETRY if a pivot is lost. */
nh_status nh_conditions_evaluate(nh_conditions *conditions, nh_chart *chart,
                                 const nh_decisions *decisions, acb_srcptr position, bool gradients,
                                 slong prec);
void nh_conditions_clear(nh_conditions *conditions);

/* The midpoint over the scale. */
nh_complex nh_complex_of(const acb_t x, nh_size scale);
void nh_complex_get_acb(acb_t x, nh_complex value, nh_size scale);

#endif
