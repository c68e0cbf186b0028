#include "verifier/basis.h"

void nh_proof_clear(nh_proof *p)
{
    for (slong k = 0; k < p->basis->count; k++)
        nh_free(p->echelon[k]);
    nh_free(p->echelon);
    nh_divider_clear(&p->divider);
    nh_sparse_free(p->rests, p->basis->count + 1);
    nh_free(p->leads);
}

/* Checks the form of basis element k, and makes its rule. */
static void check_element(nh_proof *p, slong k, bool graded)
{
    nh_checker *checker = p->checker;
    const nh_sparse *g = &p->basis->items[k - 1];
    if (g->length == 0) {
        NH_REJECT(checker, "basis", "element %ld is zero", k);
        return;
    }
    const slong term = nh_sparse_lead_term(checker, g);
    slong low, high;
    p->leads[k] = g->monomials[term];
    const int32_t *lead = nh_checker_row(checker, p->leads[k]);
    nh_sparse_degrees(checker, g, &low, &high);
    if (lead[NH_COLUMN_GENERATOR] > 0 || !fmpz_equal(g->numerators + term, g->denominator))
        NH_REJECT(checker, "basis", "element %ld is not monic", k);
    if (lead[NH_COLUMN_DEGREE] == lead[NH_COLUMN_HOMOGENIZER])
        NH_REJECT(checker, "basis", "element %ld does not vanish at the point", k);
    if (graded && low != high)
        NH_REJECT(checker, "basis", "element %ld is not homogeneous", k);

    nh_sparse_add_signed(checker, 1, p->leads[k], &checker->one);
    nh_sparse_add_signed(checker, -1, 0, g);
    nh_sparse_add_signed(checker, 1, nh_checker_with(checker, 0, NH_COLUMN_TAG, k), &checker->one);
    nh_sparse_take(checker, &p->rests[k]);
}

void nh_proof_init(nh_proof *p, const nh_generators *generators, const nh_sparse_list *basis,
                   bool graded)
{
    nh_checker *checker = generators->checker;
    const slong count = basis->count;
    *p = (nh_proof){.checker = checker,
                    .contents = generators->contents,
                    .basis = basis,
                    .leads = NH_NEW(slong, count + 1),
                    .rests = NH_NEW(nh_sparse, count + 1),
                    .echelon = NH_NEW(ulong *, count)};
    p->divider = (nh_divider){p->leads, p->rests, count + 1, WORD_MAX, NULL, 0};
    p->leads[0] =
        nh_checker_with(checker, 0, NH_COLUMN_GENERATOR, FLINT_MAX(checker->field_degree, 1));
    nh_sparse_add_signed(checker, 1, 0, &checker->power);
    nh_sparse_take(checker, &p->rests[0]);
    for (slong k = 1; k <= count && p->checker->status == NH_OK; k++)
        check_element(p, k, graded);
    for (slong k = 0; k < count && p->checker->status == NH_OK; k++)
        if (!nh_checker_is_minimal(p->checker, p->leads + 1, count, k))
            NH_REJECT(p->checker, "basis", "another lead monomial divides that of element %ld",
                      k + 1);
}

void nh_proof_corners(nh_corners *corners, const nh_proof *p)
{
    for (slong k = 1; k <= p->basis->count; k++)
        nh_corners_push(corners,
                        nh_checker_with(p->checker, p->leads[k], NH_COLUMN_HOMOGENIZER, 0));
    corners->count = nh_checker_minimalize(p->checker, corners->items, corners->count);
}

/* Clears the relation's denominator, and eliminates modulo the prime. */
static void add_relation(nh_proof *p, const nh_sparse *relation)
{
    const slong count = p->basis->count;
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
static bool reduces_to_zero(nh_proof *p, nh_sparse *f)
{
    nh_divide(p->checker, &p->divider, f);
    for (slong i = 0; i < f->length; i++)
        if (nh_checker_row(p->checker, f->monomials[i])[NH_COLUMN_TAG] == 0)
            return false;
    if (p->checker->status == NH_OK && p->rank < p->basis->count)
        add_relation(p, f);
    return true;
}

static void check_equations(nh_proof *p, const nh_sparse_list *equations)
{
    nh_sparse f = {0};
    for (slong i = 0; i < equations->count && p->checker->status == NH_OK; i++) {
        nh_sparse_add_signed(p->checker, 1, 0, &equations->items[i]);
        nh_sparse_take(p->checker, &f);
        if (!reduces_to_zero(p, &f))
            NH_REJECT(p->checker, "equations", "equation %ld does not reduce to zero", i + 1);
    }
    nh_sparse_clear(&f);
}

/* The S-polynomials of element k: one for each minimal generator of (earlier leads) : (its lead).
 */
static void check_pairs(nh_proof *p, slong k)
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
        nh_sparse_add_signed(checker, 1, shifts[j], &p->basis->items[k - 1]);
        nh_sparse_add_signed(checker, -1, nh_checker_colon(checker, p->leads[k], p->leads[j]),
                             &p->basis->items[j - 1]);
        nh_sparse_take(checker, &s);
        if (!reduces_to_zero(p, &s))
            NH_REJECT(checker, "pairs",
                      "the S-polynomial of elements %ld and %ld does not reduce to zero", j, k);
    }
    nh_sparse_clear(&s);
    nh_free(shifts);
}

void nh_check_generation(nh_proof *p, const nh_sparse_list *equations, slong top)
{
    p->divider.top_degree = top;
    check_equations(p, equations);
    for (slong k = 2; k <= p->basis->count && p->checker->status == NH_OK; k++)
        check_pairs(p, k);
    if (p->rank < p->basis->count)
        NH_REJECT(p->checker, "rank",
                  "modulo the prime the relations have rank %ld and not %ld, so the equations are "
                  "not shown to generate the basis",
                  p->rank, p->basis->count);
}

void nh_check_truncation(nh_proof *p, const nh_generators *generators, slong top)
{
    for (slong k = 1; k <= p->basis->count; k++)
        if (nh_checker_degree(p->checker, p->leads[k]) > top)
            NH_REJECT(p->checker, "basis", "element %ld leads above degree %ld", k, top);
    nh_sparse_list terms = {0};
    nh_generators_terms(&terms, generators, top);
    nh_check_generation(p, &terms, top);
    nh_sparse_list_clear(&terms);
}

void nh_proof_reduce(nh_proof *p, nh_sparse *f)
{
    nh_checker *checker = p->checker;
    nh_divide(checker, &p->divider, f);
    for (slong i = 0; i < f->length; i++)
        if (nh_checker_row(checker, f->monomials[i])[NH_COLUMN_TAG] == 0)
            nh_sparse_add_like(checker, f, i, f->monomials[i], &checker->one);
    nh_sparse_take(checker, f);
}
