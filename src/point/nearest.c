#include "point/nearest.h"

#include <math.h>

#include "point/ladder.h"
#include "point/steps.h"

enum { HUNTS = 8, HIDDEN_ORDER = 24, LEAST_ERROR_BITS = 40 };

#define TINY_RESIDUAL log2(1e-7)

static nh_status fail_not_zero(const nh_chart *chart, const nh_conditions *equations, slong worst,
                               const char *remark)
{
    return nh_model_fail_not_zero(chart->env, chart->model, worst, nh_condition(equations, worst),
                                  remark);
}

nh_status nh_check_residuals(nh_chart *chart, acb_srcptr point, double size, slong prec)
{
    nh_conditions equations = {0};
    nh_status status = nh_replay(&equations, chart, &(nh_decisions){0}, point, prec);
    for (slong k = 0; status == NH_OK && k < equations.count; k++)
        if (nh_size_below(nh_condition(&equations, k), 1) > size)
            status = fail_not_zero(chart, &equations, k, ", which is above the tolerance");
    nh_conditions_clear(&equations);
    return status;
}

/* Whether each residual is tiny beside what its terms would be a unit away. */
static bool has_tiny_residuals(const nh_chart *chart, const nh_conditions *equations,
                               acb_srcptr point)
{
    bool tiny = true;
    for (slong k = 0; k < equations->count && tiny; k++) {
        const nh_ball_poly *f = &chart->equations.polys[k];
        double largest = -INFINITY;
        for (slong t = 0; t < f->monomials.count; t++) {
            double size = nh_size_above(f->coeffs + t, 1);
            for (slong i = 0; i < chart->nvars; i++)
                if (nh_monomials_at(&f->monomials, t)[i] > 0)
                    size += nh_monomials_at(&f->monomials, t)[i] *
                            fmax(nh_size_above(point + i, 1), (double)chart->units[i]);
            largest = fmax(largest, size);
        }
        tiny = nh_size_below(nh_condition(equations, k), 1) <= largest + TINY_RESIDUAL;
    }
    return tiny;
}

static nh_status hunt(nh_root *root, bool *lost, nh_chart *chart, nh_ladder ladder)
{
    uint64_t seed = 0;
    ladder.first = fmin(ladder.first, ladder.last) - 3;
    for (int k = 0; k < HUNTS && !root->rows; k++) {
        nh_hunt_end end = NH_HUNT_LOST;
        NH_TRY(nh_hunt(&end, root, chart, &ladder, &seed));
        *lost = *lost || end == NH_HUNT_LOST;
        if (root->rows && nh_chart_distance(chart, root->point, ladder.from) > ladder.last)
            nh_root_clear(root);
    }
    return NH_OK;
}

/* A condition that vanishes to order k where the point is meant to be is about the k-th power of
 * the error, and must not be lost in rounding. */
static nh_status evaluate_at_guess(nh_conditions *equations, nh_chart *chart, const nh_guess *guess)
{
    const slong error_bits = FLINT_MAX(10 * guess->digits / 3, LEAST_ERROR_BITS);
    chart->hidden = FLINT_MIN(FLINT_MAX(chart->degree, HIDDEN_ORDER) * error_bits,
                              chart->env->options->max_prec);
    chart->guard = 0;
    const slong prec = guess->bits + chart->hidden;
    NH_TRY(nh_replay(equations, chart, &(nh_decisions){0}, guess->point, prec));
    for (slong k = 0; k < equations->count; k++)
        if (!acb_contains_zero(nh_condition(equations, k)))
            chart->guard = FLINT_MAX(
                chart->guard,
                prec - FLINT_MIN(prec, acb_rel_accuracy_bits(nh_condition(equations, k))));
    return NH_OK;
}

static nh_status find(nh_root *root, double *reach, nh_chart *chart, const nh_guess *guess,
                      const nh_conditions *equations)
{
    slong worst = 0;
    const double misfit = nh_misfit(&worst, equations);
    const bool tiny = has_tiny_residuals(chart, equations, guess->point);
    *reach = nh_guess_reach(guess, chart, tiny);
    const double least = fmax(chart->coefficient_error, (double)-guess->bits / 2);
    const nh_ladder ladder = {guess->point, fmax(misfit, least) + 2, *reach, 0, -INFINITY,
                              guess->bits};
    double wanted = 0;
    if (misfit <= *reach)
        NH_TRY(nh_climb_ladder(root, &wanted, chart, &ladder));
    if (root->rows && nh_chart_distance(chart, root->point, guess->point) > *reach)
        nh_root_clear(root);

    /* A large misfit with a tiny residual is the mark of the middle of a cluster. */
    bool lost = misfit == -INFINITY;
    if (!root->rows && (misfit <= *reach || tiny))
        NH_TRY(hunt(root, &lost, chart, ladder));
    if (root->rows)
        return NH_OK;
    if (lost)
        return nh_fail(chart->env, NH_UNDECIDED,
                       "the point nearly solves the equations, but refining it led to no zero: "
                       "give it to more digits, or set --tol");
    return fail_not_zero(chart, equations, worst, ", and no zero lies near");
}

nh_status nh_nearest_root(nh_root *root, double *reach, nh_chart *chart, const nh_guess *guess)
{
    nh_conditions equations = {0};
    nh_status status = evaluate_at_guess(&equations, chart, guess);
    if (status == NH_OK)
        status = find(root, reach, chart, guess, &equations);
    if (status != NH_OK)
        nh_root_clear(root);
    nh_conditions_clear(&equations);
    return status;
}
