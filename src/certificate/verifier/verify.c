/* The steps of a verification, in the order of doc/certificates.md. */
#include "certificate/verifier/contents.h"
#include "certificate/verifier/divide.h"

#define REJECT(checker, step, ...) nh_checker_fail(checker, NH_EINPUT, step, __VA_ARGS__)

typedef struct {
    nh_checker *checker;
    nh_contents *contents;
    /* Rule 0 reduces by the minimal polynomial. Rule k, for the basis element g_k, replaces its
     * lead monomial by (that monomial - g_k) + e_k. */
    slong *leads;
    nh_sparse *rests;
    nh_divider divider;
    /* The relations among the e_k so far, modulo the prime: echelon[k] is NULL or starts at k. */
    ulong **echelon;
    slong rank;
} proof;

static void set_field_rule(proof *p)
{
    nh_checker *checker = p->checker;
    const fmpq_poly_struct *modulus = p->contents->modulus;
    const slong degree = fmpq_poly_degree(modulus);
    const nh_sparse minus_one = {1, (slong[]){0}, (fmpz[]){-1}, {1}};
    p->leads[0] = nh_checker_with(checker, 0, NH_COLUMN_GENERATOR, degree);
    for (slong k = 0; k < degree; k++)
        nh_sparse_add(checker, fmpq_poly_numref(modulus) + k, fmpq_poly_denref(modulus),
                      nh_checker_with(checker, 0, NH_COLUMN_GENERATOR, k), &minus_one);
    nh_sparse_take(checker, &p->rests[0]);
}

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

/* The lowest and the highest degree of a term. */
static void degree_range(const nh_checker *checker, const nh_sparse *f, slong *low, slong *high)
{
    *low = WORD_MAX;
    *high = 0;
    for (slong i = 0; i < f->length; i++) {
        *low = FLINT_MIN(*low, nh_checker_degree(checker, f->monomials[i]));
        *high = FLINT_MAX(*high, nh_checker_degree(checker, f->monomials[i]));
    }
}

/* Moves the point to the origin, where each equation must vanish. */
static void check_point(proof *p)
{
    nh_checker *checker = p->checker;
    nh_contents *contents = p->contents;
    nh_divider field = {p->leads, p->rests, 1, WORD_MAX, NULL, 0};
    for (slong i = 0; i < contents->equations.count && checker->status == NH_OK; i++) {
        nh_sparse *f = &contents->equations.items[i];
        nh_divide(checker, &field, f);
        for (slong j = 0; j < contents->point.count && checker->status == NH_OK; j++)
            shift_variable(checker, &field, f, NH_COLUMN_VARIABLES + j, &contents->point.items[j]);
        slong low, high;
        degree_range(checker, f, &low, &high);
        if (low == 0)
            REJECT(checker, "point", "equation %ld does not vanish at the point", i + 1);
    }
    nh_divider_clear(&field);
}

/* The monomial order, with the generator's power as the last resort. */
static bool leads(const proof *p, slong first, slong second)
{
    const int32_t *a = nh_checker_row(p->checker, first), *b = nh_checker_row(p->checker, second);
    const bool lexicographic = p->contents->lexicographic;
    if (a[NH_COLUMN_DEGREE] != b[NH_COLUMN_DEGREE])
        return a[NH_COLUMN_DEGREE] < b[NH_COLUMN_DEGREE];
    if (a[NH_COLUMN_HOMOGENIZER] != b[NH_COLUMN_HOMOGENIZER])
        return a[NH_COLUMN_HOMOGENIZER] > b[NH_COLUMN_HOMOGENIZER];
    for (slong i = 0; i < p->contents->point.count; i++) {
        const slong column = lexicographic ? NH_COLUMN_VARIABLES + i : p->checker->width - 1 - i;
        if (a[column] != b[column])
            return (a[column] > b[column]) == lexicographic;
    }
    return a[NH_COLUMN_GENERATOR] > b[NH_COLUMN_GENERATOR];
}

/* Checks the form of basis element k, and makes its rule. */
static void check_element(proof *p, slong k)
{
    nh_checker *checker = p->checker;
    const nh_sparse *g = &p->contents->basis.items[k - 1];
    if (g->length == 0) {
        REJECT(checker, "basis", "element %ld is zero", k);
        return;
    }
    slong term = 0, low, high;
    for (slong i = 1; i < g->length; i++)
        if (leads(p, g->monomials[i], g->monomials[term]))
            term = i;
    p->leads[k] = g->monomials[term];
    const int32_t *lead = nh_checker_row(checker, p->leads[k]);
    degree_range(checker, g, &low, &high);
    if (lead[NH_COLUMN_GENERATOR] > 0 || !fmpz_equal(g->numerators + term, g->denominator))
        REJECT(checker, "basis", "element %ld is not monic", k);
    if (lead[NH_COLUMN_DEGREE] == lead[NH_COLUMN_HOMOGENIZER])
        REJECT(checker, "basis", "element %ld does not vanish at the point", k);
    if (p->contents->kind != NH_WITNESS_ISOLATED && low != high)
        REJECT(checker, "basis", "element %ld is not homogeneous", k);

    nh_sparse_add_signed(checker, 1, p->leads[k], &checker->one);
    nh_sparse_add_signed(checker, -1, 0, g);
    nh_sparse_add_signed(checker, 1, nh_checker_with(checker, 0, NH_COLUMN_TAG, k), &checker->one);
    nh_sparse_take(checker, &p->rests[k]);
}

static void check_basis(proof *p)
{
    const slong count = p->contents->basis.count;
    for (slong k = 1; k <= count && p->checker->status == NH_OK; k++)
        check_element(p, k);
    for (slong k = 0; k < count && p->checker->status == NH_OK; k++)
        if (!nh_checker_is_minimal(p->checker, p->leads + 1, count, k))
            REJECT(p->checker, "basis", "another lead monomial divides that of element %ld", k + 1);
}

/* The claimed corners are the minimal lead monomials, once the homogenizer is 1. */
static void check_corners(proof *p, fmpz_poly_t numerator)
{
    nh_checker *checker = p->checker;
    const nh_sparse_list *claimed = &p->contents->corners;
    slong count = p->contents->basis.count;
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
        REJECT(checker, "corners", "they are not the minimal lead monomials of the basis");
    nh_checker_series(checker, numerator, corners, count);
    nh_free(corners);
}

/* Replaces each moved equation by its initial form, or by its homogenization. */
static void make_forms(proof *p)
{
    nh_checker *checker = p->checker;
    for (slong i = 0; i < p->contents->equations.count; i++) {
        nh_sparse *f = &p->contents->equations.items[i];
        slong low, high;
        degree_range(checker, f, &low, &high);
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

static void check_regular_sequence(proof *p, const fmpz_poly_t numerator)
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
        REJECT(p->checker, "regular sequence",
               "the Hilbert series is not that of a regular sequence of the equations' orders");
    fmpz_poly_clear(product);
}

/* Clears the relation's denominator, and eliminates modulo the prime. */
static void add_relation(proof *p, const nh_sparse *relation)
{
    const slong count = p->contents->basis.count;
    nmod_t mod;
    nmod_init(&mod, p->contents->prime);
    ulong *row = NH_NEW(ulong, count);
    for (slong i = 0; i < relation->length; i++) {
        const int32_t *exponents = nh_checker_row(p->checker, relation->monomials[i]);
        const ulong power =
            nmod_pow_ui(p->contents->residue, (ulong)exponents[NH_COLUMN_GENERATOR], mod);
        ulong *entry = &row[exponents[NH_COLUMN_TAG] - 1];
        *entry = nmod_add(*entry,
                          nmod_mul(fmpz_fdiv_ui(relation->numerators + i, mod.n), power, mod), mod);
    }
    for (slong k = 0; k < count; k++) {
        if (row[k] == 0 || !nh_checker_spend(p->checker, count))
            continue;
        if (!p->echelon[k]) {
            _nmod_vec_scalar_mul_nmod(row, row, count, nmod_inv(row[k], mod), mod);
            p->echelon[k] = row;
            p->rank++;
            return;
        }
        _nmod_vec_scalar_addmul_nmod(row, p->echelon[k], count, nmod_neg(row[k], mod), mod);
    }
    nh_free(row);
}

/* Whether f leaves no remainder but a combination of the e_k, which is then kept as a relation. */
static bool reduces_to_zero(proof *p, nh_sparse *f)
{
    nh_divide(p->checker, &p->divider, f);
    for (slong i = 0; i < f->length; i++)
        if (nh_checker_row(p->checker, f->monomials[i])[NH_COLUMN_TAG] == 0)
            return false;
    if (p->checker->status == NH_OK && p->rank < p->contents->basis.count)
        add_relation(p, f);
    return true;
}

static void check_equations(proof *p)
{
    for (slong i = 0; i < p->contents->equations.count && p->checker->status == NH_OK; i++)
        if (!reduces_to_zero(p, &p->contents->equations.items[i]))
            REJECT(p->checker, "equations", "equation %ld does not reduce to zero", i + 1);
}

/* The S-polynomials of element k: one for each minimal generator of (earlier leads) : (its lead).
 */
static void check_pairs(proof *p, slong k)
{
    nh_checker *checker = p->checker;
    slong *shifts = NH_NEW(slong, k);
    nh_sparse s = {0};
    for (slong j = 1; j < k; j++)
        shifts[j] = nh_checker_colon(checker, p->leads[j], p->leads[k]);
    for (slong j = 1; j < k && nh_checker_spend(checker, 1); j++) {
        const bool coprime = shifts[j] == p->leads[j];
        const slong degree =
            nh_checker_degree(checker, shifts[j]) + nh_checker_degree(checker, p->leads[k]);
        if (coprime || degree > p->divider.top_degree ||
            !nh_checker_is_minimal(checker, shifts + 1, k - 1, j - 1))
            continue;
        nh_sparse_add_signed(checker, 1, shifts[j], &p->contents->basis.items[k - 1]);
        nh_sparse_add_signed(checker, -1, nh_checker_colon(checker, p->leads[k], p->leads[j]),
                             &p->contents->basis.items[j - 1]);
        nh_sparse_take(checker, &s);
        if (!reduces_to_zero(p, &s))
            REJECT(checker, "pairs",
                   "the S-polynomial of elements %ld and %ld does not reduce to zero", j, k);
    }
    nh_sparse_clear(&s);
    nh_free(shifts);
}

/* The claim, and what each kind of witness needs of it. */
static void check_claim(proof *p)
{
    nh_checker *checker = p->checker;
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    check_corners(p, numerator);
    const slong vanishes_from = nh_check_invariants(checker, p->contents->claim, numerator);
    if (p->contents->kind != NH_WITNESS_ISOLATED)
        make_forms(p);
    else if (vanishes_from < 0)
        REJECT(checker, "isolated", "the corners do not have dimension 0");
    else
        p->divider.top_degree = vanishes_from;
    if (p->contents->kind == NH_WITNESS_REGULAR)
        check_regular_sequence(p, numerator);
    fmpz_poly_clear(numerator);
}

static void check_proof(nh_checker *checker, nh_contents *contents)
{
    const slong count = contents->basis.count;
    proof p = {.checker = checker,
               .contents = contents,
               .leads = NH_NEW(slong, count + 1),
               .rests = NH_NEW(nh_sparse, count + 1),
               .echelon = NH_NEW(ulong *, count)};
    p.divider = (nh_divider){p.leads, p.rests, count + 1, WORD_MAX, NULL, 0};

    nh_check_numbers(checker, contents);
    set_field_rule(&p);
    check_point(&p);
    check_basis(&p);
    check_claim(&p);
    check_equations(&p);
    for (slong k = 2; k <= count && checker->status == NH_OK; k++)
        check_pairs(&p, k);
    if (p.rank < count)
        REJECT(checker, "rank",
               "modulo the prime the relations have rank %ld and not %ld, so the equations are not "
               "shown to generate the basis",
               p.rank, count);

    for (slong k = 0; k < count; k++)
        nh_free(p.echelon[k]);
    nh_free(p.echelon);
    nh_divider_clear(&p.divider);
    nh_sparse_free(p.rests, count + 1);
    nh_free(p.leads);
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
