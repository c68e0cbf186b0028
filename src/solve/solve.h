/* The corners of a germ, with precision doubling and the cross-check. */
#ifndef NH_SOLVE_SOLVE_H
#define NH_SOLVE_SOLVE_H

#include "germ/germ.h"
#include "solve/answer.h"

/* Below this degree the homogenized run is short, with a common factor or without. */
#define NH_LEAST_DEGREE_TO_FACTOR 5
/* Whether the equations are exact polynomials, and so short that they are multiplied out at once.
 */
bool nh_germ_is_short(const nh_germ *germ);

/* `answer` is initialised whatever the status. On
 * NH_ELIMIT, NH_ECANCELLED and NH_UNDECIDED it is partial, and the env's message is the reason. */
nh_status nh_solve_with(nh_answer *answer, nh_env *env, const nh_germ *germ, nh_settings settings);
/* The same, with the settings that the user chose. */
nh_status nh_solve(nh_answer *answer, nh_env *env, const nh_germ *germ);

/* Work over any field of characteristic 0. It may be called again after NH_RETRY, and must keep no
 * scalar, since the field does not outlive the call. */
typedef nh_status nh_task(void *context, const nh_system *equations, const nh_system *extras);
/* Runs `task` exactly where the germ is exact and the check is `exact` or `auto`, and otherwise in
 * floating point from `least_prec` bits (0 for the usual start), with doubling. */
nh_status nh_run_task(nh_evidence *evidence, nh_env *env, const nh_germ *germ, slong least_prec,
                      nh_task *task, void *context);

#endif
