/* The zero that an approximate point stands for: the most special one within its uncertainty. */
#ifndef NH_POINT_SEARCH_H
#define NH_POINT_SEARCH_H

#include "point/guess.h"
#include "point/settle.h"
#include "solve/solve.h"

/* {0} is the empty one. */
typedef struct {
    nh_root *roots; /* the answer, or the rivals */
    slong count, capacity;
    slong digits_needed; /* to choose among rivals; 0 if that is not known */
    bool has_structure;
    nh_answer structure; /* of the answer, where the search had to find it */
} nh_finding;

void nh_finding_clear(nh_finding *finding);
/* Appends `root`, and leaves it {0}. */
void nh_finding_take(nh_finding *finding, nh_root *root);

/* Into an empty finding, which has one root on NH_OK, and any rivals on NH_UNDECIDED. NH_ENOTZERO
 * if no zero is within reach. */
nh_status nh_search(nh_finding *finding, nh_chart *chart, const nh_guess *guess);

#endif
