/* What the files behind germ/model.h share. */
#ifndef NH_GERM_MODEL_DATA_H
#define NH_GERM_MODEL_DATA_H

#include "expr/problem.h"
#include "expr/survey.h"
#include "germ/coefficients.h"
#include "germ/germ.h"

typedef struct nh_model nh_model;

struct nh_model {
    const nh_problem *problem;
    nh_constants constants;
    nh_field field;     /* of the constants; it has no env, and so does no work */
    nh_program program; /* the equations, then the extras */
    slong equation_count;
    bool local_extras, jacobian;
    nh_coefficients coefficients;
    struct nh_expanded_model {
        pthread_mutex_t lock;
        nh_system system; /* with no field until it is asked for */
    } * expanded;
};

/* Lends the outputs, multiplied out in the variables and the formulas. */
nh_status nh_model_expanded(const nh_system **expanded, nh_env *env, const nh_model *model);
/* Makes a germ of nh_model_germ_balls() one whose point is known to any precision, and checks that
 * point. */
nh_status nh_ball_germ_check(nh_germ *germ, nh_env *env, slong point_height);

#endif
