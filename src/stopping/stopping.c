#include "stopping/stopping.h"

#include "poly/span.h"

void nh_stopper_init(nh_stopper *stopper, const nh_system *system)
{
    const nh_ring ring = system->ring;
    *stopper = (nh_stopper){.system = system, .corner_count = -1};
    nh_hilbert_init(&stopper->regular);
    nh_hilbert_init(&stopper->series);
    slong *orders = NH_NEW(slong, system->count);
    for (slong k = 0; k < system->count; k++) {
        slong order = WORD_MAX;
        for (slong i = 0; i < system->polys[k].length; i++) {
            const slong degree =
                nh_monomial_degree(nh_poly_monomial(ring, &system->polys[k], i), ring.nvars);
            if (degree > 0)
                order = FLINT_MIN(order, degree);
        }
        if (order < WORD_MAX)
            orders[stopper->generators++] = order;
    }
    if (stopper->generators <= ring.nvars)
        nh_hilbert_of_regular_sequence(&stopper->regular, orders, stopper->generators, ring.nvars);
    nh_free(orders);
}

void nh_stopper_clear(nh_stopper *stopper)
{
    nh_staircase_free(stopper->slice);
    nh_system_clear(&stopper->section);
    nh_hilbert_clear(&stopper->regular);
    nh_hilbert_clear(&stopper->series);
}

/* Any linear form is sound. One that is not general only makes the theorem miss. */
static void start_section(nh_stopper *stopper)
{
    const nh_ring ring = stopper->system->ring;
    nh_system_init(&stopper->section, ring.field, ring.nvars);
    (void)nh_system_map(&stopper->section, stopper->system);
    nh_poly *form = nh_system_push(&stopper->section);
    nh_exp *variable = NH_NEW(nh_exp, ring.nvars);
    uint64_t seed = 3;
    for (slong i = 0; i < ring.nvars; i++) {
        const uint64_t bits = nh_random(&seed);
        const slong size = 32 + (slong)(bits % 64);
        variable[i] = 1;
        nh_scalar_set_si(ring.field, nh_poly_push(ring, form, variable), bits >> 63 ? size : -size);
        variable[i] = 0;
    }
    nh_free(variable);
    stopper->slice = nh_staircase_new(&stopper->section, nh_local_order(ring));
}

/* Whether the section's colength is H(degree). If so, the section closes by the next degree. */
static nh_status curve_is_settled(bool *settled, nh_stopper *stopper, slong degree)
{
    if (!stopper->slice)
        start_section(stopper);
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_status status = NH_OK;
    bool closed = false;
    while (status == NH_OK) {
        const slong reached = nh_staircase_degree(stopper->slice);
        nh_hilbert_of_ideal(&series, nh_staircase_corners(stopper->slice));
        closed = series.dimension == 0 && nh_hilbert_regularity(&series) <= reached;
        if (closed || reached > degree)
            break;
        status = nh_staircase_extend(stopper->slice);
    }
    fmpz_t colength, value;
    fmpz_init(colength);
    fmpz_init(value);
    nh_hilbert_multiplicity(colength, &series);
    nh_hilbert_multiplicity(value, &stopper->series);
    *settled = closed && fmpz_equal(colength, value);
    fmpz_clear(colength);
    fmpz_clear(value);
    nh_hilbert_clear(&series);
    return status;
}

nh_status nh_stopper_ask(nh_theorem *theorem, nh_stopper *stopper, const nh_monomials *corners,
                         slong degree)
{
    const slong n = stopper->system->ring.nvars;
    const nh_hilbert *series = &stopper->series;
    if (corners->count != stopper->corner_count)
        nh_hilbert_of_ideal(&stopper->series, corners);
    stopper->corner_count = corners->count;
    const bool steady = nh_hilbert_regularity(series) <= degree;
    const bool regular = stopper->generators <= n && nh_hilbert_equal(series, &stopper->regular);

    *theorem = NH_STOP_NONE;
    if (series->dimension == 0 && steady) {
        *theorem = NH_STOP_ISOLATED;
    } else if (regular) {
        *theorem = NH_STOP_REGULAR_SEQUENCE;
    } else if (series->dimension == 1 && steady && stopper->generators == n - 1) {
        bool settled = false;
        NH_TRY(curve_is_settled(&settled, stopper, degree));
        *theorem = settled ? NH_STOP_CURVE : NH_STOP_NONE;
    }
    return NH_OK;
}

nh_status nh_local_theorem(nh_theorem *theorem, const nh_system *system,
                           const nh_monomials *corners, slong degree)
{
    nh_stopper stopper;
    nh_stopper_init(&stopper, system);
    const nh_status status = nh_stopper_ask(theorem, &stopper, corners, degree);
    nh_stopper_clear(&stopper);
    return status;
}
