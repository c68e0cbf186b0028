#include "base/digits.h"

static char *right_digits(const arb_t ball, slong bits)
{
    const slong right = FLINT_MIN(arb_rel_accuracy_bits(ball), bits);
    arb_t middle;
    arb_init(middle);
    arb_get_mid_arb(middle, ball);
    char *digits = arb_get_str(middle, FLINT_MAX((right - 1) * 3 / 10, 1), ARB_STR_NO_RADIUS);
    arb_clear(middle);
    if (strchr(digits, '.')) {
        const char *exponent = digits + strcspn(digits, "e");
        char *end = digits + (exponent - digits);
        while (end[-1] == '0')
            end--;
        end -= end[-1] == '.';
        memmove(end, exponent, strlen(exponent) + 1);
    }
    return digits;
}

void nh_text_add_acb(nh_text *text, const acb_t ball, slong bits)
{
    const arb_struct *parts[] = {acb_realref(ball), acb_imagref(ball)};
    bool first = true;
    for (int i = 0; i < 2; i++) {
        if (arb_contains_zero(parts[i]))
            continue;
        char *digits = right_digits(parts[i], bits);
        nh_text_add_term(text, digits, i == 0 ? "1" : "I", first);
        flint_free(digits);
        first = false;
    }
    if (first)
        nh_text_add(text, "0");
}
