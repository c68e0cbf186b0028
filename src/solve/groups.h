/* Equations in disjoint variables have the union of their corners, so each group is solved alone.
 */
#ifndef NH_SOLVE_GROUPS_H
#define NH_SOLVE_GROUPS_H

#include "germ/germ.h"
#include "solve/answer.h"

/* Joins all of f's variables in `groups` (see base/sort.h). Returns one, or -1 for a constant. */
slong nh_join_variables(slong *groups, nh_ring ring, const nh_poly *f);

typedef struct {
    slong *variables, nvars;
    nh_germ germ;
    nh_answer answer;
    bool done;
} nh_group;

/* With no answers yet. Variables that no equation uses are in no group, and there is none if one
 * would have them all. */
nh_group *nh_split_groups(slong *count, nh_env *env, const nh_system *system);
void nh_groups_free(nh_group *groups, slong count);

/* As nh_cross_check(), for a germ whose exact terms are `equations`. */
nh_status nh_solve_groups(nh_answer *answer, nh_env *env, const nh_germ *germ,
                          const nh_system *equations, nh_settings settings);

#endif
