/* One run of the chosen method over one field. */
#ifndef NH_SOLVE_ATTEMPT_H
#define NH_SOLVE_ATTEMPT_H

#include "solve/answer.h"
#include "solve/precision.h"
#include "stopping/route.h"

/* What the runs on one germ share. */
typedef struct {
    const nh_germ *germ;
    nh_settings settings;
    double budget; /* of a search, as in stopping/search.h */
    nh_route route;
} nh_assignment;

/* What a run of the default method does. Any other method always does all its work. */
typedef enum {
    NH_SEARCH, /* replaces the route */
    NH_FOLLOW,
    NH_CONFIRM /* the corners alone */
} nh_role;

typedef struct {
    nh_outcome outcome;
    nh_status status;
    char *reason; /* unless the status is NH_OK */
    nh_evidence evidence;
    nh_spectra *spectra;
} nh_attempt;

/* A run that has not happened, and so reaches nothing. */
void nh_attempt_init(nh_attempt *run, slong nvars);
void nh_attempt_clear(nh_attempt *run);

/* Each replaces `run`. Where a route does not hold, the status is NH_RETRY. */
void nh_attempt_exactly(nh_attempt *run, nh_env *env, nh_assignment *task);
/* Modulo the next prime from *seed that suits the data. */
void nh_attempt_modulo_prime(nh_attempt *run, nh_env *env, nh_assignment *task, nh_role role,
                             uint64_t *seed);
/* From `precision`, doubling while a rank is unclear. */
void nh_attempt_numerically(nh_attempt *run, nh_env *env, nh_assignment *task, nh_role role,
                            nh_precision *precision);

/* The degree up to which the corners are known: WORD_MAX if complete, -1 if the run failed. */
slong nh_attempt_reach(const nh_attempt *run);
/* The degree up to which two runs have the same corners, at most the reach of both. */
slong nh_attempts_agree_to(const nh_attempt *a, const nh_attempt *b);
bool nh_attempts_conflict(const nh_attempt *a, const nh_attempt *b);
void nh_attempts_swap(nh_attempt *a, nh_attempt *b);
/* Keeps only what is known up to `degree`, as a partial result. */
void nh_attempt_cut(nh_attempt *run, slong degree, nh_status status, const char *reason);
/* Whether there is point and time in another run after this one. */
bool nh_attempt_allows_more(nh_env *env, const nh_attempt *run);

#endif
