/* The floating field's scalars. */
#include "field/floating.h"

/* Well inside MPFR's default range, so that no product or inverse leaves it. */
#define LARGEST_EXPONENT (WORD(1) << 28)

#define NOISE_BITS 48

static double part_scaled(mpfr_srcptr part, slong exponent)
{
    if (mpfr_zero_p(part))
        return 0;
    const mp_limb_t *limbs = mpfr_custom_get_significand(part);
    const double leading = (double)(slong)(limbs[(mpfr_get_prec(part) - 1) / 64] >> 11) * 0x1p-53;
    return leading * mpfr_sgn(part) * nh_rough_fade(exponent - mpfr_get_exp(part));
}

static nh_rough rough_value(mpc_srcptr value)
{
    slong exponent = NH_ROUGH_ZERO.exponent;
    if (!mpfr_zero_p(mpc_realref(value)))
        exponent = mpfr_get_exp(mpc_realref(value));
    if (!mpfr_zero_p(mpc_imagref(value)))
        exponent = FLINT_MAX(exponent, mpfr_get_exp(mpc_imagref(value)));
    return (nh_rough){part_scaled(mpc_realref(value), exponent),
                      part_scaled(mpc_imagref(value), exponent), exponent};
}

static bool is_zero(const nh_field *field, const void *x)
{
    (void)field;
    const nh_float *a = x;
    return a->rough.re == 0 && a->rough.im == 0;
}

static void set_zero(nh_float *x)
{
    mpfr_set_zero(mpc_realref(x->value), 1);
    mpfr_set_zero(mpc_imagref(x->value), 1);
    x->rough = x->noise = NH_ROUGH_ZERO;
}

static void refuse_range(nh_field *field, nh_float *x)
{
    set_zero(x);
    nh_field_fail(field, nh_fail(field->env, NH_ELIMIT,
                                 "a number left the range of the floating-point exponent"));
}

static uint64_t mix_limbs(uint64_t state, mpfr_srcptr part)
{
    const mp_limb_t *limbs = mpfr_custom_get_significand(part);
    for (slong i = 0; !mpfr_zero_p(part) && 64 * i < mpfr_get_prec(part); i++)
        state = (state + limbs[i]) * UINT64_C(0x9e3779b97f4a7c15) + (state >> 29);
    return state;
}

/* Drawn from the value's own bits, so that it is the same on any thread; from all of them, since
 * values that differ only far down are rounded differently, and their noise must not cancel. */
static nh_rough disturbance(const nh_float *x, nh_rough noise, slong exponent)
{
    uint64_t state = 0;
    memcpy(&state, &noise.re, sizeof state);
    state = mix_limbs(state + (uint64_t)exponent, mpc_realref(x->value));
    state = mix_limbs(state, mpc_imagref(x->value));
    const uint64_t random = nh_random(&state);
    const double re = 0.5 + (double)(random >> 40) * 0x1p-24;
    const double im = 0.5 + (double)(random >> 16 & 0xffffff) * 0x1p-24;
    return (nh_rough){random & 1 ? re : -re, random & 2 ? im : -im, exponent};
}

void nh_float_finish(nh_field *field, nh_float *x, nh_rough noise, slong rounding)
{
    x->rough = rough_value(x->value);
    /* The noise was summed in doubles, so it is not known below their rounding either. */
    rounding = FLINT_MAX(rounding, noise.exponent - NOISE_BITS);
    x->noise = nh_rough_normal(nh_rough_add(noise, disturbance(x, noise, rounding)));
    if (!is_zero(field, x) && FLINT_ABS(x->rough.exponent) > LARGEST_EXPONENT)
        refuse_range(field, x);
}

void nh_floating_note_gap(nh_field *field, slong bits)
{
    slong narrowest = field->gap_bits;
    while (bits < narrowest && !atomic_compare_exchange_weak(&field->gap_bits, &narrowest, bits))
        continue;
}

static void init(const nh_field *field, void *x)
{
    /* One block for both parts: allocation is a large share of a short sum. */
    nh_float *a = x;
    const size_t limbs = (size_t)(field->prec + 63) / 64;
    a->limbs = flint_malloc(2 * limbs * sizeof *a->limbs);
    mpfr_custom_init_set(mpc_realref(a->value), MPFR_ZERO_KIND, 0, field->prec, a->limbs);
    mpfr_custom_init_set(mpc_imagref(a->value), MPFR_ZERO_KIND, 0, field->prec, a->limbs + limbs);
    a->rough = a->noise = NH_ROUGH_ZERO;
}

static void clear(const nh_field *field, void *x)
{
    (void)field;
    flint_free(((nh_float *)x)->limbs);
}

static void set(const nh_field *field, void *x, const void *a)
{
    (void)field;
    nh_float *to = x;
    const nh_float *from = a;
    mpc_set(to->value, from->value, MPC_RNDNN);
    to->rough = from->rough;
    to->noise = from->noise;
}

static void neg(const nh_field *field, void *x, const void *a)
{
    nh_float *to = x;
    set(field, x, a);
    mpc_neg(to->value, to->value, MPC_RNDNN);
    to->rough = nh_rough_neg(to->rough);
    to->noise = nh_rough_neg(to->noise);
}

void nh_float_conj(const nh_field *field, void *x, const void *a)
{
    nh_float *to = x;
    set(field, x, a);
    mpc_conj(to->value, to->value, MPC_RNDNN);
    to->rough.im = -to->rough.im;
    to->noise.im = -to->noise.im;
}

static void set_fmpq(nh_field *field, void *x, const fmpq_t a)
{
    nh_float *to = x;
    set_zero(to);
    const bool rounded = fmpq_get_mpfr(mpc_realref(to->value), a, MPFR_RNDN) != 0;
    to->rough = rough_value(to->value);
    if (rounded)
        nh_float_finish(field, to, NH_ROUGH_ZERO, to->rough.exponent - field->prec);
}

/* Rounds one part of a ball whose midpoint is of a size that MPFR can hold. */
static void round_part(mpfr_ptr part, const arb_t ball)
{
    if (!arb_contains_zero(ball) && arf_cmpabs_2exp_si(arb_midref(ball), -2 * LARGEST_EXPONENT) > 0)
        arf_get_mpfr(part, arb_midref(ball), MPFR_RNDN);
}

void nh_float_set_acb(nh_field *field, void *x, const acb_t ball)
{
    nh_float *to = x;
    set_zero(to);
    if (!acb_is_finite(ball))
        nh_field_fail(field, NH_RETRY);
    if (acb_contains_zero(ball))
        return;
    mag_t size;
    mag_init(size);
    acb_get_mag(size, ball);
    const bool in_range =
        mag_cmp_2exp_si(size, LARGEST_EXPONENT) < 0 && mag_cmp_2exp_si(size, -LARGEST_EXPONENT) > 0;
    mag_clear(size);
    if (!in_range) {
        refuse_range(field, to);
        return;
    }
    round_part(mpc_realref(to->value), acb_realref(ball));
    round_part(mpc_imagref(to->value), acb_imagref(ball));
    const slong accuracy = FLINT_MIN(acb_rel_accuracy_bits(ball), field->prec);
    nh_float_finish(field, to, NH_ROUGH_ZERO, rough_value(to->value).exponent - accuracy);
    if (accuracy < NH_TRUSTED_BITS)
        nh_field_fail(field, NH_RETRY);
}

/* Scalars take the way of vectors, so that there is one rule for noise and zeros. */
static void sum_into(nh_field *field, void *x, const void *scalar, const void *a, const void *b)
{
    int32_t index = 0;
    const nh_vec first = {!is_zero(field, a), 0, &index, (void *)a};
    const nh_vec second = {b && !is_zero(field, b), 0, &index, (void *)b};
    const nh_term terms[] = {{scalar, &first, false}, {NULL, &second, false}};
    nh_vec sum = {0};
    nh_floating_sum(field, &sum, terms, 2, 1);
    if (sum.length > 0)
        set(field, x, sum.values);
    else
        set_zero(x);
    nh_vec_clear(field, &sum);
}

static void add(nh_field *field, void *x, const void *a, const void *b)
{
    sum_into(field, x, NULL, a, b);
}

static void mul(nh_field *field, void *x, const void *a, const void *b)
{
    sum_into(field, x, a, b, NULL);
}

static void inv(nh_field *field, void *x, const void *a)
{
    if (is_zero(field, a)) {
        nh_field_fail(field, NH_RETRY);
        return;
    }
    nh_float *to = x;
    const nh_float *from = a;
    const nh_rough noise = from->noise;
    /* mpc_div can take seconds when one part is far smaller than the other. */
    mpfr_t norm;
    mpfr_init2(norm, field->prec + 16);
    mpc_norm(norm, from->value, MPFR_RNDN);
    mpc_conj(to->value, from->value, MPC_RNDNN);
    mpc_div_fr(to->value, to->value, norm, MPC_RNDNN);
    mpfr_clear(norm);
    const nh_rough inverse = rough_value(to->value);
    nh_float_finish(field, to, nh_rough_neg(nh_rough_mul(noise, nh_rough_mul(inverse, inverse))),
                    inverse.exponent - field->prec);
}

static void get_acb(const nh_field *field, acb_t value, const void *x, slong prec)
{
    (void)prec;
    const nh_float *a = x;
    acb_zero(value);
    arf_set_mpfr(arb_midref(acb_realref(value)), mpc_realref(a->value));
    arf_set_mpfr(arb_midref(acb_imagref(value)), mpc_imagref(a->value));
    if (is_zero(field, x))
        return;
    const slong error = FLINT_MAX(a->noise.exponent, a->rough.exponent - field->prec);
    arb_add_error_2exp_si(acb_realref(value), error + NH_ZERO_BITS);
    if (!mpfr_zero_p(mpc_imagref(a->value)))
        arb_add_error_2exp_si(acb_imagref(value), error + NH_ZERO_BITS);
}

static const nh_field_ops floating_ops = {.init = init,
                                          .clear = clear,
                                          .set = set,
                                          .set_fmpq = set_fmpq,
                                          .neg = neg,
                                          .add = add,
                                          .mul = mul,
                                          .inv = inv,
                                          .is_zero = is_zero,
                                          .write = nh_scalar_write_digits,
                                          .sum = nh_floating_sum,
                                          .sum_batch = nh_floating_sum_batch,
                                          .factor = nh_floating_factor,
                                          .get_acb = get_acb,
                                          .conj = nh_float_conj,
                                          .set_acb = nh_float_set_acb};

void nh_field_init_floating(nh_field *field, nh_env *env, slong prec)
{
    *field = (nh_field){.ops = &floating_ops,
                        .kind = NH_FIELD_FLOATING,
                        .size = sizeof(nh_float),
                        .env = env,
                        .prec = prec,
                        .gap_bits = prec,
                        .spectra = env->options->keep_spectra ? NH_NEW(nh_spectra, 1) : NULL};
}
