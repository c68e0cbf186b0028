/* Which runs are made on one germ, and what may be said on their strength. */
#ifndef NH_SOLVE_CROSS_CHECK_H
#define NH_SOLVE_CROSS_CHECK_H

#include "germ/germ.h"
#include "solve/answer.h"

/* As nh_solve_with(), into an answer that nh_answer_init() has made. A `budget` that is not 0 ends
 * the search early, as in stopping/search.h. */
nh_status nh_cross_check(nh_answer *answer, nh_env *env, const nh_germ *germ, nh_settings settings,
                         double budget);

#endif
