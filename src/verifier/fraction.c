/* Fractions whose denominators are kept as products, so that sums need no gcd. */
#include "verifier/expression.h"

void nh_fraction_set_term(nh_reader *reader, nh_fraction *x, slong numerator, slong denominator,
                          slong monomial)
{
    nh_sparse_add(reader->checker, (fmpz[]){numerator}, (fmpz[]){denominator}, monomial,
                  &reader->checker->one);
    nh_sparse_take(reader->checker, &x->numerator);
    memset(x->powers, 0, sizeof x->powers);
}

static void multiply(nh_reader *reader, nh_sparse *f, const nh_sparse *g)
{
    slong low, high;
    nh_sparse_add_product(reader->checker, f, g, reader->top);
    nh_sparse_take_reduced(reader->checker, f);
    nh_sparse_degrees(reader->checker, f, &low, &high);
    nh_reader_expect(reader, high <= NH_CHECKER_MAX_DEGREE);
}

void nh_fraction_mul(nh_reader *reader, nh_fraction *x, const nh_fraction *a)
{
    multiply(reader, &x->numerator, &a->numerator);
    for (slong k = 0; k < reader->divisors.count && reader->checker->status == NH_OK; k++) {
        x->powers[k] += a->powers[k];
        nh_reader_expect(reader, FLINT_ABS(x->powers[k]) <= NH_CHECKER_MAX_DEGREE);
    }
}

void nh_fraction_add_product(nh_reader *reader, nh_fraction *x, int sign, const nh_fraction *a,
                             const nh_fraction *b)
{
    nh_checker *checker = reader->checker;
    nh_fraction term = {0};
    nh_fraction_set_term(reader, &term, sign, 1, 0);
    nh_fraction_mul(reader, &term, a);
    if (b)
        nh_fraction_mul(reader, &term, b);
    if (x->numerator.length == 0)
        memcpy(x->powers, term.powers, sizeof x->powers);
    for (slong k = 0; k < reader->divisors.count; k++) {
        nh_fraction *lower = x->powers[k] < term.powers[k] ? x : &term;
        for (; x->powers[k] != term.powers[k] && nh_checker_spend(checker, 1); lower->powers[k]++)
            multiply(reader, &lower->numerator, &reader->divisors.items[k]);
    }
    if (x->numerator.length > 0)
        nh_sparse_add_signed(checker, 1, 0, &x->numerator);
    nh_sparse_add_signed(checker, 1, 0, &term.numerator);
    nh_sparse_take(checker, &x->numerator);
    nh_sparse_clear(&term.numerator);
}

void nh_fraction_raise(nh_reader *reader, nh_fraction *x, slong exponent)
{
    nh_fraction square = *x;
    *x = (nh_fraction){0};
    nh_fraction_set_term(reader, x, 1, 1, 0);
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2)
            nh_fraction_mul(reader, x, &square);
        if (exponent > 1)
            nh_fraction_mul(reader, &square, &square);
    }
    nh_sparse_clear(&square.numerator);
}

void nh_fraction_invert(nh_reader *reader, nh_fraction *x)
{
    nh_checker *checker = reader->checker;
    nh_sparse difference = {0};
    slong own = 0;
    for (; own < reader->divisors.count; own++) {
        nh_sparse_add_signed(checker, 1, 0, &x->numerator);
        nh_sparse_add_signed(checker, -1, 0, &reader->divisors.items[own]);
        nh_sparse_take(checker, &difference);
        if (difference.length == 0)
            break;
    }
    nh_sparse_clear(&difference);
    if (own == NH_MAX_DIVISORS) {
        NH_MALFORMED(checker, "there are more than %d different divisors", NH_MAX_DIVISORS);
        return;
    }
    nh_sparse_add_signed(checker, 1, 0, &x->numerator);
    nh_sparse_take(checker, own < reader->divisors.count ? &reader->divisors.items[own]
                                                         : nh_sparse_push(&reader->divisors));
    nh_sparse_add_signed(checker, 1, 0, &checker->one);
    nh_sparse_take(checker, &x->numerator);
    for (slong k = 0; k < reader->divisors.count; k++)
        x->powers[k] = (k == own) - x->powers[k];
}
