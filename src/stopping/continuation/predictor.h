/* Extrapolates a vector along positive t from its last values. Near 0 a path is close to a
 * polynomial in t, and far out to one in log t; so both are tried, each to the order that helps. */
#ifndef NH_STOPPING_CONTINUATION_PREDICTOR_H
#define NH_STOPPING_CONTINUATION_PREDICTOR_H

#include "stopping/continuation/arithmetic.h"

#define NH_PREDICTOR_POINTS WORD(16)

typedef struct {
    nh_arithmetic *arithmetic;
    slong size, count;
    const slong *weight; /* borrowed: as in nh_newton */
    /* For t and then for log t: the nodes, latest first, and the divided differences. */
    acb_ptr nodes, differences;
} nh_predictor;

void nh_predictor_init(nh_predictor *predictor, nh_arithmetic *arithmetic, slong size,
                       const slong *weight);
void nh_predictor_clear(nh_predictor *predictor);
void nh_predictor_add(nh_predictor *predictor, const acb_t t, acb_srcptr vector);
/* Returns the number of values that it used. */
slong nh_predict(acb_ptr vector, const nh_predictor *predictor, const acb_t t);

#endif
