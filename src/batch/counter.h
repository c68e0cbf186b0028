/* Merging the repeats among many points, and counting what is left. */
#ifndef NH_BATCH_COUNTER_H
#define NH_BATCH_COUNTER_H

#include "api/result.h"
#include "point/roots.h"

/* Starts with these three set, and the rest zero. */
typedef struct {
    nh_env *env;
    nh_receiver *receive; /* may be NULL */
    void *user;

    nh_root_set set;
    struct nh_tally_root *roots;
    struct nh_tally_kind *kinds;
    slong root_count, root_capacity, kind_count, kind_capacity;
    slong points, repeats, not_solutions, undecided, failed;
} nh_tally;

/* Counts the next result in input order, gives a repeat its `same_as`, shows it to the receiver and
 * frees it. NH_ECANCELLED if the receiver has had enough. */
nh_status nh_tally_take(void *tally, nh_result *result);
/* An unfinished result. */
nh_result *nh_tally_totals(const nh_tally *tally, slong missing);
void nh_tally_clear(nh_tally *tally);

#endif
