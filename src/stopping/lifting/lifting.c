#include "stopping/lifting/lifting.h"

#include <math.h>

#include "base/assert.h"

#define MOST_ORDER (WORD(1) << 26)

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

/* The values of the equations and their gradients are most of it. */
static bool fits_in_memory(const nh_branch *branch)
{
    double bytes = 0;
    for (slong v = 0; v < branch->germ->nvars; v++)
        bytes += nh_univariate_bytes(&branch->ring, branch->curve + v);
    return 16 * bytes * (double)(nh_germ_count(branch->germ) + branch->germ->nvars) <
           (double)branch->ring.field->env->memory_limit;
}

static nh_lift_verdict judge(const nh_branch *branch)
{
    const nh_germ *germ = branch->germ;
    if (branch->rank == germ->nvars)
        return NH_LIFT_ISOLATED;
    if (branch->contact >= 0)
        return germ->nvars - branch->rank == 1 ? NH_LIFT_ISOLATED : NH_LIFT_REFUTED;
    if (branch->rank == nh_germ_count(germ) || (double)branch->order > bezout_bound(branch) ||
        is_whole(branch))
        return NH_LIFT_HOLDS;
    return branch->order < MOST_ORDER && fits_in_memory(branch) ? NH_LIFT_OPEN : NH_LIFT_UNCLEAR;
}

/* One equation beyond those that are solved has one corner, in the degree of its order. */
static void look_on_axis(nh_lifting *lifting)
{
    nh_branch *branch = &lifting->branch;
    if (lifting->general_order > 0) {
        const bool open = branch->contact < 0 && branch->order <= lifting->general_order;
        lifting->verdict = branch->contact == lifting->general_order ? NH_LIFT_HYPERSURFACE
                           : open                                    ? NH_LIFT_OPEN
                                                                     : NH_LIFT_REFUTED;
    } else if (lifting->verdict == NH_LIFT_REFUTED &&
               nh_germ_count(branch->germ) == branch->rank + 1) {
        lifting->expected = lifting->general_order = branch->contact;
        lifting->verdict = NH_LIFT_OPEN;
        nh_branch_turn_to_axis(branch);
    }
}

nh_status nh_lifting_init(nh_lifting *lifting, nh_field *field, const nh_germ *germ,
                          const nh_monomials *corners, slong expected)
{
    *lifting = (nh_lifting){.verdict = NH_LIFT_UNCLEAR, .order = 1, .expected = expected};
    NH_TRY(nh_branch_init(&lifting->branch, field, germ, corners));
    lifting->verdict = judge(&lifting->branch);
    return NH_OK;
}

void nh_lifting_clear(nh_lifting *lifting)
{
    if (lifting->branch.germ)
        nh_branch_clear(&lifting->branch);
    *lifting = (nh_lifting){0};
}

/* In characteristic 0 a step costs over four times the last, unless the series are sparse. */
static bool is_hopeless(const nh_lifting *lifting, const nh_field *field, slong work)
{
    if (field->work_limit == 0 || lifting->expected == 0 || work < field->work_limit / 200)
        return false;
    const double growth = fmin((double)work / (double)(lifting->last_work + 1), 4);
    const double steps = log2((double)lifting->expected / (double)lifting->order);
    return (double)work * pow(growth, steps) > (double)(field->work_limit - field->work);
}

nh_status nh_lifting_advance(nh_lifting *lifting)
{
    nh_branch *branch = &lifting->branch;
    NH_ASSERT(lifting->verdict == NH_LIFT_OPEN);
    slong last = (slong)fmin(bezout_bound(branch) + 1, (double)MOST_ORDER);
    if (branch->order <= lifting->expected)
        last = FLINT_MIN(last, lifting->expected + 1);
    lifting->verdict = NH_LIFT_UNCLEAR;
    nh_field *field = branch->ring.field;
    const slong before = field->work;
    NH_TRY(nh_branch_extend(branch, next_order(branch->order, last)));
    lifting->verdict = judge(branch);
    look_on_axis(lifting);
    lifting->order = branch->contact < 0 ? branch->order : branch->contact;
    if (lifting->verdict == NH_LIFT_OPEN && is_hopeless(lifting, field, field->work - before))
        nh_field_fail(field, NH_EXHAUSTED);
    lifting->last_work = field->work - before;
    return field->status;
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
