/* What a section holds: see section.h. */
#ifndef NH_STOPPING_CONTINUATION_SECTION_DATA_H
#define NH_STOPPING_CONTINUATION_SECTION_DATA_H

#include "germ/germ.h"
#include "stopping/continuation/arithmetic.h"

/* An input, or a sum of operands. The derivatives that may not be zero are its support. */
typedef struct {
    slong first, count;
    slong support, support_count;
    double degree;
} nh_section_step;

/* Its step is the last of NH_FUNCTION_STEPS copies of the argument; the others are scratch. */
#define NH_FUNCTION_STEPS 4
typedef struct {
    nh_function f;
    slong step;
    acb_t home;  /* the argument at the point */
    acb_t value; /* at the centre of the cluster last evaluated */
} nh_section_function;

typedef struct {
    nh_arithmetic *arithmetic;
    const nh_germ *germ;
    slong nvars, cuts;
    slong *variables; /* of the germ: the coordinates, then those that are cut */
    acb_ptr forms;    /* for each cut, the coefficients of the coordinates and of t */

    /* A variable of the germ is its value at the point plus 2^scale times that of the section. */
    slong *scales;
    double reach;    /* the bits between the largest and the smallest scale left in the data */
    double faintest; /* the size of the smallest coefficient, if scaling has made one */

    /* The equations as a program without powers. The inputs come first. */
    nh_section_step *steps;
    nh_operand *operands;
    slong *supports, *outputs;
    slong step_count, operand_count, support_count, input_count, equation_count;
    slong step_capacity, operand_capacity, support_capacity;
    nh_section_function *functions;
    slong function_count, function_capacity;
    double degree; /* of the equations, where a function has at least that of sin(u) - u */
    bool outside;  /* the last evaluation was past where a function should be followed */

    /* The program's inputs at the point, then its constants. */
    acb_ptr data, rounded;
    double spread; /* the bits between the smallest and the largest of 1, those constants, the
                    * point's extent and the functions' values there */
    slong data_count, data_prec;

    acb_ptr workspace;
    slong workspace_size;
} nh_section;

#endif
