/* The kinds whose witness is a Gröbner basis of forms. */
#include "verifier/basis.h"
#include "verifier/kinds.h"

/* Replaces each polynomial by its initial form, or by its homogenization. */
static void make_forms(nh_checker *checker, nh_sparse_list *polynomials, bool initial)
{
    for (slong i = 0; i < polynomials->count; i++) {
        nh_sparse *f = &polynomials->items[i];
        slong low, high;
        nh_sparse_degrees(checker, f, &low, &high);
        const slong degree = initial ? low : high;
        for (slong term = 0; term < f->length; term++) {
            const slong missing = degree - nh_checker_degree(checker, f->monomials[term]);
            if (missing >= 0)
                nh_sparse_add_like(
                    checker, f, term,
                    nh_checker_with(checker, f->monomials[term], NH_COLUMN_HOMOGENIZER, missing),
                    &checker->one);
        }
        nh_sparse_take(checker, f);
    }
}

static bool has_regular_series(nh_checker *checker, const nh_sparse_list *forms,
                               const fmpz_poly_t numerator)
{
    fmpz_poly_t product;
    fmpz_poly_init(product);
    fmpz_poly_one(product);
    for (slong i = 0; i < forms->count && product->length <= numerator->length &&
                      nh_checker_spend(checker, product->length);
         i++) {
        if (forms->items[i].length == 0)
            fmpz_poly_zero(product);
        else
            nh_times_binomial(product, nh_checker_degree(checker, forms->items[i].monomials[0]));
    }
    const bool equal = fmpz_poly_equal(product, numerator);
    fmpz_poly_clear(product);
    return equal;
}

/* No form of a regular sequence lies above the last corner, so higher terms are not looked at. */
void nh_check_regular_sequence(nh_corners *corners, const nh_generators *generators,
                               const nh_witness *witness)
{
    nh_checker *checker = generators->checker;
    nh_proof p;
    nh_measures measures;
    nh_sparse_list forms = {0};
    nh_proof_init(&p, generators, &witness->basis, true);
    nh_proof_corners(corners, &p);
    nh_measures_init(&measures, checker, corners, witness->nvars);
    nh_generators_terms(&forms, generators, nh_corners_top_degree(checker, corners));
    make_forms(checker, &forms, true);
    if (!has_regular_series(checker, &forms, measures.numerator))
        NH_REJECT(checker, "regular sequence",
                  "the Hilbert series is not that of a regular sequence of the equations' orders");
    nh_check_generation(&p, &forms, WORD_MAX);
    nh_sparse_list_clear(&forms);
    nh_measures_clear(&measures);
    nh_proof_clear(&p);
}

void nh_check_homogenized(nh_corners *corners, const nh_generators *generators,
                          const nh_witness *witness)
{
    nh_proof p;
    nh_sparse_list forms = {0};
    nh_proof_init(&p, generators, &witness->basis, true);
    nh_proof_corners(corners, &p);
    nh_generators_terms(&forms, generators, WORD_MAX);
    make_forms(generators->checker, &forms, false);
    nh_check_generation(&p, &forms, WORD_MAX);
    nh_sparse_list_clear(&forms);
    nh_proof_clear(&p);
}
