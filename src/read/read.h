/* From text to a problem and its points. Failures are NH_EINPUT, with the message
 * NAME:LINE:COLUMN: what is wrong, and what to do; or NH_EIO. The path "-" is standard input. */
#ifndef NH_READ_READ_H
#define NH_READ_READ_H

#include "expr/problem.h"
#include "read/evaluate/expr_list.h"
#include "read/points/pass.h"
#include "read/text/source.h"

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

/* These read polynomials in the problem's variables, constants and named polynomials.
 * Exactly one polynomial, for nh_expr_free(). `name` stands for the text in messages: "-f". */
nh_status nh_read_polynomial(nh_expr **polynomial, nh_env *env, nh_problem *problem,
                             const char *text, const char *name);
/* Both append a list, such as a standard basis in any form that Singular or Macaulay2 prints. */
nh_status nh_read_polynomials_text(nh_expr_list *list, nh_env *env, nh_problem *problem,
                                   const char *text, const char *name);
nh_status nh_read_polynomials_file(nh_expr_list *list, nh_env *env, nh_problem *problem,
                                   const char *path);

#endif
