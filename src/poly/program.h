/* Straight-line programs: sums of products, powers and functions of some inputs, with equal steps
 * shared. One can be run in any algebra over a field that its constants map to. Threads may share a
 * finished program. */
#ifndef NH_POLY_PROGRAM_H
#define NH_POLY_PROGRAM_H

#include "poly/series.h"

/* In the input, for errors. `source` is borrowed, and NULL where there is no place. */
typedef struct {
    const char *source;
    int line, column;
} nh_input_place;

/* Puts the place before the env's message if the status is NH_EINPUT; returns it. */
nh_status nh_fail_at(nh_env *env, nh_status status, nh_input_place place);

/* A constant times two earlier steps. Each is -1 for none, and `right` is if `left` is. */
typedef struct {
    int32_t constant, left, right, subtract;
} nh_operand;

typedef enum { NH_STEP_INPUT, NH_STEP_SUM, NH_STEP_POWER, NH_STEP_FUNCTION } nh_step_kind;

typedef struct {
    nh_step_kind kind;
    slong first,
        count; /* its operands; the one of a power or function has its argument as `left` */
    slong exponent;
    nh_function function;
    char *excerpt; /* of the input, for errors in a function; owned, and may be NULL */
    slong degree;  /* an upper bound, in the variables; NH_ALL_TERMS for what is no polynomial */
    nh_input_place place;
} nh_step;

typedef struct {
    nh_field *field;      /* borrowed */
    slong nvars, ninputs; /* the first steps are the inputs, and the first of those are variables */
    nh_step *steps;
    nh_operand *operands;
    void *constants;
    slong *outputs; /* steps */
    slong step_count, operand_count, constant_count, output_count;

    /* While it is built. */
    slong step_capacity, operand_capacity, constant_capacity, output_capacity, found_capacity;
    nh_monomials keys;    /* of steps and constants, */
    slong *found;         /* and for each key, the one that has it */
    nh_input_place place; /* of new steps */
} nh_program;

void nh_program_init(nh_program *program, nh_field *field, slong nvars, slong ninputs);
/* Safe on {0}. */
void nh_program_clear(nh_program *program);

/* Each finds or adds a step, and returns its number. */
slong nh_program_sum(nh_program *program, const nh_operand *operands, slong count);
/* For an exponent of 1 or more. */
slong nh_program_power(nh_program *program, slong base, slong exponent);
/* `index` is that of a root. */
slong nh_program_function(nh_program *program, nh_function_kind kind, slong index, slong argument);
/* An operand that is this scalar. */
nh_operand nh_program_constant(nh_program *program, const void *scalar);
void nh_program_output(nh_program *program, slong step);
/* Appends an output for each polynomial. They are over the program's field, in its first inputs. */
void nh_program_add_system(nh_program *program, const nh_system *system);
/* An upper bound on the degree of `count` outputs. */
slong nh_program_degree(const nh_program *program, slong first, slong count);
/* The derivative of a power or function by its argument, as an operand with no `right`. */
nh_operand nh_program_slope(nh_program *program, slong number);
/* Sets nvars steps to the partial derivatives of `step`. */
void nh_program_gradient(slong *derivatives, nh_program *program, slong step);
/* The one output gives way to its derivatives, and comes after them. */
void nh_program_jacobian(nh_program *program);
/* Initialises `program` to the outputs of `source`, whose only function is the inverse, times
 * powers of its divisors that make them polynomials. False if they would be too large. */
bool nh_program_numerators(nh_program *program, const nh_program *source);

/* A sum of terms, each a scalar times powers of steps, as it is gathered. {0} is empty. */
typedef struct {
    struct nh_step_power {
        slong step, exponent;
    } * factors;
    slong *ends; /* of each term's factors */
    void *scalars;
    slong count, factor_count, capacity, scalar_capacity, factor_capacity;
} nh_summands;

/* A factor of the next term. */
void nh_summands_factor(nh_summands *sum, slong step, slong exponent);
/* Ends that term, and returns its scalar, a zero for the caller to set. */
void *nh_summands_term(nh_summands *sum, const nh_field *field);
void nh_summands_clear(nh_summands *sum, const nh_field *field);
/* The step of the sum, with like terms joined and common factors taken out. Changes `sum`. */
slong nh_program_collect(nh_program *program, nh_summands *sum);

/* Replaces `count` values by the outputs from `first` on. `constants` are the images of the
 * program's in `field`, over which the algebra is. */
nh_status nh_program_run(void *values, const nh_program *program, slong first, slong count,
                         const nh_algebra *algebra, const nh_field *field, const void *constants,
                         const void *inputs);
/* The images of the constants, for nh_scalars_free(). */
void *nh_program_constants(const nh_program *program, nh_field *field);

/* What a program's outputs expand to. The inputs take the values `origin`, or zero if that is NULL,
 * and to those that are variables of the system's ring, these are added. */
typedef struct {
    const nh_program *program;
    const void *constants, *origin; /* over the system's field */
    slong first, count;             /* the outputs */
    bool limited;                   /* past poly/limits.h the status is NH_EINPUT */
} nh_expansion;

/* The Taylor shift: appends the terms up to `degree`. */
nh_status nh_expand(nh_system *system, const nh_expansion *what, slong degree);
/* The same for polynomials, and a point of nvars scalars. `shifted` has their ring. */
nh_status nh_system_shift(nh_system *shifted, const nh_system *system, const void *point,
                          slong degree);

/* Upper bounds on the terms up to a degree, found without any arithmetic in the field. */
typedef struct {
    double terms;
    double bits;  /* of one coefficient: an estimate */
    double order; /* a lower bound, INFINITY for zero */
} nh_bounds;

/* Over all the outputs together, where `constants` and `origin` are over `field`, which is exact.
 */
nh_bounds nh_expansion_bounds(const nh_expansion *what, const nh_field *field, slong degree);

#endif
