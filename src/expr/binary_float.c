#include "expr/binary_float.h"

#include <math.h>

#include "expr/constants.h"

/* A computed float loses so many digits to chance once in ten thousand times. */
#define TYPED_MARGIN 4

/* The number 0.DIGITS * 10^exponent. */
typedef struct {
    char *digits; /* for mpfr_free_str(); after any sign, and with no trailing zeros */
    mpfr_exp_t exponent;
} decimal;

static bool reads_back(const decimal *spelled, mpfr_srcptr value)
{
    const bool negative = spelled->digits[0] == '-';
    nh_text text = {0};
    nh_text_printf(&text, "0.%se%ld", spelled->digits + negative, (long)spelled->exponent);
    mpfr_t back;
    mpfr_init2(back, mpfr_get_prec(value));
    (void)mpfr_set_str(back, text.data, 10, MPFR_RNDN);
    const bool same = mpfr_cmpabs(back, value) == 0;
    mpfr_clear(back);
    nh_text_clear(&text);
    return same;
}

/* `value` is not 0. Rounding to the digits that the precision fills keeps any shorter decimal. */
static decimal shortest_decimal(mpfr_srcptr value)
{
    decimal spelled = {0};
    size_t count = (size_t)fmax((double)(mpfr_get_prec(value) - 1) * log10(2), 1);
    for (;; count++) {
        spelled.digits = mpfr_get_str(NULL, &spelled.exponent, 10, count, value, MPFR_RNDN);
        if (reads_back(&spelled, value))
            break;
        mpfr_free_str(spelled.digits);
    }
    for (char *last = strchr(spelled.digits, '\0') - 1; *last == '0'; last--)
        *last = '\0';
    return spelled;
}

static slong digits_filled(slong bits)
{
    return (slong)ceil((double)bits * log10(2));
}

slong nh_expr_rounded_digits(const nh_expr *literal)
{
    if (literal->bits == 0)
        return literal->digits >= NH_ROUNDED_DIGITS ? literal->digits : 0;
    /* Rounding to d digits errs by 5 * 10^-d, which must cover 2^-bits. */
    return (slong)((double)literal->bits * log10(2) + log10(5));
}

static void set_decimal(fmpq_t value, const decimal *spelled, slong digits)
{
    fmpq_t scale;
    fmpq_init(scale);
    fmpq_set_si(scale, 10, 1);
    fmpq_pow_si(scale, scale, spelled->exponent - digits);
    fmpq_set_str(value, spelled->digits, 10);
    fmpq_mul(value, value, scale);
    fmpq_clear(scale);
}

void nh_expr_set_bits(nh_expr *literal, slong bits)
{
    if (fmpq_is_zero(literal->value))
        return;
    mpfr_t value;
    mpfr_init2(value, bits);
    fmpq_get_mpfr(value, literal->value, MPFR_RNDN);
    const decimal spelled = shortest_decimal(value);
    literal->digits = (slong)strlen(spelled.digits) - (spelled.digits[0] == '-');
    /* A last zero cannot be told from a digit that was never typed, so it is not trusted. */
    literal->last_place = spelled.exponent - FLINT_MIN(literal->digits, digits_filled(bits));
    const slong fewest_computed = FLINT_MAX(digits_filled(bits) - TYPED_MARGIN, 2);
    if (literal->digits >= FLINT_MIN(fewest_computed, NH_ROUNDED_DIGITS)) {
        literal->bits = bits;
        arf_t binary;
        arf_init(binary);
        arf_set_mpfr(binary, value);
        arf_get_fmpq(literal->value, binary);
        arf_clear(binary);
    } else {
        literal->last_place = FLINT_MIN(literal->last_place, 0);
        set_decimal(literal->value, &spelled, literal->digits);
    }
    mpfr_free_str(spelled.digits);
    mpfr_clear(value);
}

void nh_write_binary_float(nh_text *text, mpfr_srcptr value)
{
    const long bits = (long)mpfr_get_prec(value);
    if (mpfr_zero_p(value)) {
        nh_text_printf(text, "0.p%ld", bits);
        return;
    }
    const decimal spelled = shortest_decimal(value);
    const int lead = 1 + (spelled.digits[0] == '-');
    nh_text_printf(text, "%.*s.%sp%lde%ld", lead, spelled.digits, spelled.digits + lead, bits,
                   (long)spelled.exponent - 1);
    mpfr_free_str(spelled.digits);
}
