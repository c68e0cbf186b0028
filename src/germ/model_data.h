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
    nh_expr **exprs; /* the equations and extras as they were given; references */
    slong expr_count;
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
/* Makes a germ of nh_model_germ_init() exact, at a point that is `exprs`, or else `elements` of
 * `number_field`. False, with the germ as it was, unless the Taylor coefficients are seen to be
 * algebraic. The point is not checked. */
bool nh_analytic_germ(nh_germ *germ, nh_env *env, const nh_model *model, nh_expr *const *exprs,
                      const nh_number_field *number_field, const fmpq_poly_struct *elements);

#endif
