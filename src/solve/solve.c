/* Exact simplifications, where the equations are short enough to multiply out. */
#include "solve/solve.h"

#include "dual/cofactors.h"
#include "solve/cross_check.h"
#include "solve/groups.h"

/* Away from the origin a term's coefficient is about as long as the degree. */
#define MOST_TERMS 20000
#define MOST_TERMS_TIMES_DEGREE 1e6
/* A partial Hilbert function is listed this far, or to the last corner if that is below ten times
 * as far. */
#define LONGEST_PARTIAL 1000

bool nh_germ_is_short(const nh_germ *germ)
{
    if (!germ->field || !nh_germ_is_polynomial(germ))
        return false;
    const double terms = nh_germ_size(germ, NH_ALL_TERMS);
    const double degree = FLINT_MIN((double)nh_germ_degree(germ, -1), terms);
    return terms <= MOST_TERMS && terms * degree <= MOST_TERMS_TIMES_DEGREE;
}

typedef struct {
    nh_answer *answer;
    nh_env *env;
    const nh_germ *germ;
    const nh_system *equations;
    nh_settings settings;
} request;

static nh_status solve_cofactors(nh_system *basis, nh_outcome *outcome, const nh_system *system,
                                 slong max_degree, void *context)
{
    (void)basis, (void)outcome, (void)max_degree;
    const request *asked = context;
    if (system == asked->equations)
        return nh_solve_groups(asked->answer, asked->env, asked->germ, system, asked->settings);
    nh_germ germ;
    nh_germ_from_system(&germ, asked->env, system, NULL, asked->germ->names);
    const nh_status status =
        nh_solve_groups(asked->answer, asked->env, &germ, system, asked->settings);
    nh_germ_clear(&germ);
    return status;
}

/* A common factor defeats the theorems on complete intersections, and can send the homogenized run
 * to a very high degree. Dividing by it is exact work, so it is left out where that was declined.
 */
static nh_status solve_simplified(nh_answer *answer, nh_env *env, const nh_germ *germ,
                                  nh_settings settings)
{
    const nh_system *equations = NULL;
    NH_TRY(nh_germ_whole(&equations, NULL, germ));
    if (settings.method != NH_METHOD_AUTO || settings.check == NH_CHECK_NONE ||
        settings.max_degree >= 0 || nh_germ_degree(germ, -1) < NH_LEAST_DEGREE_TO_FACTOR)
        return nh_solve_groups(answer, env, germ, equations, settings);
    slong order = 0;
    nh_outcome *outcome = &answer->outcome;
    const nh_status status = nh_on_cofactors(NULL, outcome, &order, equations, -1, solve_cofactors,
                                             &(request){answer, env, germ, equations, settings});
    if (order == 0)
        return status;
    if (nh_theorem_is_proof(outcome->stopped_by))
        outcome->stopped_by = NH_STOP_COMMON_FACTOR;
    outcome->top_holds = false;
    nh_answer_measure(answer, 1);
    return status;
}

nh_status nh_solve_with(nh_answer *answer, nh_env *env, const nh_germ *germ, nh_settings settings)
{
    nh_answer_init(answer, germ->nvars);
    nh_answer_measure(answer, nh_germ_count(germ));
    if (settings.method > NH_METHOD_STAIRCASE && settings.method != NH_METHOD_MACAULAY &&
        settings.method != NH_METHOD_MOURRAIN && !nh_germ_is_polynomial(germ))
        return nh_fail(env, NH_EINPUT,
                       "this method needs all the terms of each equation, so it takes only "
                       "polynomials; use auto, staircase, macaulay or mourrain");
    const nh_status status = settings.method <= NH_METHOD_STAIRCASE && nh_germ_is_short(germ)
                                 ? solve_simplified(answer, env, germ, settings)
                                 : nh_cross_check(answer, env, germ, settings, 0);
    nh_outcome *outcome = &answer->outcome;
    if (outcome->stopped_by == NH_STOP_NONE && settings.max_degree < 0) {
        const slong top = nh_monomials_top_degree(&outcome->corners);
        nh_outcome_cut(outcome,
                       FLINT_MAX(FLINT_MIN(top, WORD(10) * LONGEST_PARTIAL), LONGEST_PARTIAL));
        nh_hilbert_of_ideal(&answer->series, &outcome->corners);
    }
    return status;
}

nh_status nh_solve(nh_answer *answer, nh_env *env, const nh_germ *germ)
{
    const nh_options *options = env->options;
    return nh_solve_with(answer, env, germ,
                         (nh_settings){options->method, options->check, options->max_degree});
}
