/* What the files behind germ/model.h share. */
#ifndef NH_GERM_MODEL_DATA_H
#define NH_GERM_MODEL_DATA_H

#include "expr/expand.h"

struct nh_model {
    const nh_problem *problem;
    nh_constants constants;
    nh_expanded *polys; /* the equations, then the extras */
    slong equation_count, count;
    bool local_extras, jacobian;
    nh_coefficients coefficients;
};

#endif
