#include "verifier/sparse.h"

#define MAX_NUMBER_LIMBS (1 << 20)

/* Pays for one operation on a number. */
static bool afford(nh_checker *checker, const fmpz_t number)
{
    const slong limbs = (slong)fmpz_size(number);
    if (limbs > MAX_NUMBER_LIMBS)
        nh_checker_fail(checker, NH_ELIMIT, NULL, "the verification meets too long a number");
    return nh_checker_spend(checker, 1 + limbs);
}

/* Makes the sum's denominator a multiple of `needed`. */
static void widen_denominator(nh_checker *checker, const fmpz_t needed)
{
    nh_sparse *sum = &checker->sum;
    if (fmpz_divisible(sum->denominator, needed))
        return;
    fmpz_t factor;
    fmpz_init(factor);
    fmpz_gcd(factor, sum->denominator, needed);
    fmpz_divexact(factor, needed, factor);
    fmpz_mul(sum->denominator, sum->denominator, factor);
    for (slong i = 0; i < sum->length && afford(checker, sum->denominator); i++)
        fmpz_mul(sum->numerators + i, sum->numerators + i, factor);
    fmpz_clear(factor);
}

static void add_up_to(nh_checker *checker, const fmpz_t numerator, const fmpz_t denominator,
                      slong monomial, const nh_sparse *f, slong top)
{
    nh_sparse *sum = &checker->sum;
    if (!afford(checker, sum->denominator) || f->length == 0)
        return;
    fmpz_t scale;
    fmpz_init(scale);
    fmpz_mul(scale, denominator, f->denominator);
    widen_denominator(checker, scale);
    fmpz_divexact(scale, sum->denominator, scale);
    fmpz_mul(scale, scale, numerator);
    const slong room = top - nh_checker_degree(checker, monomial);
    for (slong i = 0; i < f->length; i++) {
        if (nh_checker_degree(checker, f->monomials[i]) > room)
            continue;
        const slong product = nh_checker_product(checker, monomial, f->monomials[i]);
        if (checker->position[product] == 0) {
            sum->monomials[sum->length] = product;
            checker->position[product] = ++sum->length;
        }
        fmpz *total = sum->numerators + checker->position[product] - 1;
        fmpz_addmul(total, scale, f->numerators + i);
        if (!afford(checker, total))
            break;
    }
    fmpz_clear(scale);
}

void nh_sparse_add(nh_checker *checker, const fmpz_t numerator, const fmpz_t denominator,
                   slong monomial, const nh_sparse *f)
{
    add_up_to(checker, numerator, denominator, monomial, f, WORD_MAX);
}

void nh_sparse_add_product(nh_checker *checker, const nh_sparse *g, const nh_sparse *h, slong top)
{
    const nh_sparse *shorter = g->length < h->length ? g : h, *longer = shorter == g ? h : g;
    for (slong i = 0; i < shorter->length && nh_checker_spend(checker, 1); i++)
        add_up_to(checker, shorter->numerators + i, shorter->denominator, shorter->monomials[i],
                  longer, top);
}

void nh_sparse_add_signed(nh_checker *checker, int sign, slong monomial, const nh_sparse *f)
{
    const fmpz_t numerator = {sign};
    nh_sparse_add(checker, numerator, checker->one.denominator, monomial, f);
}

void nh_sparse_add_like(nh_checker *checker, const nh_sparse *f, slong term, slong monomial,
                        const nh_sparse *g)
{
    nh_sparse_add(checker, f->numerators + term, f->denominator, monomial, g);
}

void nh_sparse_take(nh_checker *checker, nh_sparse *f)
{
    nh_sparse *sum = &checker->sum;
    fmpz_t content;
    fmpz_init_set(content, sum->denominator);
    slong length = 0;
    for (slong i = 0; i < sum->length; i++) {
        length += !fmpz_is_zero(sum->numerators + i);
        if (!fmpz_is_one(content) && afford(checker, sum->denominator))
            fmpz_gcd(content, content, sum->numerators + i);
    }

    nh_sparse_clear(f);
    f->monomials = NH_NEW(slong, length);
    f->numerators = NH_NEW(fmpz, length);
    fmpz_divexact(f->denominator, sum->denominator, content);
    for (slong i = 0; i < sum->length; i++) {
        if (!fmpz_is_zero(sum->numerators + i) && afford(checker, content)) {
            f->monomials[f->length] = sum->monomials[i];
            fmpz_divexact(f->numerators + f->length++, sum->numerators + i, content);
        }
        fmpz_zero(sum->numerators + i);
        checker->position[sum->monomials[i]] = 0;
    }
    sum->length = 0;
    fmpz_one(sum->denominator);
    fmpz_clear(content);
}

static bool is_reduced(const nh_checker *checker, const nh_sparse *f)
{
    for (slong i = 0; i < f->length && checker->field_degree > 0; i++)
        if (nh_checker_row(checker, f->monomials[i])[NH_COLUMN_GENERATOR] >= checker->field_degree)
            return false;
    return true;
}

void nh_sparse_take_reduced(nh_checker *checker, nh_sparse *f)
{
    nh_sparse_take(checker, f);
    while (!is_reduced(checker, f) && nh_checker_spend(checker, 1)) {
        for (slong i = 0; i < f->length; i++) {
            const slong m = f->monomials[i];
            const slong excess =
                nh_checker_row(checker, m)[NH_COLUMN_GENERATOR] - checker->field_degree;
            if (excess < 0)
                nh_sparse_add_like(checker, f, i, m, &checker->one);
            else
                nh_sparse_add_like(checker, f, i,
                                   nh_checker_with(checker, m, NH_COLUMN_GENERATOR, excess),
                                   &checker->power);
        }
        nh_sparse_take(checker, f);
    }
}

slong nh_sparse_lead_term(const nh_checker *checker, const nh_sparse *f)
{
    slong term = 0;
    for (slong i = 1; i < f->length; i++)
        if (nh_checker_leads(checker, f->monomials[i], f->monomials[term]))
            term = i;
    return term;
}

slong nh_sparse_lead(nh_checker *checker, const nh_sparse *f)
{
    const slong lead = f->length > 0 ? f->monomials[nh_sparse_lead_term(checker, f)] : 0;
    return nh_checker_with(checker, lead, NH_COLUMN_GENERATOR, 0);
}

void nh_sparse_clear(nh_sparse *f)
{
    for (slong i = 0; i < f->length; i++)
        fmpz_clear(f->numerators + i);
    nh_free(f->numerators);
    nh_free(f->monomials);
    fmpz_clear(f->denominator);
    *f = (nh_sparse){0};
}

void nh_sparse_free(nh_sparse *polynomials, slong count)
{
    for (slong i = 0; i < count; i++)
        nh_sparse_clear(&polynomials[i]);
    nh_free(polynomials);
}

void nh_sparse_degrees(const nh_checker *checker, const nh_sparse *f, slong *low, slong *high)
{
    *low = WORD_MAX;
    *high = 0;
    for (slong i = 0; i < f->length; i++) {
        *low = FLINT_MIN(*low, nh_checker_degree(checker, f->monomials[i]));
        *high = FLINT_MAX(*high, nh_checker_degree(checker, f->monomials[i]));
    }
}

nh_sparse *nh_sparse_push(nh_sparse_list *list)
{
    NH_GROW(list->items, list->capacity, list->count + 1);
    return &list->items[list->count++];
}

void nh_sparse_push_copy(nh_checker *checker, nh_sparse_list *list, const nh_sparse *f)
{
    nh_sparse_add_signed(checker, 1, 0, f);
    if (f->length > 0)
        nh_sparse_take(checker, nh_sparse_push(list));
}

void nh_sparse_list_clear(nh_sparse_list *list)
{
    nh_sparse_free(list->items, list->count);
    *list = (nh_sparse_list){0};
}
