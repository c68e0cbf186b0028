/* What the files behind poly/model.h share. */
#ifndef NH_POLY_MODEL_DATA_H
#define NH_POLY_MODEL_DATA_H

#include "poly/expand.h"

struct nh_model {
    const nh_problem *problem;
    nh_constants constants;
    nh_expanded *polys; /* the equations, then the extras */
    slong equation_count, count;
    bool local_extras, jacobian;
    nh_coefficients coefficients;
};

#endif
