#include "stopping/cohen_macaulay.h"

#include "poly/span.h"

void nh_sections_clear(nh_sections *sections)
{
    for (slong i = 0; i < sections->count; i++) {
        nh_staircase_free(sections->staircases[i]);
        nh_system_clear(&sections->systems[i]);
    }
    nh_free(sections->staircases);
    nh_free(sections->systems);
    *sections = (nh_sections){0};
}

/* Any linear forms are sound. Ones that are not general only make the theorem miss. */
void nh_cut_by_forms(nh_system *section, const nh_system *system, slong index)
{
    const nh_ring ring = system->ring;
    nh_system_init(section, ring.field, ring.nvars);
    nh_system_append_vanishing(section, system);
    nh_exp *variable = NH_NEW(nh_exp, ring.nvars);
    uint64_t seed = 3;
    for (slong k = 0; k <= index; k++) {
        nh_poly *form = nh_system_push(section);
        for (slong i = 0; i < ring.nvars; variable[i++] = 0) {
            const uint64_t bits = nh_random(&seed);
            const slong size = 32 + (slong)(bits % 64);
            variable[i] = 1;
            nh_scalar_set_si(ring.field, nh_poly_push(ring, form, variable),
                             bits >> 63 ? size : -size);
        }
    }
    nh_free(variable);
}

static bool is_closed(const nh_hilbert *series, slong degree)
{
    return series->dimension == 0 && nh_hilbert_regularity(series) <= degree;
}

/* The series of a section's corners up to `degree`. */
static nh_status section_series(nh_hilbert *series, nh_sections *sections, const nh_system *system,
                                slong index, slong degree)
{
    if (!sections->staircases[index]) {
        nh_cut_by_forms(sections->systems + index, system, index);
        sections->staircases[index] =
            nh_staircase_new(sections->systems + index, nh_local_order(system->ring));
    }
    nh_staircase *staircase = sections->staircases[index];
    for (;;) {
        const slong reached = nh_staircase_degree(staircase);
        NH_TRY(nh_hilbert_within(series, system->ring.field->env, nh_staircase_corners(staircase)));
        if (reached >= degree || is_closed(series, reached))
            return NH_OK;
        NH_TRY(nh_staircase_extend(staircase));
    }
}

/* Whether H(degree) is the sum of the section's values up to there. If so `predicted`, the
 * section's true series, becomes the one that has H below that degree and such sums from it on. */
static bool step_up(nh_hilbert *predicted, const nh_hilbert *series, slong degree)
{
    fmpz *values = _fmpz_vec_init(2 * degree + 2), *sums = values + degree + 1;
    predicted->dimension++;
    nh_hilbert_values(values, series, degree + 1);
    nh_hilbert_values(sums, predicted, degree + 1);
    const bool equal = fmpz_equal(values + degree, sums + degree);
    fmpz_poly_t excess, denominator;
    fmpz_poly_init(excess);
    fmpz_poly_init(denominator);
    for (slong k = degree - 1; k >= 0; k--) {
        fmpz_sub(values + k, values + k, sums + k);
        fmpz_poly_set_coeff_fmpz(excess, k, values + k);
    }
    fmpz_poly_set_coeff_si(denominator, 0, 1);
    fmpz_poly_set_coeff_si(denominator, 1, -1);
    fmpz_poly_pow(denominator, denominator, (ulong)predicted->dimension);
    fmpz_poly_mul(excess, excess, denominator);
    fmpz_poly_add(predicted->numerator, predicted->numerator, excess);
    fmpz_poly_clear(denominator);
    fmpz_poly_clear(excess);
    _fmpz_vec_clear(values, 2 * degree + 2);
    return equal;
}

static bool have_one_multiplicity(const nh_hilbert *a, const nh_hilbert *b)
{
    fmpz *both = _fmpz_vec_init(2);
    nh_hilbert_multiplicity(both, a);
    nh_hilbert_multiplicity(both + 1, b);
    const bool equal = fmpz_equal(both, both + 1);
    _fmpz_vec_clear(both, 2);
    return equal;
}

nh_status nh_cohen_macaulay(bool *applies, nh_sections *sections, const nh_system *system,
                            const nh_hilbert *series, slong degree)
{
    const slong dimension = series->dimension;
    if (sections->count == 0)
        *sections = (nh_sections){NH_NEW(nh_system, dimension), NH_NEW(nh_staircase *, dimension),
                                  dimension};
    nh_hilbert predicted, section;
    nh_hilbert_init(&predicted);
    nh_hilbert_init(&section);
    nh_status status = section_series(&predicted, sections, system, dimension - 1, degree + 1);
    *applies = status == NH_OK && is_closed(&predicted, degree + 1) &&
               have_one_multiplicity(&predicted, series);
    for (slong i = dimension - 2; i >= 0 && *applies; i--) {
        status = section_series(&section, sections, system, i, degree);
        *applies = status == NH_OK && step_up(&predicted, &section, degree);
    }
    *applies =
        *applies && step_up(&predicted, series, degree) && nh_hilbert_equal(&predicted, series);
    nh_hilbert_clear(&section);
    nh_hilbert_clear(&predicted);
    return status;
}
