/* From text to a problem and its points. Failures are NH_EINPUT, with the message
 * NAME:LINE:COLUMN: what is wrong, and what to do; or NH_EIO. The path "-" is standard input. */
#ifndef NH_READ_READ_H
#define NH_READ_READ_H

#include "expr/problem.h"

/* `format` is what --from takes, or NULL to choose by content. `variables` is what --vars takes, or
 * NULL for the input's own; it sets their order, and must hold every variable that the input has.
 * On failure *problem is NULL. */
nh_status nh_read_file(nh_problem **problem, nh_env *env, const char *path, const char *format,
                       const char *variables);
/* The text is copied. `name` stands for it in messages. */
nh_status nh_read_string(nh_problem **problem, nh_env *env, const char *bytes, slong length,
                         const char *name, const char *format, const char *variables);
/* The -e options. Each string holds one polynomial or a list of them. */
nh_status nh_read_equations(nh_problem **problem, nh_env *env, const char *const *equations,
                            slong count, const char *format, const char *variables);
/* Accepts NULL. Points and polynomials read for the problem must be cleared before it. */
void nh_read_free(nh_problem *problem);

/* The first call of either discards the input's own points; later calls add to the list.
 * `name` stands for the text in messages: "--point". */
nh_status nh_read_points_text(nh_problem *problem, nh_env *env, const char *text, const char *name);
nh_status nh_read_points_file(nh_problem *problem, nh_env *env, const char *path);

/* Remarks on how the input was read, for standard error: one a line, or "". */
const char *nh_read_notes(const nh_problem *problem);

/* A pass over the points, which are parsed as they are asked for. The problem must outlive it.
 * One thread uses a pass, and a problem may have several. */
typedef struct nh_points nh_points;

nh_points *nh_points_open(const nh_problem *problem);
/* Sets *found, and if true *point, for nh_point_clear(). A point that cannot be read comes back
 * with its `error` set, and the pass goes on. A problem without points has the origin, `assumed`,
 * unless it came with a solver's empty list: then there is no point at all. */
nh_status nh_points_next(nh_points *points, nh_env *env, nh_point *point, bool *found);
void nh_points_close(nh_points *points);

/* Polynomials in the problem's variables, constants and named polynomials. */
typedef struct {
    nh_expr **items;
    slong count, capacity;
} nh_expr_list;

void nh_expr_list_clear(nh_expr_list *list);
/* Exactly one polynomial, for nh_expr_free(). `name` stands for the text in messages: "-f". */
nh_status nh_read_polynomial(nh_expr **polynomial, nh_env *env, nh_problem *problem,
                             const char *text, const char *name);
/* Both append a list, such as a standard basis in any form that Singular or Macaulay2 prints. */
nh_status nh_read_polynomials_text(nh_expr_list *list, nh_env *env, nh_problem *problem,
                                   const char *text, const char *name);
nh_status nh_read_polynomials_file(nh_expr_list *list, nh_env *env, nh_problem *problem,
                                   const char *path);

/* Appends a whole file as valid UTF-8 with \n line ends and no NUL, whether it was saved as UTF-8,
 * UTF-16 or Latin-1, with or without a byte-order mark. */
nh_status nh_read_text(nh_text *text, nh_env *env, const char *path);

#endif
