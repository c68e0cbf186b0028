#include "stopping/theorems.h"

#include "poly/series.h"

/* The least positive degree of a term, or 0. */
static slong order_at_zero(nh_ring ring, const nh_poly *f)
{
    slong order = 0;
    for (slong i = 0; i < f->length; i++) {
        const slong degree = nh_monomial_degree(nh_poly_monomial(ring, f, i), ring.nvars);
        if (degree > 0 && (order == 0 || degree < order))
            order = degree;
    }
    return order;
}

void nh_theorems_init(nh_theorems *theorems, const nh_system *system, slong terms_degree)
{
    const nh_ring ring = system->ring;
    *theorems = (nh_theorems){.system = system, .terms_degree = terms_degree, .corner_count = -1};
    nh_hilbert_init(&theorems->regular);
    nh_hilbert_init(&theorems->series);
    slong *orders = NH_NEW(slong, system->count), seen = 0;
    for (slong k = 0; k < system->count; k++) {
        orders[seen] = order_at_zero(ring, system->polys + k);
        seen += orders[seen] > 0;
    }
    theorems->generators = terms_degree == NH_ALL_TERMS ? seen : system->count;
    theorems->has_regular = seen == theorems->generators && seen <= ring.nvars;
    if (theorems->has_regular)
        nh_hilbert_of_regular_sequence(&theorems->regular, orders, seen, ring.nvars);
    nh_free(orders);
}

void nh_theorems_clear(nh_theorems *theorems)
{
    if (!theorems->system)
        return;
    nh_sections_clear(&theorems->sections);
    nh_hilbert_clear(&theorems->regular);
    nh_hilbert_clear(&theorems->series);
    theorems->system = NULL;
}

nh_status nh_theorems_ask(nh_theorem *theorem, nh_theorems *theorems, const nh_monomials *corners,
                          slong degree)
{
    const nh_hilbert *series = &theorems->series;
    if (corners->count != theorems->corner_count)
        nh_hilbert_of_ideal(&theorems->series, corners);
    theorems->corner_count = corners->count;
    const slong dimension = series->dimension;
    const bool steady = nh_hilbert_regularity(series) <= degree;

    *theorem = NH_STOP_NONE;
    if (dimension == 0 && steady) {
        *theorem = NH_STOP_ISOLATED;
    } else if (theorems->has_regular && nh_hilbert_equal(series, &theorems->regular)) {
        *theorem = NH_STOP_REGULAR_SEQUENCE;
    } else if (dimension > 0 && steady && theorems->generators + dimension == corners->nvars) {
        bool applies = false;
        NH_TRY(nh_cohen_macaulay(&applies, &theorems->sections, theorems->system, series,
                                 FLINT_MIN(degree, theorems->terms_degree - 1)));
        if (applies)
            *theorem = dimension == 1 ? NH_STOP_CURVE : NH_STOP_COHEN_MACAULAY;
    }
    return NH_OK;
}
