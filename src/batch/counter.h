/* Merging the repeats among many points, and counting what is left. */
#ifndef NH_BATCH_COUNTER_H
#define NH_BATCH_COUNTER_H

#include "point/roots.h"
#include "write/result.h"

/* Starts with these three set, and the rest zero. */
typedef struct {
    nh_env *env;
    nh_receiver *receive; /* may be NULL */
    void *user;

    /* The roots of each chart, since their keys are of affine coordinates. */
    nh_strings charts;
    nh_root_set *sets;
    slong set_capacity;
    struct nh_counted_root *roots;
    slong root_count, root_capacity;
    nh_totals totals;
} nh_counter;

/* Counts the next result in input order, and gives a repeat its `same_as`. */
void nh_counter_count(nh_counter *counter, nh_result *result);
/* The same, and then shows it to the receiver and frees it. NH_ECANCELLED if the receiver has had
 * enough. */
nh_status nh_counter_take(void *counter, nh_result *result);
/* Moves the totals to an unfinished result, for a run that should have had `expected` points. */
nh_result *nh_counter_totals(nh_counter *counter, slong expected);
void nh_counter_clear(nh_counter *counter);

#endif
