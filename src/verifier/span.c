#include "verifier/span.h"

bool nh_subspace_has_lead(const nh_subspace *space, slong monomial)
{
    return monomial < space->capacity && space->rows[monomial].length > 0;
}

/* Takes over f. Each row is monic. */
static bool add_row(nh_checker *checker, nh_subspace *space, nh_sparse *f)
{
    fmpz_t scale;
    fmpz_init(scale);
    bool added = false;
    while (f->length > 0 && !added && nh_checker_spend(checker, f->length)) {
        const slong term = nh_sparse_lead_term(checker, f), lead = f->monomials[term];
        added = !nh_subspace_has_lead(space, lead);
        fmpz_abs(scale, f->numerators + term);
        const fmpz_t sign = {fmpz_sgn(f->numerators + term)};
        const nh_sparse integral = {f->length, f->monomials, f->numerators, {1}};
        nh_sparse_add(checker, sign, scale, 0, &integral);
        NH_GROW(space->rows, space->capacity, lead + 1);
        nh_sparse_add_signed(checker, -1, 0, &space->rows[lead]);
        nh_sparse_take(checker, added ? &space->rows[lead] : f);
    }
    fmpz_clear(scale);
    nh_sparse_clear(f);
    return added;
}

bool nh_subspace_add(nh_checker *checker, nh_subspace *space, slong monomial, const nh_sparse *f,
                     slong top)
{
    bool added = true;
    for (slong k = 0; k < FLINT_MAX(checker->field_degree, 1) && added; k++) {
        slong multiplier = nh_checker_with(checker, monomial, NH_COLUMN_GENERATOR, k);
        nh_sparse row = {0};
        nh_sparse_add_product(checker, &(nh_sparse){1, &multiplier, (fmpz[]){1}, {1}}, f, top);
        nh_sparse_take_reduced(checker, &row);
        added = add_row(checker, space, &row);
    }
    return added;
}

void nh_subspace_clear(nh_subspace *space)
{
    nh_sparse_free(space->rows, space->capacity);
}
