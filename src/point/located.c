#include "point/located.h"

enum { PLAIN_ZEROS = 4 };

void nh_located_clear(nh_located *located)
{
    if (located->balls)
        _acb_vec_clear(located->balls, located->given.count);
    if (located->enclosure.balls)
        _acb_vec_clear(located->enclosure.balls, located->given.count);
    for (slong k = 0; k < located->rival_count; k++) {
        nh_strings_clear(&located->rivals[k].point);
        nh_structure_clear(&located->rivals[k].structure);
    }
    nh_free(located->rivals);
    nh_strings_clear(&located->given);
    nh_strings_clear(&located->refined);
    nh_strings_clear(&located->exact);
    nh_strings_clear(&located->to_digits);
    nh_strings_clear(&located->enclosure.center);
    nh_free(located->enclosure.radius);
    nh_free(located->coefficients);
    nh_free(located->free_names);
    nh_free(located->root_key);
    *located = (nh_located){0};
}

void nh_located_set_balls(nh_located *located, acb_srcptr balls)
{
    if (!located->balls)
        located->balls = _acb_vec_init(located->given.count);
    _acb_vec_set(located->balls, balls, located->given.count);
}

/* As printf's %g would with this precision, for a sign and digits with the point after the first.
 */
static void add_digits(nh_text *text, const char *spelled, slong exponent, slong precision,
                       bool padded, const char *factor)
{
    const char *digits = spelled + (spelled[0] == '-');
    slong length = (slong)strlen(digits);
    while (!padded && length > 1 && digits[length - 1] == '0')
        length--;
    const bool plain = exponent >= -PLAIN_ZEROS && exponent < precision;
    const slong whole = !plain ? 1 : FLINT_MAX(exponent + 1, 0);
    nh_text number = {0};
    nh_text_add(&number, digits > spelled ? "-" : "");
    if (whole == 0)
        nh_text_add_bytes(&number, "0.0000", 1 - exponent);
    nh_text_add_bytes(&number, digits, whole);
    nh_text_add(&number, whole > 0 && (padded || length > whole) ? "." : "");
    nh_text_add_bytes(&number, digits + whole, FLINT_MAX(length - whole, 0));
    if (!plain)
        nh_text_printf(&number, "e%+03ld", exponent);
    nh_text_add_term(text, number.data, factor, text->length == 0);
    nh_text_clear(&number);
}

static void add_part(nh_text *text, const arb_t ball, const char *factor, slong digits, bool padded)
{
    if (arb_contains_zero(ball))
        return;
    const slong right = FLINT_MIN(arb_rel_accuracy_bits(ball), 4 * digits + 4);
    const int shown = (int)FLINT_MAX(FLINT_MIN(digits, (right - 1) * 3 / 10), 1);
    mpfr_t value;
    mpfr_init2(value, 4 * shown + 16);
    arf_get_mpfr(value, arb_midref(ball), MPFR_RNDN);
    mpfr_check_range(value, 0, MPFR_RNDN);
    mpfr_exp_t exponent = 0;
    char *spelled = mpfr_get_str(NULL, &exponent, 10, (size_t)shown, value, MPFR_RNDN);
    if (mpfr_regular_p(value))
        add_digits(text, spelled, exponent - 1, shown, padded, factor);
    else
        nh_text_add_term(text, mpfr_zero_p(value) ? "0" : "inf", factor, text->length == 0);
    mpfr_free_str(spelled);
    mpfr_clear(value);
}

nh_strings nh_spell_decimals(acb_srcptr point, slong nvars, slong digits, bool padded)
{
    nh_strings list = nh_strings_empty();
    for (slong i = 0; i < nvars; i++) {
        nh_text text = {0};
        add_part(&text, acb_realref(point + i), "1", digits, padded);
        add_part(&text, acb_imagref(point + i), "I", digits, padded);
        if (text.length == 0)
            nh_text_add(&text, "0");
        nh_strings_take(&list, &text);
    }
    return list;
}

nh_strings nh_spell_exact_point(const nh_germ *germ)
{
    nh_strings list = nh_strings_empty();
    for (slong i = 0; i < germ->nvars; i++) {
        nh_text text = {0};
        germ->field->ops->write(germ->field, &text, nh_scalar_at(germ->field, germ->point, i));
        nh_strings_take(&list, &text);
    }
    return list;
}

/* Appends integer * 10^place. */
static void add_scaled(nh_text *text, const fmpz_t integer, slong place, const char *factor)
{
    if (fmpz_is_zero(integer))
        return;
    char *spelled = fmpz_get_str(NULL, 10, integer);
    const slong length = (slong)strlen(spelled) - (spelled[0] == '-');
    add_digits(text, spelled, place + length - 1, length, false, factor);
    flint_free(spelled);
}

static void set_power_of_ten(arb_t power, slong exponent, slong prec)
{
    arb_ui_pow_ui(power, 10, (ulong)FLINT_ABS(exponent), prec);
    if (exponent < 0)
        arb_inv(power, power, prec);
}

static slong decade(nh_size size)
{
    return nh_size_is_zero(size) ? 0 : (slong)floor((double)nh_size_exponent(size) * log10(2));
}

/* Rounds to whole multiples of 10^place, and bounds the ball's distance from that. */
static void add_rounded(nh_text *text, mag_t error, const acb_t ball, slong place, slong prec)
{
    acb_t rest;
    arb_t unit;
    fmpz_t integer;
    acb_init(rest);
    arb_init(unit);
    fmpz_init(integer);
    set_power_of_ten(unit, -place, prec);
    acb_mul_arb(rest, ball, unit, prec);
    for (int k = 0; k < 2; k++) {
        arb_ptr part = k ? acb_imagref(rest) : acb_realref(rest);
        arf_get_fmpz(integer, arb_midref(part), ARF_RND_NEAR);
        if (arb_contains_zero(part))
            fmpz_zero(integer);
        arb_sub_fmpz(part, part, integer, prec);
        add_scaled(text, integer, place, k ? "I" : "1");
    }
    nh_text_add(text, text->length == 0 ? "0" : "");
    acb_div_arb(rest, rest, unit, MAG_BITS);
    acb_get_mag(error, rest);
    acb_clear(rest);
    arb_clear(unit);
    fmpz_clear(integer);
}

char *nh_spell_bound(const mag_t bound)
{
    const slong place = decade(nh_size_of_mag(bound)) - 1;
    arb_t scale;
    mag_t scaled;
    fmpz_t integer;
    arb_init(scale);
    mag_init(scaled);
    fmpz_init(integer);
    set_power_of_ten(scale, -place, MAG_BITS);
    arb_get_mag(scaled, scale);
    mag_mul(scaled, scaled, bound);
    mag_get_fmpz(integer, scaled);
    nh_text text = {0};
    add_scaled(&text, integer, place, "1");
    nh_text_add(&text, text.length == 0 ? "0" : "");
    arb_clear(scale);
    mag_clear(scaled);
    fmpz_clear(integer);
    return nh_text_take(&text);
}

nh_strings nh_spell_ball(char **radius, acb_srcptr balls, slong nvars, slong digits)
{
    nh_strings center = nh_strings_empty();
    mag_t error, largest;
    mag_init(error);
    mag_init(largest);
    for (slong i = 0; i < nvars; i++) {
        slong place = decade(nh_length(balls + i, 1)) + 1 - digits;
        if (!acb_is_exact(balls + i))
            place = FLINT_MAX(place, decade(nh_radius(balls + i, 1)) - 1);
        nh_text text = {0};
        add_rounded(&text, error, balls + i, place, 4 * digits + MAG_BITS);
        nh_strings_take(&center, &text);
        mag_max(largest, largest, error);
    }
    *radius = nh_spell_bound(largest);
    mag_clear(error);
    mag_clear(largest);
    return center;
}
