/* Sums in the floating field: on limbs, with an exponent for each entry, rounded once. */
#include "field/floating.h"
#include "field/support.h"

__extension__ typedef unsigned __int128 double_limb;

#define UNROLLED_LIMBS 6
#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* An entry's running total is 2^(top - 64 * (limbs + 1)) times a two's complement integer of
 * limbs + 2 limbs: one guards against truncation, and one takes the carries. */
typedef struct {
    slong top; /* the exponent of the largest term */
    nh_rough noise;
} entry_scale;

ALWAYS_INLINE void multiply_limbs(mp_limb_t *product, const mp_limb_t *a, const mp_limb_t *b,
                                  slong limbs)
{
    if (limbs > UNROLLED_LIMBS) {
        mpn_mul_n(product, a, b, limbs);
        return;
    }
#pragma GCC unroll 6
    for (slong i = 0; i < limbs; i++) {
        mp_limb_t carry = 0;
#pragma GCC unroll 6
        for (slong j = 0; j < limbs; j++) {
            const double_limb partial = (double_limb)a[i] * b[j] + (i ? product[i + j] : 0) + carry;
            product[i + j] = (mp_limb_t)partial;
            carry = (mp_limb_t)(partial >> 64);
        }
        product[i + limbs] = carry;
    }
}

/* `product` is scratch space of 3 * limbs + 1, with zeros past the first 2 * limbs. */
ALWAYS_INLINE void add_product(mp_limb_t *total, slong top, mpfr_srcptr a, mpfr_srcptr b,
                               bool subtract, mp_limb_t *product, slong limbs)
{
    if (mpfr_zero_p(a) || mpfr_zero_p(b))
        return;
    const slong shift = top - mpfr_get_exp(a) - mpfr_get_exp(b);
    if (shift >= 64 * (limbs + 1))
        return;
    multiply_limbs(product, mpfr_custom_get_significand(a), mpfr_custom_get_significand(b), limbs);
    const mp_limb_t *kept = product + limbs - 1 + (shift >> 6);
    const slong bits = shift & 63;
    mp_limb_t carry = subtract ^ (mpfr_signbit(a) != mpfr_signbit(b));
    const mp_limb_t flip = -carry;
#pragma GCC unroll 7
    for (slong i = 0; i <= limbs; i++) {
        const mp_limb_t word = (mp_limb_t)(((double_limb)kept[i + 1] << 64 | kept[i]) >> bits);
        const double_limb partial = (double_limb)total[i] + (word ^ flip) + carry;
        total[i] = (mp_limb_t)partial;
        carry = (mp_limb_t)(partial >> 64);
    }
    total[limbs + 1] += flip + carry;
}

typedef struct {
    const nh_term *terms;
    slong count;
    const nh_float *one;
    mpc_srcptr products; /* by index, the sum of the terms that have a scalar; or NULL */
    nh_support support;
    entry_scale *scales;
    mp_limb_t *totals; /* real and imaginary, entry after entry */
    mp_limb_t *product;
} summation;

static void find_scales(const summation *work)
{
    for (slong j = 0; j < work->support.count; j++)
        work->scales[j] = (entry_scale){4 * NH_ROUGH_ZERO.exponent, NH_ROUGH_ZERO};
    const int32_t *slot = work->support.slot;
    for (const nh_term *term = work->terms; term < work->terms + work->count; term++) {
        const nh_float *scalar = term->scalar ? term->scalar : work->one;
        const nh_float *values = term->vector->values;
        const nh_rough rough = term->subtract ? nh_rough_neg(scalar->rough) : scalar->rough;
        const nh_rough noise = term->subtract ? nh_rough_neg(scalar->noise) : scalar->noise;
        for (slong i = 0; i < term->vector->length; i++) {
            entry_scale *scale = &work->scales[*slot++];
            scale->top = FLINT_MAX(scale->top, rough.exponent + values[i].rough.exponent);
            scale->noise =
                nh_rough_add(scale->noise, nh_rough_add(nh_rough_mul(rough, values[i].noise),
                                                        nh_rough_mul(noise, values[i].rough)));
        }
    }
}

ALWAYS_INLINE void add_terms(const summation *work, slong limbs)
{
    const int32_t *slot = work->support.slot;
    mp_limb_t *product = work->product;
    for (const nh_term *term = work->terms; term < work->terms + work->count; term++) {
        const nh_float *scalar = term->scalar ? term->scalar : work->one;
        const nh_float *values = term->vector->values;
        if (work->products && term->scalar) {
            slot += term->vector->length;
            continue;
        }
        mpfr_srcptr a = mpc_realref(scalar->value), b = mpc_imagref(scalar->value);
        const bool subtract = term->subtract, real_scalar = mpfr_zero_p(b);
        for (slong i = 0, length = term->vector->length; i < length; i++, slot++) {
            mpfr_srcptr c = mpc_realref(values[i].value), d = mpc_imagref(values[i].value);
            mp_limb_t *real = work->totals + 2 * (limbs + 2) * *slot, *imag = real + limbs + 2;
            const slong top = work->scales[*slot].top;
            add_product(real, top, a, c, subtract, product, limbs);
            if (real_scalar && mpfr_zero_p(d))
                continue;
            add_product(real, top, b, d, !subtract, product, limbs);
            add_product(imag, top, a, d, subtract, product, limbs);
            add_product(imag, top, b, c, subtract, product, limbs);
        }
    }
}

/* Comes first, since it may raise an entry's scale. */
static void add_products(const summation *work, slong limbs)
{
    mpfr_srcptr one = mpc_realref(work->one->value);
    for (slong j = 0; j < work->support.count; j++) {
        mpc_srcptr product = work->products + work->support.index[j];
        mpfr_srcptr parts[] = {mpc_realref(product), mpc_imagref(product)};
        slong *top = &work->scales[j].top;
        for (int i = 0; i < 2; i++)
            if (!mpfr_zero_p(parts[i]))
                *top = FLINT_MAX(*top, mpfr_get_exp(parts[i]) + 1);
        for (int i = 0; i < 2; i++)
            add_product(work->totals + (2 * j + i) * (limbs + 2), *top, one, parts[i], false,
                        work->product, limbs);
    }
}

static void add_terms_unrolled(const summation *work, slong limbs)
{
    if (limbs == 2)
        add_terms(work, 2);
    else if (limbs == 3)
        add_terms(work, 3);
    else if (limbs == 4)
        add_terms(work, 4);
    else
        add_terms(work, limbs);
}

static void round_total(mpfr_ptr part, mp_limb_t *total, slong top, slong limbs)
{
    const bool negative = total[limbs + 1] >> 63;
    if (negative)
        mpn_neg(total, total, limbs + 2);
    mpz_t integer;
    mpz_roinit_n(integer, total, negative ? -(limbs + 2) : limbs + 2);
    if (mpz_sgn(integer) == 0)
        mpfr_set_zero(part, 1);
    else
        mpfr_set_z_2exp(part, integer, top - 64 * (limbs + 1), MPFR_RNDN);
}

/* Whether x, whose largest term was 2^top, stands out from its noise. */
static bool is_true_value(nh_field *field, const nh_float *x, slong top)
{
    const slong margin = x->rough.exponent - x->noise.exponent;
    if (margin > NH_ZERO_BITS) {
        if (margin < NH_TRUSTED_BITS)
            nh_field_fail(field, NH_RETRY);
        return true;
    }
    const slong gap = top - FLINT_MAX(x->noise.exponent, x->rough.exponent);
    if (gap < nh_floating_least_gap(field))
        nh_field_fail(field, NH_RETRY);
    nh_floating_note_gap(field, gap);
    return false;
}

static void round_entries(nh_field *field, nh_vec *result, const summation *work, slong limbs)
{
    nh_vec_reserve(field, result, work->support.count);
    nh_float *x = NULL; /* an entry that proved to be zero is used again */
    for (slong j = 0; j < work->support.count; j++) {
        const entry_scale scale = work->scales[j];
        if (scale.top < NH_ROUGH_ZERO.exponent / 2)
            continue;
        if (!x)
            x = nh_vec_push(field, result, work->support.index[j]);
        result->index[result->length - 1] = work->support.index[j];
        mp_limb_t *real = work->totals + 2 * (limbs + 2) * j;
        round_total(mpc_realref(x->value), real, scale.top, limbs);
        round_total(mpc_imagref(x->value), real + limbs + 2, scale.top, limbs);
        nh_float_finish(field, x, scale.noise, scale.top - field->prec);
        if (is_true_value(field, x, scale.top))
            x = NULL;
    }
    if (x) {
        field->ops->clear(field, x);
        result->length--;
    }
    if (result->length == 0)
        nh_vec_clear(field, result);
}

void nh_floating_finish_sum(nh_field *field, nh_vec *result, const nh_term *terms, slong count,
                            mpc_srcptr products)
{
    const slong limbs = (field->prec + 63) / 64;
    nh_float one = {.rough = {0.5, 0, 1}, .noise = NH_ROUGH_ZERO};
    summation work = {.terms = terms, .count = count, .one = &one, .products = products};
    nh_support_init(&work.support, terms, count);
    const slong total_limbs = 2 * (limbs + 2) * work.support.count;
    work.scales = NH_NEW(entry_scale, work.support.count);
    work.totals = NH_NEW(mp_limb_t, total_limbs + 4 * limbs + 1);
    work.product = work.totals + total_limbs;
    mp_limb_t *one_limbs = work.product + 3 * limbs + 1;
    one_limbs[limbs - 1] = UWORD(1) << 63;
    (mpfr_custom_init_set)(mpc_realref(one.value), MPFR_REGULAR_KIND, 1, field->prec, one_limbs);
    (mpfr_custom_init_set)(mpc_imagref(one.value), MPFR_ZERO_KIND, 0, field->prec, one_limbs);

    find_scales(&work);
    if (products)
        add_products(&work, limbs);
    add_terms_unrolled(&work, limbs);
    round_entries(field, result, &work, limbs);
    nh_free(work.totals);
    nh_free(work.scales);
    nh_support_clear(&work.support);
}

void nh_floating_sum(nh_field *field, nh_vec *result, const nh_term *terms, slong count,
                     slong width)
{
    (void)width;
    nh_floating_finish_sum(field, result, terms, count, NULL);
}
