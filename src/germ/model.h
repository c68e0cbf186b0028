/* A problem's equations, as a program. Threads may share a model. */
#ifndef NH_GERM_MODEL_H
#define NH_GERM_MODEL_H

#include "expr/problem.h"
#include "expr/survey.h"
#include "germ/balls.h"
#include "germ/coefficients.h"
#include "germ/germ.h"

typedef struct nh_model nh_model;

/* Polynomials that a command asks about. They become the extras of each germ. */
typedef struct {
    nh_expr *const *exprs;
    slong count;
    bool local; /* already in local coordinates, like a pasted basis, and so never moved */
} nh_extras;

/* Borrows `problem`; `extras` may be NULL. Reads the options `exact` and `coeff_tol`. Whatever is
 * past expr/limits.h gives NH_EINPUT with its place. NULL on failure. */
nh_status nh_model_new(nh_model **model, nh_env *env, const nh_problem *problem,
                       const nh_extras *extras);
/* The partial derivatives of the model's only equation, which becomes the one extra. */
nh_status nh_model_jacobian(nh_model **jacobian, nh_env *env, const nh_model *model);
void nh_model_free(nh_model *model);

const nh_coefficients *nh_model_coefficients(const nh_model *model);
bool nh_model_is_jacobian(const nh_model *model);
slong nh_model_nvars(const nh_model *model);
/* The number of equations. */
slong nh_model_count(const nh_model *model);
/* The problem's equations, and then the extras. */
nh_expr *const *nh_model_expressions(const nh_model *model, slong *count);
char *const *nh_model_names(const nh_model *model);
bool nh_model_extras_are_local(const nh_model *model);
/* The field that the algebraic constants generate; NULL for Q. */
const nh_number_field *nh_model_number_field(const nh_model *model);

/* Below, every decimal is the fraction that it spells, even in a rounded model: what the rounding
 * means is for the caller to say. Germs and systems are initialised whatever the status. A germ
 * borrows the model and the env. */

/* At nvars constant expressions. The germ is exact where its Taylor coefficients are
 * seen to be algebraic. NH_EINPUT names what is not analytic there. NH_ENOTZERO names the equation
 * and its residual. */
nh_status nh_model_germ(nh_germ *germ, nh_env *env, const nh_model *model,
                        nh_expr *const *coordinates);
/* The same at nvars elements of `number_field` (NULL for Q), which is joined with the model's. */
nh_status nh_model_germ_algebraic(nh_germ *germ, nh_env *env, const nh_model *model,
                                  const nh_number_field *number_field,
                                  const fmpq_poly_struct *coordinates);

/* NH_ENOTZERO, with a message that names the equation and the size of its residual. */
nh_status nh_model_fail_not_zero(nh_env *env, const nh_model *model, slong equation,
                                 const acb_t residual, const char *remark);

/* A germ with the model's equations and no data yet, for the caller to give it a `fill`. */
void nh_model_germ_init(nh_germ *germ, const nh_model *model);

/* Sets nvars balls that hold the point, to about `prec` bits. */
typedef nh_status nh_point_source(acb_ptr point, nh_env *env, slong prec, void *context);
/* An inexact germ over the floating field. The point is trusted to be a zero: constant terms of
 * the equations are dropped unseen. The germ calls `release` (may be NULL) on `context`. */
void nh_model_germ_balls(nh_germ *germ, const nh_model *model, nh_point_source *source,
                         void *context, void (*release)(void *context));

/* These two multiply the equations out, and give NH_EINPUT past poly/limits.h. */

/* An exact germ at the origin, which need not be a zero. NH_EINPUT if a coefficient is
 * transcendental. */
nh_status nh_model_unmoved(nh_germ *germ, nh_env *env, const nh_model *model);
/* The equations and extras (either may be NULL), not moved, each coefficient to `prec` bits. */
nh_status nh_model_balls(nh_ball_system *equations, nh_ball_system *extras, nh_env *env,
                         const nh_model *model, slong prec);

#endif
