/* Numbers, in the spellings of every system that we read. */
#include <math.h>

#include "expr/binary_float.h"
#include "read/parse/parse.h"

typedef struct {
    nh_text digits; /* with the point left out */
    slong fraction_digits;
    slong bits; /* Macaulay2's mark; 0 without one */
    bool decimal;
    double precision, accuracy; /* Mathematica's marks, in digits; 0 without one */
} spelling;

static slong take_digits(nh_parser *parser, nh_text *digits)
{
    char run[64];
    slong total = 0, count;
    do {
        for (count = 0; count < (slong)sizeof run && nh_is_digit(nh_peek(parser, count)); count++)
            run[count] = (char)nh_peek(parser, count);
        nh_text_add_bytes(digits, run, count);
        nh_advance(parser, count);
        total += count;
        /* Mathematica and Maple break long numbers with a backslash. */
        if (count > 0 && nh_accept(parser, "\\ \n "))
            count = sizeof run;
    } while (count == sizeof run && digits->length <= NH_MAX_LITERAL_DIGITS);
    return total;
}

static double take_mark(nh_parser *parser)
{
    slong whole = 0;
    if (nh_peek(parser, 0) == '-' && nh_peek(parser, -2) == '`' && nh_is_digit(nh_peek(parser, 1)))
        nh_advance(parser, 1);
    if (nh_scan_count(parser, &whole) && nh_accept(parser, "."))
        while (nh_is_digit(nh_peek(parser, 0)))
            nh_advance(parser, 1);
    return (double)whole;
}

/* What follows the digits to say how good they are: 1.5`20, 0``2, .15p53 and 0.319?. */
static void take_precision(nh_parser *parser, spelling *number)
{
    const bool m2 = parser->syntax == NH_M2 || parser->constant;
    if (nh_accept(parser, "``")) {
        number->accuracy = take_mark(parser);
    } else if (nh_accept(parser, "`")) {
        number->precision = take_mark(parser);
    } else if (nh_peek(parser, 0) == 'p' && nh_is_digit(nh_peek(parser, 1)) &&
               (m2 || (number->decimal && nh_in(parser, NH_GENERAL)))) {
        nh_advance(parser, 1);
        const nh_place place = nh_here(parser);
        if (!nh_scan_count(parser, &number->bits) || number->bits < 2 ||
            number->bits > NH_MAX_FLOAT_BITS)
            nh_refuse(parser, place, "a precision must be from 2 to %d bits", NH_MAX_FLOAT_BITS);
    } else if (!nh_accept(parser, "?")) {
        return;
    }
    number->decimal = true;
}

static slong take_exponent(nh_parser *parser, spelling *number, nh_place start)
{
    const bool starred = nh_at(parser, "*^");
    const slong sign_at = starred ? 2 : 1;
    const bool has_sign = nh_is_one_of(nh_peek(parser, sign_at), "+-");
    const bool fortran = parser->constant && number->decimal && has_sign;
    if (!(starred || nh_is_one_of(nh_peek(parser, 0), fortran ? "eEdD" : "eE")) ||
        !nh_is_digit(nh_peek(parser, sign_at + has_sign)))
        return 0;
    if (!starred && !number->decimal && !parser->constant && parser->e_notation.line == 0) {
        parser->e_notation = start;
        parser->e_letter = (char)nh_peek(parser, 0);
    }
    number->decimal |= !starred;
    const bool negative = nh_peek(parser, sign_at) == '-';
    slong exponent = 0;
    for (nh_advance(parser, sign_at + has_sign); nh_is_digit(nh_peek(parser, 0));
         nh_advance(parser, 1))
        exponent = FLINT_MIN(10 * exponent + nh_peek(parser, 0) - '0', NH_MAX_DECIMAL_EXPONENT + 1);
    if (exponent > NH_MAX_DECIMAL_EXPONENT)
        nh_refuse(parser, start, "this number's exponent is past the limit of %d",
                  NH_MAX_DECIMAL_EXPONENT);
    return negative ? -exponent : exponent;
}

static slong significant_digits(const nh_text *digits)
{
    const slong first = (slong)strspn(digits->data, "0");
    slong end = digits->length;
    while (end > first && digits->data[end - 1] == '0')
        end--;
    return end - first;
}

static void set_value(fmpq_t value, const nh_text *digits, slong last_place)
{
    if (digits->length <= 18)
        fmpz_set_si(fmpq_numref(value), strtol(digits->data, NULL, 10));
    else
        fmpz_set_str(fmpq_numref(value), digits->data, 10);
    if (last_place == 0 || fmpq_is_zero(value))
        return;
    fmpz_set_ui(fmpq_denref(value), 10);
    fmpz_pow_ui(fmpq_denref(value), fmpq_denref(value), (ulong)FLINT_ABS(last_place));
    if (last_place > 0) {
        fmpz_mul(fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
        fmpz_one(fmpq_denref(value));
    }
    fmpq_canonicalise(value);
}

static nh_expr *evaluate(nh_parser *parser, const spelling *number, slong exponent, nh_place start)
{
    nh_expr *expr = nh_node(parser, number->decimal ? NH_EXPR_DECIMAL : NH_EXPR_NUMBER, start);
    const slong last_place = exponent - number->fraction_digits;
    set_value(expr->value, &number->digits, last_place);
    if (number->decimal) {
        expr->digits = significant_digits(&number->digits);
        expr->last_place = last_place;
        if (number->bits > 0 && nh_ok(parser))
            nh_expr_set_bits(expr, number->bits);
        parser->most_digits = FLINT_MAX(parser->most_digits, expr->digits);
    }
    double error = number->accuracy > 0 ? pow(10, -number->accuracy) : 0;
    if (number->precision > 0)
        error = fmpq_get_d(expr->value) * pow(10, -number->precision);
    if (isfinite(error))
        parser->accuracy = fmax(parser->accuracy, error);
    return expr;
}

nh_expr *nh_parse_literal(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    spelling number = {0};
    if (nh_peek(parser, 0) == '0' && nh_peek(parser, 1) == 'x' && parser->scope->open &&
        nh_is_digit(nh_peek(parser, 2)))
        nh_refuse(parser, start, "hexadecimal numbers are not read; write this one in decimal");
    take_digits(parser, &number.digits);
    const bool entrywise = nh_in(parser, NH_MATLAB) && nh_at_any(parser, ".*|./|.^");
    if (nh_peek(parser, 0) == '.' && nh_peek(parser, 1) != '.' && !entrywise) {
        nh_advance(parser, 1);
        number.decimal = true;
        number.fraction_digits = take_digits(parser, &number.digits);
    }
    if (number.digits.length > NH_MAX_LITERAL_DIGITS)
        nh_refuse(parser, start, "this number is past the limit of %d digits",
                  NH_MAX_LITERAL_DIGITS);
    take_precision(parser, &number);
    const slong exponent = take_exponent(parser, &number, start) + parser->shift;
    if (nh_peek(parser, 0) == '.' && nh_is_digit(nh_peek(parser, 1)))
        nh_refuse(parser, start, "this number has a second point; drop thousands separators");
    parser->after_integer = !number.decimal;
    if (parser->syntax == NH_PHC && number.digits.length > NH_PHC_INTEGER_DIGITS) {
        if (!number.decimal && parser->long_integer.line == 0)
            parser->long_integer = start;
        /* So a long integer is written with an exponent, and all of its digits. */
        number.decimal &= exponent != number.fraction_digits || parser->constant;
    }

    /* A long number weighs what it costs to hold and to compute. */
    const slong length = FLINT_MAX(number.digits.length, number.bits / 3);
    const bool affordable = nh_charge(parser, (length + FLINT_ABS(exponent)) / 20);
    nh_expr *expr = affordable ? evaluate(parser, &number, exponent, start) : NULL;
    nh_text_clear(&number.digits);
    return expr;
}

nh_expr *nh_parse_real(nh_parser *parser)
{
    nh_skip_spaces(parser);
    const bool negative = nh_accept_any(parser, "-|+") == 1;
    if (!nh_at_number(parser)) {
        nh_expected(parser, "a finite number");
        return NULL;
    }
    nh_expr *number = nh_parse_literal(parser);
    if (number && negative)
        fmpq_neg(number->value, number->value);
    return number;
}
