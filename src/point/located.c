#include "point/located.h"

void nh_located_clear(nh_located *located)
{
    if (located->balls)
        _acb_vec_clear(located->balls, located->given.count);
    for (slong k = 0; k < located->rival_count; k++) {
        nh_strings_clear(&located->rivals[k].point);
        nh_structure_clear(&located->rivals[k].structure);
    }
    nh_free(located->rivals);
    nh_strings_clear(&located->given);
    nh_strings_clear(&located->refined);
    nh_strings_clear(&located->exact);
    nh_strings_clear(&located->to_digits);
    nh_free(located->coefficients);
    nh_free(located->root_key);
    *located = (nh_located){0};
}

void nh_located_set_balls(nh_located *located, acb_srcptr balls)
{
    if (!located->balls)
        located->balls = _acb_vec_init(located->given.count);
    _acb_vec_set(located->balls, balls, located->given.count);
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
    char *spelled = NULL;
    if (mpfr_asprintf(&spelled, padded ? "%#.*Rg" : "%.*Rg", shown, value) >= 0) {
        /* A caller's locale may have another decimal point. */
        char *comma = strchr(spelled, ',');
        if (comma)
            *comma = '.';
        nh_text_add_term(text, spelled, factor, text->length == 0);
        mpfr_free_str(spelled);
    }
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
