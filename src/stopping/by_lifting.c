/* Lifting as a strategy of the search. */
#include "stopping/component.h"

/* The last corner is a power of the free variable that leads the others. */
static nh_status conclude_with_power(nh_search *search, slong multiplicity, nh_theorem theorem)
{
    nh_monomials corners = {.nvars = search->nvars};
    nh_monomials_set(&corners, &search->outcome.corners);
    nh_exp *power = NH_NEW(nh_exp, search->nvars);
    for (slong i = 0; i < search->nvars && corners.count == search->outcome.corners.count;
         power[i++] = 0) {
        power[i] = 1;
        const bool is_free = nh_monomials_find(&search->outcome.corners, power) < 0;
        power[i] = (nh_exp)multiplicity;
        if (is_free)
            nh_monomials_add(&corners, power);
    }
    search->route.multiplicity = multiplicity;
    search->outcome.top_holds = false;
    const nh_status status =
        nh_search_conclude(search, &corners, theorem, (nh_target){NH_BY_LIFTING, 1});
    nh_free(power);
    nh_monomials_clear(&corners);
    return status;
}

nh_status nh_step_lifting(nh_search *search)
{
    const nh_outcome *outcome = &search->outcome;
    nh_lifting *lifting = &search->lifting;
    if (!lifting->branch.germ)
        NH_TRY(nh_lifting_init(lifting, search->field, search->germ, &outcome->corners,
                               search->route.multiplicity));
    if (lifting->verdict == NH_LIFT_OPEN)
        NH_TRY(nh_lifting_advance(lifting));
    const nh_lift_verdict verdict = lifting->verdict;
    const slong order = lifting->order;
    if (verdict == NH_LIFT_OPEN)
        return NH_OK;
    nh_lifting_clear(lifting);
    search->efforts[NH_BY_LIFTING].closed = true;
    search->route.syzygy_steps = 0;
    if (verdict == NH_LIFT_ISOLATED)
        return conclude_with_power(search, order, NH_STOP_ISOLATED);
    if (verdict == NH_LIFT_HYPERSURFACE)
        return conclude_with_power(search, order, NH_STOP_LIFTING);
    if (verdict == NH_LIFT_HOLDS)
        return nh_search_conclude(search, &outcome->corners, NH_STOP_LIFTING,
                                  (nh_target){NH_BY_LIFTING, 1});
    if (verdict == NH_LIFT_REFUTED) {
        search->outcome.stopped_by = NH_STOP_NONE;
        search->outcome.top_holds = false;
        search->efforts[NH_BY_CONTINUATION].wake_degree = WORD_MAX;
    }
    return NH_OK;
}
