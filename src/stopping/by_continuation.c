#include "stopping/component.h"

#include "stopping/continuation/continuation.h"

/* An attempt that is given up is lost, so it gets these multiples of its budget: less where it
 * would hold up a proof. */
static const nh_path_budget exact_factors = {1, 3}, inexact_factors = {4, 32};

nh_status nh_step_continuation(nh_search *search, double budget)
{
    nh_outcome *outcome = &search->outcome;
    const slong degree = outcome->degree_reached;
    nh_continuation result = {0};
    const nh_path_budget factors =
        nh_field_is_exact(search->field) ? exact_factors : inexact_factors;
    NH_TRY(nh_continue_component(&result, search->field->env, search->germ, &outcome->corners,
                                 degree,
                                 (nh_path_budget){factors.first * budget, factors.most * budget}));
    nh_set_cost(search->field, search->field->work, result.work);
    if (result.verdict == NH_COMPONENT_HOLDS) {
        outcome->top_holds = true;
        outcome->path_precision = result.precision;
        outcome->path_gap_bits = result.gap_bits;
    }
    if (result.exhausted)
        return NH_EXHAUSTED;
    /* Corners that are not yet forced may be so in a higher degree. */
    search->efforts[NH_BY_CONTINUATION].wake_degree =
        result.verdict == NH_COMPONENT_REFUTED ? WORD_MAX : 2 * degree + 1;
    return result.complete ? nh_search_conclude(search, &outcome->corners, NH_STOP_CONTINUATION,
                                                (nh_target){NH_BY_CONTINUATION, result.degree})
                           : NH_OK;
}
