#include "verifier/divide.h"

/* Monomials that wait for their remainders. Chains of them are too long for recursion. */
typedef struct {
    slong *monomials;
    slong count, capacity;
} agenda;

void nh_divider_clear(nh_divider *divider)
{
    nh_sparse_free(divider->remainders, divider->capacity);
}

static bool is_known(const nh_divider *divider, slong monomial)
{
    return monomial < divider->capacity && !fmpz_is_zero(divider->remainders[monomial].denominator);
}

static bool is_dropped(const nh_checker *checker, const nh_divider *divider, slong a, slong b)
{
    const int32_t *left = nh_checker_row(checker, a), *right = nh_checker_row(checker, b);
    const slong degree = left[NH_COLUMN_DEGREE] + right[NH_COLUMN_DEGREE];
    return degree > (left[NH_COLUMN_TAG] || right[NH_COLUMN_TAG] ? 0 : divider->top_degree);
}

/* Adds the remainder of shift * f to the sum, or else lists the monomials to be done before. */
static bool add_remainder(nh_checker *checker, const nh_divider *divider, slong shift,
                          const nh_sparse *f, agenda *waiting)
{
    const slong before = waiting->count;
    slong *products = NH_NEW(slong, f->length);
    for (slong i = 0; i < f->length && nh_checker_spend(checker, 1); i++) {
        const bool dropped = is_dropped(checker, divider, shift, f->monomials[i]);
        products[i] = dropped ? -1 : nh_checker_product(checker, shift, f->monomials[i]);
        if (!dropped && !is_known(divider, products[i])) {
            NH_GROW(waiting->monomials, waiting->capacity, waiting->count + 1);
            waiting->monomials[waiting->count++] = products[i];
        }
    }
    const bool ready = waiting->count == before;
    for (slong i = 0; ready && i < f->length && checker->status == NH_OK; i++)
        if (products[i] >= 0)
            nh_sparse_add_like(checker, f, i, 0, &divider->remainders[products[i]]);
    nh_free(products);
    return ready;
}

static void try_monomial(nh_checker *checker, nh_divider *divider, slong monomial, agenda *waiting)
{
    slong rule = 0;
    while (rule < divider->count && !nh_checker_divides(checker, divider->leads[rule], monomial))
        rule++;
    nh_checker_spend(checker, rule);
    if (rule == divider->count) {
        nh_sparse_add_signed(checker, 1, monomial, &checker->one);
    } else {
        const slong shift = nh_checker_colon(checker, monomial, divider->leads[rule]);
        if (!add_remainder(checker, divider, shift, &divider->rests[rule], waiting))
            return;
    }
    NH_GROW(divider->remainders, divider->capacity, checker->capacity);
    nh_sparse_take(checker, &divider->remainders[monomial]);
}

void nh_divide(nh_checker *checker, nh_divider *divider, nh_sparse *f)
{
    agenda waiting = {0};
    while (!add_remainder(checker, divider, 0, f, &waiting) && checker->status == NH_OK) {
        while (waiting.count > 0 && nh_checker_spend(checker, 1)) {
            const slong monomial = waiting.monomials[waiting.count - 1];
            if (is_known(divider, monomial))
                waiting.count--;
            else
                try_monomial(checker, divider, monomial, &waiting);
        }
    }
    nh_sparse_take(checker, f);
    nh_free(waiting.monomials);
}
