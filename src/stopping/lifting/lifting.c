#include "stopping/lifting/lifting.h"

#include <math.h>

#include "stopping/lifting/branch.h"

#define MOST_ORDER (WORD(1) << 26)
/* Of the budget, while the bound is out of its reach and only a deep root could come of the work.
 */
#define SHARE_ON_A_CURVE 0.25
#define SHARE_OTHERWISE 0.03

/* No equation has a finite order above this on the branch; HUGE_VAL where nothing says so. */
static double bezout_bound(const nh_branch *branch)
{
    const nh_germ *germ = branch->germ;
    if (!nh_germ_is_polynomial(germ))
        return HUGE_VAL;
    double bound = (double)nh_germ_degree(germ, branch->equations[nh_germ_count(germ) - 1]);
    for (slong k = 0; k < branch->rank; k++)
        bound *= (double)nh_germ_degree(germ, branch->equations[k]);
    return bound;
}

/* Whether the series are polynomials so short that no term of an equation's value was cut off. */
static bool is_whole(const nh_branch *branch)
{
    if (!nh_germ_is_polynomial(branch->germ))
        return false;
    slong degree = 1;
    for (slong v = 0; v < branch->germ->nvars; v++)
        degree = FLINT_MAX(degree, nh_univariate_length(&branch->ring, branch->curve + v) - 1);
    return (double)degree * (double)nh_germ_degree(branch->germ, -1) < (double)branch->order;
}

/* The orders are those of halving `last`, so that the final step is a whole one. */
static slong next_order(slong order, slong last)
{
    while (last > 2 * order)
        last = (last + 1) / 2;
    return last;
}

/* The cost of a step to `order`, from that of the last. In characteristic 0 the coefficients grow
 * with the order too. */
static double forecast(const nh_branch *branch, double last_cost, double order)
{
    const double ratio = order / (double)branch->order;
    return last_cost * ratio * (branch->ring.field->kind == NH_FIELD_MODULAR ? 1.25 : ratio);
}

/* The values of the equations and their gradients are most of it. */
static bool fits_in_memory(const nh_branch *branch)
{
    double bytes = 0;
    for (slong v = 0; v < branch->germ->nvars; v++)
        bytes += nh_univariate_bytes(&branch->ring, branch->curve + v);
    return 16 * bytes * (double)(nh_germ_count(branch->germ) + branch->germ->nvars) <
           (double)branch->ring.field->env->memory_limit;
}

static nh_status decide(nh_lifting *result, nh_branch *branch, slong expected)
{
    const bool curve = branch->germ->nvars - branch->rank == 1;
    const double bound = bezout_bound(branch);
    const slong final = bound < (double)MOST_ORDER ? (slong)bound + 1 : MOST_ORDER;
    double last_cost = 0;
    while (branch->contact < 0 && (double)branch->order <= bound && !is_whole(branch)) {
        const bool guided = expected > 0 && branch->order <= expected;
        const slong last = guided ? FLINT_MIN(expected + 1, final) : final;
        if (branch->order == final || !fits_in_memory(branch))
            return NH_OK;
        const slong order = next_order(branch->order, last);
        const double before = branch->ring.work;
        double budget = branch->budget;
        if (last == MOST_ORDER || before + forecast(branch, last_cost, (double)last) > budget)
            budget *= curve ? SHARE_ON_A_CURVE : SHARE_OTHERWISE;
        if (before + forecast(branch, last_cost, (double)order) <= budget)
            NH_TRY(nh_branch_extend(branch, order));
        if (branch->order < order) {
            result->exhausted = true;
            return NH_OK;
        }
        last_cost = branch->ring.work - before;
    }
    result->verdict = branch->contact < 0 ? NH_LIFT_HOLDS
                      : curve             ? NH_LIFT_ISOLATED
                                          : NH_LIFT_REFUTED;
    result->multiplicity = result->verdict == NH_LIFT_ISOLATED ? branch->contact : 0;
    return NH_OK;
}

nh_status nh_lift(nh_lifting *result, nh_field *field, const nh_germ *germ,
                  const nh_monomials *corners, slong expected, double budget)
{
    *result = (nh_lifting){.verdict = NH_LIFT_UNCLEAR};
    nh_branch branch;
    nh_status status = nh_branch_init(&branch, field, germ, corners);
    branch.budget = budget;
    if (status == NH_OK && branch.rank == germ->nvars) {
        result->verdict = NH_LIFT_ISOLATED;
        result->multiplicity = 1;
    } else if (status == NH_OK && branch.rank == nh_germ_count(germ)) {
        result->verdict = NH_LIFT_HOLDS;
    } else if (status == NH_OK) {
        status = decide(result, &branch, expected);
    }
    result->order = branch.contact < 0 ? branch.order : branch.contact;
    result->work = branch.ring.work;
    nh_branch_clear(&branch);
    return status;
}

nh_status nh_lift_curve(nh_system *curve, nh_field *field, const nh_germ *germ,
                        const nh_monomials *corners, slong multiplicity)
{
    nh_system_init(curve, field, 1);
    nh_branch branch;
    nh_status status = nh_branch_init(&branch, field, germ, corners);
    while (status == NH_OK && branch.contact < 0 && branch.order < multiplicity)
        status = nh_branch_extend(&branch, next_order(branch.order, multiplicity));
    if (status == NH_OK && branch.contact >= 0)
        status = NH_RETRY;
    for (slong v = 0; v < germ->nvars && status == NH_OK; v++)
        nh_univariate_get_poly(&branch.ring, nh_system_push(curve), branch.curve + v);
    nh_branch_clear(&branch);
    return status;
}
