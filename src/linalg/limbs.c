#include "linalg/limbs.h"

_Static_assert(GMP_NUMB_BITS == 64, "the kernels need GMP's limbs to have 64 bits");

#define WORDS_ON_STACK 96

static slong word_count(mpfr_srcptr x)
{
    return (mpfr_get_prec(x) + 63) / 64;
}

static uint64_t word_or_zero(const mp_limb_t *words, slong count, slong k)
{
    return (ulong)k < (ulong)count ? words[k] : 0;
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
    const int64_t sign = mpfr_signbit(x) ? -1 : 1;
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
