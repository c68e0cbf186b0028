/* The steps of a verification, in the order of doc/certificates.md. */
#include "verifier/basis.h"

/* Replaces one variable x of f by x + coordinate, by Horner's rule. */
static void shift_variable(nh_checker *checker, nh_divider *field, nh_sparse *f, slong column,
                           const nh_sparse *coordinate)
{
    slong degree = 0;
    for (slong i = 0; i < f->length; i++)
        degree = FLINT_MAX(degree, nh_checker_row(checker, f->monomials[i])[column]);
    if (!nh_checker_spend(checker, 1 + f->length) || degree == 0 || coordinate->length == 0)
        return;
    nh_sparse moved = {0};
    for (slong k = degree; k >= 0 && nh_checker_spend(checker, f->length); k--) {
        nh_sparse_add_signed(checker, 1, nh_checker_with(checker, 0, column, 1), &moved);
        for (slong i = 0; i < coordinate->length; i++)
            nh_sparse_add_like(checker, coordinate, i, coordinate->monomials[i], &moved);
        for (slong i = 0; i < f->length; i++)
            if (nh_checker_row(checker, f->monomials[i])[column] == k)
                nh_sparse_add_like(checker, f, i,
                                   nh_checker_with(checker, f->monomials[i], column, 0),
                                   &checker->one);
        nh_sparse_take(checker, &moved);
        nh_divide(checker, field, &moved);
    }
    nh_sparse_clear(f);
    *f = moved;
}

/* Moves the point to the origin, where each equation must vanish. */
static void check_point(nh_proof *p)
{
    nh_checker *checker = p->checker;
    const nh_contents *contents = p->contents;
    nh_divider field = {p->leads, p->rests, 1, WORD_MAX, NULL, 0};
    for (slong i = 0; i < contents->equations.count && checker->status == NH_OK; i++) {
        nh_sparse *f = &contents->equations.items[i];
        nh_divide(checker, &field, f);
        for (slong j = 0; j < contents->point.count && checker->status == NH_OK; j++)
            shift_variable(checker, &field, f, NH_COLUMN_VARIABLES + j, &contents->point.items[j]);
        slong low, high;
        nh_sparse_degrees(checker, f, &low, &high);
        if (low == 0)
            NH_REJECT(checker, "point", "equation %ld does not vanish at the point", i + 1);
    }
    nh_divider_clear(&field);
}

/* The claimed corners are the minimal lead monomials, once the homogenizer is 1. */
static void check_corners(nh_proof *p, fmpz_poly_t numerator)
{
    nh_checker *checker = p->checker;
    const nh_sparse_list *claimed = &p->contents->corners;
    slong count = p->basis->count;
    slong *corners = NH_NEW(slong, count);
    for (slong k = 0; k < count; k++)
        corners[k] = nh_checker_with(checker, p->leads[k + 1], NH_COLUMN_HOMOGENIZER, 0);
    count = nh_checker_minimalize(checker, corners, count);
    bool same = claimed->count == count;
    for (slong k = 0; same && k < count && nh_checker_spend(checker, count); k++) {
        same = false;
        for (const nh_sparse *c = claimed->items; c < claimed->items + count; c++)
            same |= c->length == 1 && c->monomials[0] == corners[k] &&
                    fmpz_equal(c->numerators, c->denominator);
    }
    if (!same)
        NH_REJECT(checker, "corners", "they are not the minimal lead monomials of the basis");
    nh_checker_series(checker, numerator, corners, count);
    nh_free(corners);
}

/* Replaces each moved equation by its initial form, or by its homogenization. */
static void make_forms(nh_proof *p)
{
    nh_checker *checker = p->checker;
    for (slong i = 0; i < p->contents->equations.count; i++) {
        nh_sparse *f = &p->contents->equations.items[i];
        slong low, high;
        nh_sparse_degrees(checker, f, &low, &high);
        const slong degree = p->contents->kind == NH_WITNESS_REGULAR ? low : high;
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

static void check_regular_sequence(nh_proof *p, const fmpz_poly_t numerator)
{
    fmpz_poly_t product;
    fmpz_poly_init(product);
    fmpz_poly_one(product);
    for (slong i = 0; i < p->contents->equations.count && product->length <= numerator->length &&
                      nh_checker_spend(p->checker, product->length);
         i++) {
        const nh_sparse *form = &p->contents->equations.items[i];
        if (form->length > 0)
            nh_times_binomial(product, nh_checker_degree(p->checker, form->monomials[0]));
    }
    if (!fmpz_poly_equal(product, numerator))
        NH_REJECT(p->checker, "regular sequence",
                  "the Hilbert series is not that of a regular sequence of the equations' orders");
    fmpz_poly_clear(product);
}

/* The equations and the section cut out an isolated point of the curve's multiplicity. */
static void check_section(nh_checker *checker, const nh_contents *contents,
                          const fmpz_t multiplicity)
{
    nh_proof p;
    fmpz_poly_t q;
    fmpz_t length;
    nh_proof_init(&p, checker, contents, &contents->section_basis);
    fmpz_poly_init(q);
    fmpz_init(length);
    nh_check_basis(&p);
    nh_checker_series(checker, q, p.leads + 1, p.basis->count);
    if (nh_checker_lowest_terms(checker, q, length) != 0 || !fmpz_equal(length, multiplicity))
        NH_REJECT(checker, "curve", "the section's length is not the multiplicity");
    p.divider.top_degree = q->length;
    nh_check_equations(&p, &contents->equations);
    nh_check_equations(&p, &contents->section);
    nh_check_generation(&p);
    fmpz_clear(length);
    fmpz_poly_clear(q);
    nh_proof_clear(&p);
}

static void check_curve(nh_proof *p, slong dimension, const fmpz_t multiplicity)
{
    slong nonzero = 0;
    for (slong i = 0; i < p->contents->equations.count; i++)
        nonzero += p->contents->equations.items[i].length > 0;
    if (dimension != 1 || nonzero != p->contents->point.count - 1)
        NH_REJECT(p->checker, "curve",
                  "it needs dimension 1, and one equation fewer than variables");
    check_section(p->checker, p->contents, multiplicity);
}

/* The claim, and what each kind of witness needs of it. */
static void check_claim(nh_proof *p)
{
    nh_checker *checker = p->checker;
    const nh_witness_kind kind = p->contents->kind;
    fmpz_poly_t numerator, q;
    fmpz_t multiplicity;
    fmpz_poly_init(numerator);
    fmpz_poly_init(q);
    fmpz_init(multiplicity);
    check_corners(p, numerator);
    fmpz_poly_set(q, numerator);
    const slong dimension = nh_checker_lowest_terms(checker, q, multiplicity);
    nh_check_invariants(checker, p->contents->claim, q, dimension, multiplicity);

    if (nh_witness_is_graded(kind)) {
        make_forms(p);
    } else {
        p->divider.top_degree = q->length - dimension;
        for (slong k = 1; k <= p->basis->count; k++)
            p->divider.top_degree =
                FLINT_MAX(p->divider.top_degree, nh_checker_degree(checker, p->leads[k]));
    }
    if (kind == NH_WITNESS_ISOLATED && dimension != 0)
        NH_REJECT(checker, "isolated", "the corners do not have dimension 0");
    if (kind == NH_WITNESS_CURVE)
        check_curve(p, dimension, multiplicity);
    if (kind == NH_WITNESS_REGULAR)
        check_regular_sequence(p, numerator);
    fmpz_poly_clear(numerator);
    fmpz_poly_clear(q);
    fmpz_clear(multiplicity);
}

static void check_proof(nh_checker *checker, const nh_contents *contents)
{
    nh_proof p;
    nh_check_numbers(checker, contents);
    nh_proof_init(&p, checker, contents, &contents->basis);
    check_point(&p);
    nh_check_basis(&p);
    check_claim(&p);
    nh_check_equations(&p, &contents->equations);
    nh_check_generation(&p);
    nh_proof_clear(&p);
}

nh_status nh_verify(const char **failed_step, nh_env *env, const nh_json *certificate)
{
    nh_checker checker = {.env = env};
    nh_contents contents;
    nh_contents_read(&contents, &checker, certificate);
    if (checker.status == NH_OK)
        check_proof(&checker, &contents);
    nh_contents_clear(&contents);
    nh_checker_clear(&checker);
    *failed_step = checker.failed_step;
    return checker.status;
}
