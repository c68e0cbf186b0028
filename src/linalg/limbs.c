#include "linalg/limbs.h"

_Static_assert(GMP_NUMB_BITS == 64, "the kernels need GMP's limbs to have 64 bits");

#define WORDS_ON_STACK 96

static slong word_count(mpfr_srcptr x)
{
    return (mpfr_get_prec(x) + 63) / 64;
}

/* With no branch, which would be mispredicted. */
static uint64_t word_or_zero(const mp_limb_t *words, slong count, slong k)
{
    const ulong inside = -(ulong)((ulong)k < (ulong)count);
    return words[(ulong)k & inside] & inside;
}

void nh_limbs_set(int64_t *limbs, slong stride, slong count, mpfr_srcptr x, slong exponent)
{
    if (!mpfr_regular_p(x)) {
        for (slong k = 0; k < count; k++)
            limbs[k * stride] = 0;
        return;
    }
    const mp_limb_t *words = mpfr_custom_get_significand(x);
    const slong size = word_count(x);
    const int64_t sign = 1 - 2 * (int64_t)(mpfr_signbit(x) != 0);
    slong position = 64 * size + exponent - mpfr_get_exp(x) - NH_LIMB_BITS * count;
    int64_t carry = 0;
    for (slong k = count - 1; k >= 0; k--, position += NH_LIMB_BITS) {
        const slong word = position >> 6, bit = position & 63;
        const uint64_t bits = word_or_zero(words, size, word) >> bit |
                              word_or_zero(words, size, word + 1) << 1 << (63 - bit);
        carry += sign * (int64_t)(bits & NH_LIMB_MASK);
        limbs[k * stride] = k > 0 ? carry & NH_LIMB_MASK : carry;
        carry >>= NH_LIMB_BITS;
    }
}

void nh_limbs_get(mpfr_ptr x, const int64_t *limbs, slong stride, slong count, slong exponent)
{
    mp_limb_t on_stack[WORDS_ON_STACK];
    mp_limb_t *words = count < WORDS_ON_STACK ? on_stack : NH_NEW(mp_limb_t, count + 1);
    const int64_t sign = limbs[0] < 0 ? -1 : 1;
    slong size = 0;
    int filled = 0;
    uint64_t pending = 0;
    int64_t carry = 0;
    for (slong k = count - 1; k >= 0; k--) {
        carry += sign * limbs[k * stride];
        const uint64_t bits = (uint64_t)(k > 0 ? carry & NH_LIMB_MASK : carry);
        carry >>= NH_LIMB_BITS;
        pending |= bits << filled;
        if (filled + NH_LIMB_BITS >= 64 || k == 0) {
            words[size++] = pending;
            pending = bits >> 1 >> (63 - filled);
        }
        filled = (filled + NH_LIMB_BITS) & 63;
    }
    words[size++] = pending;
    while (size > 0 && words[size - 1] == 0)
        size--;
    const mpz_t integer = MPZ_ROINIT_N(words, (int)(sign * size));
    mpfr_set_z_2exp(x, integer, exponent - NH_LIMB_BITS * count, MPFR_RNDN);
    if (words != on_stack)
        nh_free(words);
}

void nh_limbs_negate(int64_t *to, const int64_t *from, slong stride, slong count)
{
    int64_t carry = 0;
    for (slong k = count - 1; k >= 0; k--) {
        carry -= from[k * stride];
        to[k * stride] = k > 0 ? carry & NH_LIMB_MASK : carry;
        carry >>= NH_LIMB_BITS;
    }
}

double nh_scaled_double(mpfr_srcptr x, slong exponent)
{
    if (!mpfr_regular_p(x))
        return 0;
    const mp_limb_t *words = mpfr_custom_get_significand(x);
    const int64_t top = (int64_t)(words[word_count(x) - 1] >> 1);
    return (double)(mpfr_signbit(x) ? -top : top) *
           nh_power_of_two(mpfr_get_exp(x) - exponent - 63);
}

void nh_set_cut_double(mpfr_ptr x, double value, slong unit, slong exponent)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const slong biased = (slong)(bits >> 52 & 0x7ff), own = biased - 1022;
    if (biased == 0 || own <= unit) {
        mpfr_set_zero(x, 1);
        return;
    }
    mp_limb_t *words = mpfr_custom_get_significand(x);
    const slong last = word_count(x) - 1, cut = 64 - FLINT_MIN(own - unit, 53);
    for (slong k = 0; k < last; k++)
        words[k] = 0;
    words[last] = (bits << 11 | UINT64_C(1) << 63) >> cut << cut;
    mpfr_custom_init_set(x, value < 0 ? -MPFR_REGULAR_KIND : MPFR_REGULAR_KIND, own + exponent,
                         mpfr_get_prec(x), words);
}
