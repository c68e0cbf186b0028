#include "solve/answer.h"

nh_evidence nh_evidence_join(nh_evidence a, nh_evidence b)
{
    nh_evidence both = a.precision >= b.precision ? a : b;
    both.level = FLINT_MIN(a.level, b.level);
    both.by_path = a.by_path || b.by_path;
    both.caveat = a.caveat ? a.caveat : b.caveat;
    if (a.precision > 0 && b.precision > 0)
        both.gap_bits = FLINT_MIN(a.gap_bits, b.gap_bits);
    return both;
}

void nh_extent_set(nh_extent *bounds, const nh_extent *source)
{
    memcpy(bounds->dimension, source->dimension, sizeof bounds->dimension);
    _fmpz_vec_set(bounds->multiplicity, source->multiplicity, 2);
}

void nh_extent_clear(nh_extent *bounds)
{
    _fmpz_vec_zero(bounds->multiplicity, 2);
}

void nh_answer_init(nh_answer *answer, slong nvars)
{
    *answer = (nh_answer){0};
    nh_outcome_init(&answer->outcome, nvars);
    nh_hilbert_init(&answer->series);
}

void nh_answer_clear(nh_answer *answer)
{
    nh_outcome_clear(&answer->outcome);
    nh_hilbert_clear(&answer->series);
    nh_extent_clear(&answer->bounds);
    nh_spectra_free(answer->spectra);
    answer->spectra = NULL;
}

/* The corners so far lie in the initial ideal, which bounds the germ from above. From below there
 * is Krull's theorem, and at an isolated point the dual space that has been found. */
void nh_answer_measure(nh_answer *answer, slong equations)
{
    const nh_outcome *outcome = &answer->outcome;
    const nh_hilbert *series = &answer->series;
    nh_extent *bounds = &answer->bounds;
    nh_hilbert_of_ideal(&answer->series, &outcome->corners);
    bounds->dimension[0] = bounds->dimension[1] = series->dimension;
    nh_hilbert_multiplicity(bounds->multiplicity + 1, series);
    fmpz_set(bounds->multiplicity, bounds->multiplicity + 1);
    if (outcome->stopped_by != NH_STOP_NONE || outcome->top_holds)
        return;
    const slong least = FLINT_MAX(outcome->corners.nvars - equations, 0);
    bounds->dimension[0] = FLINT_MIN(least, series->dimension);
    fmpz_one(bounds->multiplicity);
    const slong last = FLINT_MIN(outcome->degree_reached, fmpz_poly_degree(series->numerator));
    for (slong degree = 1; series->dimension == 0 && degree <= last; degree++)
        fmpz_add(bounds->multiplicity, bounds->multiplicity, series->numerator->coeffs + degree);
}
