/* The corners of a germ, with precision doubling and the cross-check. */
#ifndef NH_SOLVE_SOLVE_H
#define NH_SOLVE_SOLVE_H

#include "dual/outcome.h"
#include "germ/germ.h"
#include "monomial/hilbert.h"

typedef struct {
    nh_evidence_level level;
    slong precision; /* 0 if nothing was computed in floating point */
    slong doublings, gap_bits;
    bool by_intervals;  /* a simple root by Krawczyk's test, which passed by gap_bits */
    const char *caveat; /* a check that was asked for and did not succeed; static, or NULL */
} nh_evidence;

/* What holds of a result that rests on both. */
nh_evidence nh_evidence_join(nh_evidence a, nh_evidence b);

typedef struct {
    nh_outcome outcome;
    nh_hilbert series; /* of the corners, whether complete or not */
    nh_evidence evidence;
    nh_spectra *spectra; /* those of the floating-point run; may be NULL */
} nh_answer;

typedef struct {
    nh_method method;
    nh_check check;
    slong max_degree; /* -1 for none */
} nh_settings;

/* `answer` is initialised whatever the status. On
 * NH_ELIMIT, NH_ECANCELLED and NH_UNDECIDED it is partial, and the env's message is the reason. */
nh_status nh_solve_with(nh_answer *answer, nh_env *env, const nh_germ *germ, nh_settings settings);
/* The same, with the settings that the user chose. */
nh_status nh_solve(nh_answer *answer, nh_env *env, const nh_germ *germ);
void nh_answer_clear(nh_answer *answer);

/* Work over any field of characteristic 0. It may be called again after NH_RETRY, and must keep no
 * scalar, since the field does not outlive the call. */
typedef nh_status nh_task(void *context, const nh_system *equations, const nh_system *extras);
/* Runs `task` exactly where the germ is exact and the check is `exact`, and otherwise in floating
 * point from `least_prec` bits (0 for the usual start), with doubling. */
nh_status nh_run_task(nh_evidence *evidence, nh_env *env, const nh_germ *germ, slong least_prec,
                      nh_task *task, void *context);

#endif
