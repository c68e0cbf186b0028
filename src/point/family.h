/* The family of systems that the input may stand for: the equations as a program in the variables
 * and in parameters, which are the uncertain coefficients. Threads may share one. */
#ifndef NH_POINT_FAMILY_H
#define NH_POINT_FAMILY_H

#include "field/size.h"
#include "germ/model.h"

typedef struct {
    const nh_model *model;
    slong nvars, count; /* of equations; the extras follow them among the program's outputs */
    slong degree;       /* an upper bound, for the equations */
    slong nparams;      /* inputs after the variables */
    slong nformulas;    /* inputs after those: exact constants, such as pi, that no field holds */
    nh_size *uncertainties;
    nh_size coarsest, finest; /* of those, each relative to its parameter */
    nh_program program;

    nh_constants constants;
    nh_field field;
    nh_expr **sources; /* of the inputs, unless they are the model's expanded coefficients */
    slong source_capacity;
} nh_family;

/* Borrows `model`. `family` must not move, and is initialised whatever the status. */
nh_status nh_family_init(nh_family *family, nh_env *env, const nh_model *model);
void nh_family_clear(nh_family *family);

/* The inputs after the variables, as they were spelled. */
nh_status nh_family_inputs(acb_ptr inputs, const nh_family *family, nh_env *env, slong prec);

#endif
