/* The kinds that read finitely many terms of the generators. */
#include "verifier/basis.h"
#include "verifier/kinds.h"

/* A basis, its corners, and their series. */
typedef struct {
    nh_proof proof;
    nh_measures measures;
} measured_basis;

static void measure(measured_basis *basis, nh_corners *corners, const nh_generators *generators,
                    const nh_sparse_list *polynomials, slong nvars)
{
    nh_proof_init(&basis->proof, generators, polynomials, false);
    nh_proof_corners(corners, &basis->proof);
    nh_measures_init(&basis->measures, generators->checker, corners, nvars);
}

static void clear(measured_basis *basis)
{
    nh_measures_clear(&basis->measures);
    nh_proof_clear(&basis->proof);
}

void nh_check_isolated(nh_corners *corners, const nh_generators *generators,
                       const nh_witness *witness)
{
    measured_basis basis;
    measure(&basis, corners, generators, &witness->basis, witness->nvars);
    if (basis.measures.dimension != 0)
        NH_REJECT(generators->checker, "isolated", "the corners do not have dimension 0");
    nh_check_truncation(&basis.proof, generators, basis.measures.regularity);
    clear(&basis);
}

static void measure_section(measured_basis *basis, const nh_generators *generators,
                            const nh_witness *witness, slong forms)
{
    nh_corners corners = {0};
    measure(basis, &corners, generators, &witness->section_bases[forms - 1], witness->nvars);
    nh_free(corners.items);
}

/* That it is a basis up to degree `top` of the generators and the first forms of the section. */
static void check_section(measured_basis *basis, const nh_generators *generators,
                          const nh_witness *witness, slong forms, slong top)
{
    nh_generators cut = nh_generators_like(generators);
    nh_generators_terms(&cut.polynomials, generators, top);
    for (slong i = 0; i < forms; i++)
        nh_sparse_push_copy(cut.checker, &cut.polynomials, &witness->section.items[i]);
    nh_check_truncation(&basis->proof, &cut, top);
    nh_sparse_list_clear(&cut.polynomials);
}

void nh_check_curve(nh_corners *corners, const nh_generators *generators, const nh_witness *witness)
{
    nh_checker *checker = generators->checker;
    measured_basis curve, point;
    measure(&curve, corners, generators, &witness->basis, witness->nvars);
    if (curve.measures.dimension != 1 || generators->polynomials.count != witness->nvars - 1)
        NH_REJECT(checker, "curve", "it needs dimension 1, and one equation fewer than variables");
    measure_section(&point, generators, witness, 1);
    if (point.measures.dimension != 0 ||
        !fmpz_equal(point.measures.multiplicity, curve.measures.multiplicity))
        NH_REJECT(checker, "curve", "the section's length is not the multiplicity");
    check_section(&point, generators, witness, 1, point.measures.regularity);
    nh_check_truncation(
        &curve.proof, generators,
        FLINT_MAX(curve.measures.regularity, nh_corners_top_degree(checker, corners)));
    clear(&point);
    clear(&curve);
}

/* Sets `values` to the terms of q / (1 - t)^power up to `degree`. */
static void expand(nh_checker *checker, fmpz *values, const fmpz_poly_t q, slong power,
                   slong degree)
{
    for (slong k = 0; k <= degree; k++)
        fmpz_poly_get_coeff_fmpz(values + k, q, k);
    for (slong i = 0; i < power && nh_checker_spend(checker, degree); i++)
        for (slong k = 1; k <= degree; k++)
            fmpz_add(values + k, values + k, values + k - 1);
}

/* q / (1 - t)^(dimension - 1) is the series of a ring's section, and `ring` has the ring's values
 * up to degree r. Makes q / (1 - t)^dimension the series of the ring, which from r on has the sums
 * of the section's values, provided that it has in degree r. */
static void step_up(nh_checker *checker, fmpz_poly_t q, slong dimension, const nh_measures *ring,
                    slong r)
{
    if (!nh_checker_reserve(checker, (double)r * (double)(dimension + 8) * 8))
        return;
    fmpz *values = _fmpz_vec_init(2 * r + 2), *sums = values + r + 1;
    expand(checker, values, ring->q, ring->dimension, r);
    expand(checker, sums, q, dimension, r);
    if (!fmpz_equal(values + r, sums + r))
        NH_REJECT(checker, "sections",
                  "in dimension %ld, H(%ld) is not the sum of the section's values", dimension, r);
    fmpz_poly_t excess;
    fmpz_poly_init(excess);
    _fmpz_vec_sub(values, values, sums, r);
    for (slong k = r - 1; k >= 0; k--)
        fmpz_poly_set_coeff_fmpz(excess, k, values + k);
    for (slong i = 0; i < dimension && nh_checker_spend(checker, r); i++)
        nh_times_binomial(excess, 1);
    fmpz_poly_add(q, q, excess);
    fmpz_poly_clear(excess);
    _fmpz_vec_clear(values, 2 * r + 2);
}

void nh_check_cohen_macaulay(nh_corners *corners, const nh_generators *generators,
                             const nh_witness *witness)
{
    nh_checker *checker = generators->checker;
    const slong d = witness->section.count, r = witness->degree;
    measured_basis whole, section;
    measure(&whole, corners, generators, &witness->basis, witness->nvars);
    if (d == 0 || whole.measures.dimension != d ||
        generators->polynomials.count != witness->nvars - d)
        NH_REJECT(checker, "sections",
                  "it needs a section for each dimension, and an equation for each codimension");
    fmpz_poly_t q;
    fmpz_poly_init(q);
    for (slong forms = d; forms > 0 && checker->status == NH_OK; forms--) {
        slong low, high;
        nh_sparse_degrees(checker, &witness->section.items[forms - 1], &low, &high);
        if (low != 1 || high != 1)
            NH_REJECT(checker, "sections", "section %ld is not a linear form", forms);
        measure_section(&section, generators, witness, forms);
        if (forms < d)
            step_up(checker, q, d - forms, &section.measures, r);
        else if (section.measures.dimension == 0 && section.measures.regularity <= r + 1)
            fmpz_poly_set(q, section.measures.q);
        else
            NH_REJECT(checker, "sections", "the last section does not end in degree %ld", r);
        check_section(&section, generators, witness, forms,
                      forms < d ? r : section.measures.regularity);
        clear(&section);
    }
    step_up(checker, q, d, &whole.measures, r);
    if (!fmpz_poly_equal(q, whole.measures.q))
        NH_REJECT(checker, "sections", "the corners do not have the series that the sections give");
    nh_check_truncation(&whole.proof, generators,
                        FLINT_MAX(r, nh_corners_top_degree(checker, corners)));
    fmpz_poly_clear(q);
    clear(&whole);
}
