/* libnhmp: the local structure of a polynomial ideal at a point. See doc/library.md.
 *
 * The library never prints and has no global state. Any number of threads may run jobs at once, on
 * the same options and problem too, while none of them changes or frees those. A result belongs to
 * one thread at a time. */
#ifndef NHMP_H
#define NHMP_H

#include <stddef.h>

#include <mpc.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define NH_API __attribute__((visibility("default")))
#else
#define NH_API
#endif

typedef enum {
    NH_OK = 0,
    NH_EINPUT = 1,     /* malformed or unsupported input */
    NH_ENOTZERO = 2,   /* the point does not solve the equations */
    NH_ELIMIT = 3,     /* a limit on degree, time, memory or precision was reached */
    NH_ECANCELLED = 4, /* the caller asked to stop */
    NH_UNDECIDED = 5,  /* the data does not settle the question */
    NH_EIO = 6         /* a file or another program could not be used */
} nh_status;

/* What an answer rests on, weakest first: see doc/evidence.md. */
typedef enum { NH_EVIDENCE_NUMERICAL, NH_EVIDENCE_MODULAR, NH_EVIDENCE_PROVED } nh_evidence_level;

/* Why a call failed. Wherever one is asked for, NULL will do. */
typedef struct {
    char message[1024];
} nh_error;

typedef struct nh_options nh_options;
typedef struct nh_problem nh_problem;
typedef struct nh_result nh_result;

NH_API const char *nh_version(void);
/* Frees the caches that FLINT and MPFR keep for the calling thread. Call it before a thread ends.
 */
NH_API void nh_cleanup(void);

/* ---- Options. Wherever they are asked for, NULL gives the defaults. ---- */

NH_API nh_options *nh_options_new(void);
/* Like every _free here, accepts NULL. */
NH_API void nh_options_free(nh_options *options);
/* Names and values are the command's, less the dashes: ("prec", "256"). -f is "polynomial" and -v
 * "verbose". A switch takes NULL, "yes" or "no". A refused value changes nothing. */
NH_API nh_status nh_options_set(nh_options *options, const char *name, const char *value,
                                nh_error *error);

typedef void nh_line_callback(void *user, const char *line);
typedef int nh_cancel_callback(void *user);
/* `trace` gets the lines of "verbose", and `progress` what a long run is doing. `cancelled` is
 * asked often, and a nonzero answer ends the run with a partial result. Each may be NULL, and may
 * be called from several threads at once. */
NH_API void nh_options_set_callbacks(nh_options *options, nh_line_callback *trace,
                                     nh_line_callback *progress, nh_cancel_callback *cancelled,
                                     void *user);

/* ---- Problems: a system and its points. On failure *problem is NULL. ---- */

/* In any format that the command reads; the path "-" is standard input. These three use the options
 * "from" and "vars". */
NH_API nh_status nh_problem_from_file(nh_problem **problem, const char *path,
                                      const nh_options *options, nh_error *error);
NH_API nh_status nh_problem_from_string(nh_problem **problem, const char *text,
                                        const nh_options *options, nh_error *error);
NH_API nh_status nh_problem_from_equations(nh_problem **problem, const char *const *equations,
                                           size_t count, const nh_options *options,
                                           nh_error *error);

/* Equation i has term_counts[i] terms, and the terms of all equations follow one another in
 * `coefficients` and in `exponents`, which has variable_count entries a term. The variables are x1,
 * x2, ..., or as the option "vars" names them. An MPC value, of 53 bits or more, is taken as
 * rounded to its own precision. */
NH_API nh_status nh_problem_from_mpq(nh_problem **problem, size_t variable_count,
                                     size_t equation_count, const size_t *term_counts,
                                     const unsigned *exponents, mpq_srcptr coefficients,
                                     const nh_options *options, nh_error *error);
NH_API nh_status nh_problem_from_mpc(nh_problem **problem, size_t variable_count,
                                     size_t equation_count, const size_t *term_counts,
                                     const unsigned *exponents, mpc_srcptr coefficients,
                                     const nh_options *options, nh_error *error);
NH_API void nh_problem_free(nh_problem *problem);

/* The first of these calls discards the points that came with the system; later ones add to the
 * list. A problem with no points has the origin. */
NH_API nh_status nh_problem_add_points(nh_problem *problem, const char *text, nh_error *error);
NH_API nh_status nh_problem_add_points_file(nh_problem *problem, const char *path, nh_error *error);
NH_API nh_status nh_problem_add_point_mpq(nh_problem *problem, mpq_srcptr coordinates, size_t count,
                                          nh_error *error);
NH_API nh_status nh_problem_add_point_mpc(nh_problem *problem, mpc_srcptr coordinates, size_t count,
                                          nh_error *error);

/* Remarks on how the input was read, one a line, or "". Valid until the problem is next used. */
NH_API const char *nh_problem_notes(const nh_problem *problem);

/* ---- Running. A job is "main" or a command's name: "dual", "member", "milnor", ... ---- */

/* The job at the problem's only point; also "convert", which takes all its points. Returns the
 * result's status. *result is NULL if the point was never reached, and must otherwise be freed. */
NH_API nh_status nh_run(nh_result **result, const char *job, const nh_problem *problem,
                        const nh_options *options, nh_error *error);
/* The same for the jobs that take a file of their own: "svd" and "verify". */
NH_API nh_status nh_run_file(nh_result **result, const char *job, const char *path,
                             const nh_options *options, nh_error *error);

/* Borrows the result. A nonzero answer ends the run, with NH_ECANCELLED. */
typedef int nh_receiver(void *user, nh_result *result);

/* The job at every point, on several threads. `receive` gets the results in input order, on the
 * calling thread. NH_OK means that every point was tried, whatever came of it. `totals` may be
 * NULL; otherwise it gets a result to be freed, or NULL if the points were never reached. */
NH_API nh_status nh_run_each(nh_result **totals, const char *job, const nh_problem *problem,
                             const nh_options *options, nh_receiver *receive, void *user,
                             nh_error *error);
/* Replays saved JSON of the main job, shards included, as one run. NH_UNDECIDED if points are
 * missing or lines cut off; the totals name them. */
NH_API nh_status nh_summarize(nh_result **totals, const char *const *paths, size_t count,
                              nh_receiver *receive, void *user, nh_error *error);

/* ---- Results. Their strings last as long as they do. ---- */

NH_API void nh_result_free(nh_result *result);
/* NH_OK for a complete answer. After NH_ELIMIT, NH_ECANCELLED and NH_UNDECIDED it is partial. */
NH_API nh_status nh_result_status(const nh_result *result);
/* Why it is partial or failed, or "". */
NH_API const char *nh_result_message(const nh_result *result);
/* Nonzero for a complete "no": not a member, not embedded, a difference, a rejected certificate. */
NH_API int nh_result_is_negative(const nh_result *result);
/* The result in a form: "text", "json", "latex", "svg", "row" (its line in the table of points,
 * under "heading") or "document" (what certify and convert write); doc/library.md has a few more.
 * NULL where it has no such form. */
NH_API const char *nh_result_write(nh_result *result, const char *form);
/* The value of a JSON key: a string as it is, anything else as JSON. NULL if it is absent. */
NH_API const char *nh_result_key(nh_result *result, const char *key);

NH_API size_t nh_result_variable_count(const nh_result *result);

/* These return NH_UNDECIDED, and write nothing, where the result does not hold the value. */
NH_API nh_status nh_result_dimension(long *dimension, const nh_result *result);
NH_API nh_status nh_result_multiplicity(mpz_ptr multiplicity, const nh_result *result);
/* At any degree of a complete answer, and up to the degree reached of a partial one. */
NH_API nh_status nh_result_hilbert_function(mpz_ptr value, const nh_result *result, long degree);
/* The least degree from which the Hilbert function equals its polynomial. */
NH_API nh_status nh_result_regularity(long *regularity, const nh_result *result);
/* The coefficient of t^power in Q, where the Hilbert series is Q(t) / (1 - t)^dimension. It is 0
 * from the power regularity + dimension on. */
NH_API nh_status nh_result_hilbert_numerator(mpz_ptr coefficient, const nh_result *result,
                                             long power);
/* The coefficient of d^power. It is 0 from the dimension on. */
NH_API nh_status nh_result_hilbert_polynomial(mpq_ptr coefficient, const nh_result *result,
                                              long power);
/* The g-corners, counted from 0 in the order of the report; of a partial answer, those up to the
 * degree reached. `exponents` gets one entry for each variable. */
NH_API nh_status nh_result_corner_count(size_t *count, const nh_result *result);
NH_API nh_status nh_result_corner(unsigned *exponents, const nh_result *result, size_t corner);
/* `precision` and `gap_bits` may be NULL. They get 0 where no rank was read in floating point. */
NH_API nh_status nh_result_evidence(nh_evidence_level *level, long *precision, long *gap_bits,
                                    const nh_result *result);
/* A coordinate of the zero, exact or refined, rounded to the precision of `coordinate`. `radius`,
 * which may be NULL, gets its distance from the zero: a bound where the zero is known exactly, and
 * otherwise an estimate. The job "refine" gives as many digits as are asked for. */
NH_API nh_status nh_result_point(mpc_ptr coordinate, mpfr_ptr radius, const nh_result *result,
                                 size_t variable);

#ifdef __cplusplus
}
#endif

#endif
