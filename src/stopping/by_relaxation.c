/* The Hilbert series of an analytic germ, bounded from below by that of its relaxation. */
#include "germ/relaxation.h"
#include "stopping/component.h"

nh_status nh_start_relaxed(nh_search *search, slong terms_degree)
{
    const nh_germ *germ = &nh_germ_relaxation(search->germ)->germ;
    search->relaxed = NH_NEW(nh_search, 1);
    nh_search_init(search->relaxed, germ, search->field, germ->nvars, search->max_degree);
    /* The analytic germ has a path of its own. */
    search->relaxed->efforts[NH_BY_CONTINUATION].closed = true;
    return nh_search_fetch(search->relaxed, terms_degree);
}

/* By Singh's inequality, each further equation divides the series by at most 1 - t. */
static bool has_relaxed_series(const nh_search *search)
{
    const nh_search *relaxed = search->relaxed;
    const slong roots = nh_germ_relaxation(search->germ)->roots;
    return relaxed->nvars - roots - relaxed->series.dimension ==
               search->nvars - search->series.dimension &&
           fmpz_poly_equal(relaxed->series.numerator, search->series.numerator);
}

nh_status nh_compare_relaxed(nh_search *search)
{
    const nh_theorem theorem = search->relaxed->outcome.stopped_by;
    if (theorem == NH_STOP_NONE) {
        if (search->outcome.stopped_by == NH_STOP_LIFTING) /* a new corner has refuted it */
            search->outcome.stopped_by = NH_STOP_NONE;
        return NH_OK;
    }
    if (!has_relaxed_series(search)) {
        search->efforts[NH_BY_RELAXATION].wake_degree = WORD_MAX;
        return NH_OK;
    }
    const nh_monomials *corners = &search->outcome.corners;
    return nh_search_conclude(search, corners,
                              nh_theorem_is_proof(theorem) ? NH_STOP_RELAXATION : theorem,
                              (nh_target){NH_BY_RELAXATION, nh_monomials_top_degree(corners)});
}
