#include "point/rounded.h"

#include "monomial/forced.h"
#include "monomial/hilbert.h"
#include "point/continuation.h"

enum {
    SPARE_DEGREES = 48, /* past the equations' own; doubles fix no corner that is so much later */
    MOST_SLICINGS = 4,  /* a branch that is nearly parallel to one choice is met far off */
    MOST_BRANCHES = 48, /* random starts would not find more */
    /* At a point that is pinned, further degrees would take seconds in dense series, and are left
     * to the sparse staircase. */
    MOST_CONDITIONS = 200
};

static bool is_regular_sequence(const nh_hilbert *series, const nh_decisions *structure,
                                const nh_chart *chart)
{
    slong *orders = NH_NEW(slong, chart->count);
    nh_decisions_orders(orders, structure, chart);
    bool regular = chart->count <= chart->nvars;
    for (slong j = 0; j < chart->count; j++)
        regular = regular && orders[j] > 0;
    nh_hilbert expected;
    nh_hilbert_init(&expected);
    if (regular)
        nh_hilbert_of_regular_sequence(&expected, orders, chart->count, chart->nvars);
    regular = regular && nh_hilbert_equal(series, &expected);
    nh_hilbert_clear(&expected);
    nh_free(orders);
    return regular;
}

/* The corners on slices through the zero, one for each variable that no corner has. Returns how
 * many those are. */
static slong slice_corners(nh_monomials *sliced, const nh_monomials *corners)
{
    nh_monomials_set(sliced, corners);
    nh_exp *variable = NH_NEW(nh_exp, corners->nvars);
    for (slong v = 0; v < corners->nvars; v++) {
        variable[v] = 1;
        for (slong k = 0; k < corners->count; k++)
            variable[v] &= nh_monomials_at(corners, k)[v] == 0;
        if (variable[v])
            nh_monomials_add(sliced, variable);
        variable[v] = 0;
    }
    nh_free(variable);
    return sliced->count - corners->count;
}

static slong colength_to(const nh_monomials *corners, slong degree)
{
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, corners);
    series.dimension++; /* which sums the Hilbert function */
    fmpz_t colength;
    fmpz_init(colength);
    nh_hilbert_value(colength, &series, degree);
    const slong count = fmpz_fits_si(colength) ? fmpz_get_si(colength) : WORD_MAX;
    fmpz_clear(colength);
    nh_hilbert_clear(&series);
    return count;
}

/* The branches leave room for a corner only outside the cones of the top dimension. All of those
 * must have been seen; or else all on a slice, across a stratum that goes on too, since the Hilbert
 * function is at least that of the stratum's general point (Bennett's inequality). */
static nh_status continue_component(nh_fit *fit, const nh_monomials *corners,
                                    const nh_hilbert *series, const nh_finding *finding,
                                    const nh_vicinity *vicinity)
{
    nh_env *env = vicinity->chart->env;
    const slong degree = finding->structure.degree;
    fmpz_t multiplicity;
    fmpz_init(multiplicity);
    nh_hilbert_multiplicity(multiplicity, series);
    const slong count =
        fmpz_cmp_si(multiplicity, MOST_BRANCHES) <= 0 ? fmpz_get_si(multiplicity) : 0;
    fmpz_clear(multiplicity);
    slong forced = -1, slices = 0, colength = 0;
    NH_TRY(nh_ideal_forced_degree(&forced, env, corners));
    if (forced < 0) {
        nh_monomials sliced;
        nh_monomials_init(&sliced, corners->nvars);
        slices = slice_corners(&sliced, corners);
        colength = colength_to(&sliced, degree);
        const nh_status status = nh_ideal_forced_degree(&forced, env, &sliced);
        nh_monomials_clear(&sliced);
        NH_TRY(status);
    }
    if (series->dimension == 0 || count == 0 || forced < 0 || forced > degree)
        return NH_OK;
    for (int k = 0; k < MOST_SLICINGS && *fit == NH_FIT_LOST; k++)
        NH_TRY(nh_follow_branches(fit, finding, vicinity, series->dimension, count));
    return *fit == NH_FIT_HOLDS && slices > 0
               ? nh_follow_stratum(fit, finding, vicinity, slices, colength)
               : NH_OK;
}

static slong last_degree(const nh_monomials *corners)
{
    slong last = 0;
    for (slong k = 0; k < corners->count; k++)
        last = FLINT_MAX(last, nh_monomial_degree(nh_monomials_at(corners, k), corners->nvars));
    return last;
}

/* Continuation is dear, so it waits for a degree without a corner. */
static nh_status try_to_stop(nh_fit *fit, nh_outcome *outcome, const nh_finding *finding,
                             const nh_vicinity *vicinity)
{
    const nh_decisions *structure = &finding->structure;
    nh_monomials_clear(&outcome->corners);
    nh_decisions_corners(&outcome->corners, structure, vicinity->chart);
    outcome->degree_reached = structure->degree;
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, &outcome->corners);
    nh_status status = NH_OK;
    *fit = NH_FIT_LOST;
    if (structure->closed)
        outcome->stopped_by = NH_STOP_ISOLATED;
    else if (series.dimension > 0 && is_regular_sequence(&series, structure, vicinity->chart))
        outcome->stopped_by = NH_STOP_REGULAR_SEQUENCE;
    else if (last_degree(&outcome->corners) < structure->degree)
        status = continue_component(fit, &outcome->corners, &series, finding, vicinity);
    if (status == NH_OK && *fit == NH_FIT_HOLDS)
        outcome->stopped_by = NH_STOP_CONTINUATION;
    nh_hilbert_clear(&series);
    return status;
}

nh_status nh_find_rounded_corners(nh_outcome *outcome, nh_finding *finding, nh_vicinity *vicinity)
{
    nh_chart *chart = vicinity->chart;
    const slong most = FLINT_MIN(chart->equations->family.degree, SPARE_DEGREES) + SPARE_DEGREES;
    nh_fit fit = NH_FIT_LOST;
    for (slong degree = 2; degree <= most; degree = finding->structure.degree * 3 / 2 + 1) {
        NH_TRY(nh_specialize(finding, vicinity, false, degree));
        if (finding->structure.colength > 1)
            NH_TRY(nh_specialize(finding, vicinity, true, finding->structure.degree));
        if (finding->rival_count > 0 || finding->doubtful)
            return NH_OK;
        NH_TRY(try_to_stop(&fit, outcome, finding, vicinity));
        if (outcome->stopped_by != NH_STOP_NONE || finding->structure.degree < degree)
            break;
        if (finding->zero.firm == chart->nvars && finding->structure.conditions > MOST_CONDITIONS)
            break;
    }
    if (fit != NH_FIT_REFUTED)
        return NH_OK;
    return nh_fail(
        chart->env, NH_UNDECIDED,
        "to degree %ld the rounded coefficients allow a component through the point, but "
        "no one system within their rounding has it: give them to more digits, or exactly",
        outcome->degree_reached);
}
