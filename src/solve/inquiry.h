/* The runs at an exact point, and the threads that they go on. */
#ifndef NH_SOLVE_INQUIRY_H
#define NH_SOLVE_INQUIRY_H

#include "solve/attempt.h"

typedef struct {
    nh_env *env;
    const nh_germ *germ;
    nh_settings settings;
    nh_itinerary plan;
    nh_precision precision;
    nh_attempt modular, numerical, exact;
} nh_inquiry;

/* Makes each run that the check calls for once, as far as the budget goes. The clock may decide how
 * they share the threads, but not what they find. */
void nh_inquiry_start(nh_inquiry *runs);

#endif
