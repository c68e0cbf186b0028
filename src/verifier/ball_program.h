/* Equations as certificates by balls spell them, evaluated with their gradients in Arb. */
#ifndef NH_VERIFIER_BALL_PROGRAM_H
#define NH_VERIFIER_BALL_PROGRAM_H

#include "base/json.h"
#include "verifier/sparse.h"

/* Steps for a stack machine. Starts with the first three set, and the rest zero. */
typedef struct {
    nh_checker *checker;
    const nh_json *variables;
    slong prec;

    struct nh_ball_step *steps;
    slong count, capacity;
    slong height, most_height; /* of the stack */
    bool complex;              /* some constant is not known to be real */
} nh_ball_program;

/* Whether a variable may be called so. */
bool nh_is_ball_name(const char *name);
/* Appends an equation, which is entry `number` of its list. */
void nh_ball_program_read(nh_ball_program *program, const char *text, slong number);
/* For each equation, its value and then its derivatives by the `size` variables in `columns`. They
 * are not finite unless the equation is analytic throughout the box. */
void nh_ball_program_run(acb_ptr rows, const nh_ball_program *program, acb_srcptr box,
                         const slong *columns, slong size);
/* A text with no variable in it, under this key. */
void nh_ball_read_constant(acb_t value, nh_checker *checker, const char *text, const char *key,
                           slong prec);
void nh_ball_program_clear(nh_ball_program *program);

#endif
