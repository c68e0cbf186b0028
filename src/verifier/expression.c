#include "verifier/expression.h"

#define DIGITS "0123456789"
#define MAX_DEPTH 1000

void nh_reader_expect(nh_reader *reader, bool condition)
{
    if (!condition)
        NH_MALFORMED(reader->checker, "an expression is misspelled or too large before \"%.20s\"",
                     reader->at);
}

bool nh_read_word(nh_reader *reader, const char *word)
{
    const bool found = strncmp(reader->at, word, strlen(word)) == 0;
    reader->at += found ? strlen(word) : 0;
    return found;
}

bool nh_read_whole(nh_reader *reader, const char *word)
{
    const size_t length = strlen(word);
    return strncmp(reader->at, word, length) == 0 && strchr(" *^)", reader->at[length]) &&
           nh_read_word(reader, word);
}

static void read_digits(nh_reader *reader, fmpz_t value)
{
    nh_text digits = {0};
    nh_text_add_bytes(&digits, reader->at, (slong)strspn(reader->at, DIGITS));
    nh_reader_expect(reader, digits.length > 0 && fmpz_set_str(value, digits.data, 10) == 0);
    reader->at += digits.length;
    nh_text_clear(&digits);
}

slong nh_read_count(nh_reader *reader)
{
    fmpz_t value = {0};
    read_digits(reader, value);
    const bool fits = fmpz_sgn(value) > 0 && fmpz_cmp_si(value, NH_CHECKER_MAX_DEGREE) <= 0;
    nh_reader_expect(reader, fits);
    const slong count = fits ? fmpz_get_si(value) : 1;
    fmpz_clear(value);
    return count;
}

nh_call nh_read_call(nh_reader *reader, slong *index)
{
    static const char *const names[] = {"inv(", "exp(", "sin(", "cos(", "atan(", "log(", "sqrt("};
    *index = 2;
    for (nh_call call = NH_CALL_INV; call <= NH_CALL_ROOT; call++)
        if (nh_read_word(reader, names[call]))
            return call;
    if (strncmp(reader->at, "root", 4) != 0 ||
        reader->at[4 + strspn(reader->at + 4, DIGITS)] != '(')
        return NH_CALL_NONE;
    reader->at += 4;
    *index = nh_read_count(reader);
    nh_reader_expect(reader, nh_read_word(reader, "("));
    return NH_CALL_ROOT;
}

static void read_number(nh_reader *reader, nh_fraction *value)
{
    fmpz_t numerator = {0}, denominator = {1};
    read_digits(reader, numerator);
    if (nh_read_word(reader, "/"))
        read_digits(reader, denominator);
    /* 3/2^2 would not be what it seems. */
    nh_reader_expect(reader, !fmpz_is_zero(denominator) && *reader->at != '^');
    if (reader->checker->status == NH_OK)
        nh_sparse_add(reader->checker, numerator, denominator, 0, &reader->checker->one);
    nh_sparse_take(reader->checker, &value->numerator);
    fmpz_clear(numerator);
    fmpz_clear(denominator);
}

/* A variable is its coordinate plus the local one. */
static void read_name(nh_reader *reader, nh_fraction *value)
{
    nh_checker *checker = reader->checker;
    const char *const *names = reader->contents->names;
    const slong end = reader->replace ? NH_COLUMN_VARIABLES : checker->width;
    slong column = 0;
    while (column < end && !(names[column] && nh_read_whole(reader, names[column])))
        column++;
    nh_reader_expect(reader, column < end);
    if (!nh_checker_spend(checker, column))
        return;
    if (column >= NH_COLUMN_VARIABLES)
        nh_sparse_add_signed(checker, 1, 0,
                             &reader->contents->point.items[column - NH_COLUMN_VARIABLES]);
    if (column < NH_COLUMN_VARIABLES || reader->top > 0)
        nh_sparse_add_signed(checker, 1, nh_checker_with(checker, 0, column, 1), &checker->one);
    nh_sparse_take_reduced(checker, &value->numerator);
}

/* Sets `inverse` to that of f's constant term, which the step `field` lets exist unless it is 0. */
static void invert_constant(nh_reader *reader, nh_sparse *inverse, const nh_sparse *f)
{
    nh_checker *checker = reader->checker;
    fmpq_poly_struct p[4];
    for (int i = 0; i < 4; i++)
        fmpq_poly_init(p + i);
    for (slong i = 0; i < f->length; i++)
        if (nh_checker_degree(checker, f->monomials[i]) == 0)
            fmpq_poly_set_coeff_fmpz(p,
                                     nh_checker_row(checker, f->monomials[i])[NH_COLUMN_GENERATOR],
                                     f->numerators + i);
    if (fmpq_poly_is_zero(p))
        NH_REJECT(checker, "analytic", "a divisor vanishes at the point");
    if (checker->status == NH_OK) {
        fmpq_poly_scalar_div_fmpz(p, p, f->denominator);
        fmpq_poly_xgcd(p + 1, p + 2, p + 3, p, reader->contents->modulus);
    }
    for (slong k = 0; k < p[2].length; k++)
        nh_sparse_add(checker, p[2].coeffs + k, p[2].den,
                      nh_checker_with(checker, 0, NH_COLUMN_GENERATOR, k), &checker->one);
    nh_sparse_take(checker, inverse);
    for (int i = 0; i < 4; i++)
        fmpq_poly_clear(p + i);
}

/* About 1 for an inverse, a logarithm or a root, and about 0 for the others. */
static void taylor_series(fmpq_poly_t series, nh_call call, slong index, slong length)
{
    static void (*const of[])(fmpq_poly_t, const fmpq_poly_t, slong) = {
        [NH_CALL_INV] = fmpq_poly_inv_series,   [NH_CALL_EXP] = fmpq_poly_exp_series,
        [NH_CALL_SIN] = fmpq_poly_sin_series,   [NH_CALL_COS] = fmpq_poly_cos_series,
        [NH_CALL_ATAN] = fmpq_poly_atan_series, [NH_CALL_LOG] = fmpq_poly_log_series,
        [NH_CALL_ROOT] = fmpq_poly_log_series};
    fmpq_poly_set_si(series, call == NH_CALL_INV || call >= NH_CALL_LOG);
    fmpq_poly_set_coeff_si(series, 1, 1);
    of[call](series, series, length + 1);
    if (call == NH_CALL_ROOT) {
        fmpq_poly_scalar_div_si(series, series, index);
        fmpq_poly_exp_series(series, series, length + 1);
    }
}

/* Replaces the argument by the function's series, by Horner's rule. */
static void apply(nh_reader *reader, nh_fraction *value, nh_call call, slong index)
{
    nh_checker *checker = reader->checker;
    nh_fraction offset = *value, scale = {0};
    *value = (nh_fraction){0};
    nh_fraction_set_term(reader, &scale, 1, 1, 0);
    if (call == NH_CALL_INV)
        invert_constant(reader, &scale.numerator, &offset.numerator);
    nh_fraction_mul(reader, &offset, &scale);
    if (call == NH_CALL_INV || call >= NH_CALL_LOG)
        nh_fraction_add_product(reader, &offset, -1, &(nh_fraction){.numerator = checker->one},
                                NULL);
    slong order, high;
    nh_sparse_degrees(checker, &offset.numerator, &order, &high);
    if (order == 0)
        NH_REJECT(checker, "analytic", "a function's argument is not %d at the point",
                  call >= NH_CALL_LOG);
    const slong last = reader->top / FLINT_MAX(order, 1);
    fmpq_poly_t series;
    fmpq_poly_init(series);
    /* The k-th coefficient has a denominator like k!, or like index^(2k). */
    if (nh_checker_reserve(checker, 8.0 * (double)last * (double)last))
        taylor_series(series, call, index, last + 1);
    nh_fraction_set_term(reader, value, 0, 1, 0);
    for (slong k = FLINT_MIN(last, series->length - 1); k >= 0 && checker->status == NH_OK; k--) {
        nh_sparse_add_product(checker, &value->numerator, &offset.numerator,
                              reader->top - k * (k > 0 ? order : 0));
        nh_sparse_add(checker, series->coeffs + k, series->den, 0, &checker->one);
        nh_sparse_take_reduced(checker, &value->numerator);
    }
    nh_fraction_mul(reader, value, &scale);
    fmpq_poly_clear(series);
    nh_sparse_clear(&offset.numerator);
    nh_sparse_clear(&scale.numerator);
}

static void read_unreplaced(nh_reader *reader, nh_fraction *value)
{
    slong index = 0;
    const nh_call call = reader->replace ? NH_CALL_NONE : nh_read_call(reader, &index);
    if (call != NH_CALL_NONE || nh_read_word(reader, "(")) {
        nh_read_sum(reader, value);
        nh_reader_expect(reader, nh_read_word(reader, ")"));
        if (call != NH_CALL_NONE)
            apply(reader, value, call, index);
    } else if (strspn(reader->at, DIGITS) > 0) {
        read_number(reader, value);
    } else {
        read_name(reader, value);
    }
}

void nh_read_primary(nh_reader *reader, nh_fraction *value)
{
    nh_fraction_set_term(reader, value, 0, 1, 0);
    nh_reader_expect(reader, reader->depth < MAX_DEPTH);
    reader->depth++;
    if (nh_checker_spend(reader->checker, 1) &&
        !(reader->replace && reader->replace(reader, value)))
        read_unreplaced(reader, value);
    reader->depth--;
}

void nh_read_sum(nh_reader *reader, nh_fraction *value)
{
    nh_fraction *product = NH_NEW(nh_fraction, 2), *factor = product + 1;
    nh_fraction_set_term(reader, value, 0, 1, 0);
    int sign = nh_read_word(reader, "-") ? -1 : 1;
    while (sign != 0 && reader->checker->status == NH_OK) {
        nh_fraction_set_term(reader, product, 1, 1, 0);
        do {
            nh_read_primary(reader, factor);
            if (nh_read_word(reader, "^"))
                nh_fraction_raise(reader, factor, nh_read_count(reader));
            nh_fraction_mul(reader, product, factor);
        } while (nh_read_word(reader, "*"));
        nh_fraction_add_product(reader, value, sign, product, NULL);
        sign = nh_read_word(reader, " + ") ? 1 : nh_read_word(reader, " - ") ? -1 : 0;
    }
    nh_sparse_clear(&product->numerator);
    nh_sparse_clear(&factor->numerator);
    nh_free(product);
}
