#include "stopping/continuation/continuation.h"

#include "monomial/forced.h"
#include "monomial/hilbert.h"
#include "stopping/continuation/cone.h"
#include "stopping/continuation/fibre.h"

#define FIRST_OCTAVE (-8.0)
/* The degree is added, so that an attempt after an unlucky section has another. */
#define SEED UINT64_C(0x636f6e74696e7565)

/* The algebra of the fibre at t = 2^*octave, which is lowered until the division converges. */
static nh_status find_algebra(nh_finite_algebra *algebra, double *octave, nh_section *section,
                              slong multiplicity)
{
    /* Another component may pass as close to the point as the data's digits allow. */
    const slong prec = section->arithmetic->prec;
    NH_TRY(nh_section_set_precision(section,
                                    FLINT_MAX(prec, 64 + 2 * (slong)nh_section_height(section))));
    nh_fibre fibre;
    nh_status status = nh_fibre_init(&fibre, section);
    if (status == NH_OK)
        status = nh_section_set_precision(section, prec);
    nh_cluster *cluster = &fibre.cluster;
    acb_ptr t = _acb_vec_init(cluster->unknown_count + 1), at_origin = t + 1;
    _acb_vec_set(at_origin, cluster->unknowns, cluster->unknown_count);
    bool converged = false;
    while (status == NH_OK && !converged) {
        acb_one(t);
        acb_mul_2exp_si(t, t, (slong)*octave);
        _acb_vec_set(cluster->unknowns, at_origin, cluster->unknown_count);
        status = nh_fibre_move(&converged, &fibre, t);
        if (status == NH_OK && !converged && -4 * *octave > (double)section->arithmetic->prec)
            status = NH_RETRY;
        else if (!converged)
            *octave *= 2;
    }
    if (status == NH_OK) {
        nh_trace(section->arithmetic->env,
                 "continuation: the fibre has length %ld at t = 0, precision %ld", cluster->length,
                 section->arithmetic->prec);
        status = nh_fibre_algebra(algebra, &fibre, t, multiplicity);
    }
    _acb_vec_clear(t, cluster->unknown_count + 1);
    nh_fibre_clear(&fibre);
    return status;
}

static nh_status test_fibre(nh_path_evidence *evidence, double *octave, nh_section *section,
                            slong multiplicity)
{
    nh_finite_algebra algebra = {0};
    nh_status status = find_algebra(&algebra, octave, section, multiplicity);
    *evidence = (nh_path_evidence){NH_RESIDUAL_NONZERO, section->arithmetic->prec, 0};
    if (status == NH_OK && algebra.length > 0) {
        /* The rest is now likely to hold, and starting again would waste what has been done. */
        nh_arithmetic *arithmetic = section->arithmetic;
        arithmetic->budget = fmax(arithmetic->budget, arithmetic->most_budget);
        status = nh_test_branches(evidence, section, &algebra, *octave, false);
    }
    nh_finite_algebra_clear(&algebra);
    return status;
}

/* Doubles the precision until the fibre's structure is clear. */
static nh_status test_multiplicity(nh_path_evidence *evidence, nh_section *section,
                                   slong multiplicity)
{
    NH_TRY(nh_section_set_precision(section, 128));
    slong prec = FLINT_MAX(128, 64 + 2 * (slong)section->spread);
    double octave = FIRST_OCTAVE;
    nh_status status = NH_RETRY;
    for (; status == NH_RETRY; prec *= 2) {
        status = nh_section_set_precision(section, prec);
        if (status == NH_OK)
            status = test_fibre(evidence, &octave, section, multiplicity);
    }
    return status;
}

static nh_status judge(nh_continuation *result, nh_arithmetic *arithmetic, const nh_germ *germ,
                       const nh_monomials *corners, slong degree, const nh_hilbert *series)
{
    fmpz_t exact;
    fmpz_init(exact);
    nh_hilbert_multiplicity(exact, series);
    const slong multiplicity = fmpz_fits_si(exact) ? fmpz_get_si(exact) : WORD_MAX;
    fmpz_clear(exact);
    NH_TRY(nh_afford(arithmetic, pow((double)multiplicity, 3)));

    nh_section section;
    nh_section_init(&section, arithmetic, germ, corners, series->dimension);
    nh_path_evidence evidence = {0};
    nh_status status = test_multiplicity(&evidence, &section, multiplicity);
    nh_section_clear(&section);
    if (status != NH_OK || evidence.residual == NH_RESIDUAL_UNKNOWN)
        return status;
    result->verdict =
        evidence.residual == NH_RESIDUAL_ZERO ? NH_COMPONENT_HOLDS : NH_COMPONENT_REFUTED;
    slong enough = -1;
    if (result->verdict == NH_COMPONENT_HOLDS) {
        NH_TRY(nh_ideal_forced_degree(&enough, arithmetic->env, corners));
        if (enough < 0 || enough > degree)
            status = nh_test_cone(&enough, &evidence, arithmetic, germ, corners, degree);
    }
    result->complete = enough >= 0;
    result->degree = FLINT_MAX(enough, nh_monomials_top_degree(corners));
    result->precision = evidence.precision;
    result->gap_bits = evidence.gap_bits;
    return status;
}

nh_status nh_continue_component(nh_continuation *result, nh_env *env, const nh_germ *germ,
                                const nh_monomials *corners, slong degree, nh_path_budget budget)
{
    *result = (nh_continuation){.verdict = NH_COMPONENT_UNCLEAR};
    /* Data that cannot be refined cannot show a residual below its own uncertainty. With no corner
     * there is no path: the question is then whether every equation is zero. */
    if (germ->init_field || corners->count == 0)
        return NH_OK;
    nh_arithmetic arithmetic = {.env = env,
                                .budget = budget.first,
                                .most_budget = budget.most,
                                .seed = SEED + (uint64_t)degree};
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, corners);
    const nh_status status = judge(result, &arithmetic, germ, corners, degree, &series);
    nh_hilbert_clear(&series);
    result->work = arithmetic.work;
    result->exhausted = arithmetic.exhausted;
    return status == NH_UNDECIDED ? NH_OK : status;
}
