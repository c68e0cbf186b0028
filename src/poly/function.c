#include "poly/function.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_poly.h>
#else
#include <acb_poly.h>
#endif

#include "poly/limits.h"

#define GUARD_BITS 32

/* For a cut along the negative reals, with its branch point at 0. */
static const char *negative_axis(const acb_t z, bool on_cut_allowed)
{
    if (acb_contains_zero(z))
        return "a branch point";
    const bool on_cut = arb_contains_zero(acb_imagref(z)) && !arb_is_positive(acb_realref(z));
    return on_cut && !on_cut_allowed ? "a branch cut" : NULL;
}

const char *nh_function_obstacle(nh_function f, const acb_t centre)
{
    if (f.kind == NH_FUNCTION_INVERSE)
        return acb_contains_zero(centre) ? "a pole" : NULL;
    if (f.kind == NH_FUNCTION_ROOT || f.kind == NH_FUNCTION_LOG)
        return negative_axis(centre, f.of_constant);
    if (f.kind != NH_FUNCTION_ATAN)
        return NULL;
    /* Its cuts are those of log(1 + I*z) and log(1 - I*z). */
    const char *obstacle = NULL;
    acb_t z;
    acb_init(z);
    for (int side = 0; side < 2 && !obstacle; side++) {
        (side == 0 ? acb_mul_onei : acb_div_onei)(z, centre);
        acb_add_ui(z, z, 1, acb_bits(centre) + FLINT_BITS);
        obstacle = negative_axis(z, f.of_constant);
    }
    acb_clear(z);
    return obstacle;
}

void nh_function_series(acb_ptr coefficients, nh_function f, const acb_t centre, slong length,
                        slong prec)
{
    if (nh_function_obstacle(f, centre)) {
        _acb_vec_indeterminate(coefficients, length);
        return;
    }
    static void (*const series[])(acb_ptr, acb_srcptr, slong, slong, slong) = {
        [NH_FUNCTION_INVERSE] = _acb_poly_inv_series, [NH_FUNCTION_EXP] = _acb_poly_exp_series,
        [NH_FUNCTION_LOG] = _acb_poly_log_series,     [NH_FUNCTION_SIN] = _acb_poly_sin_series,
        [NH_FUNCTION_COS] = _acb_poly_cos_series,     [NH_FUNCTION_ATAN] = _acb_poly_atan_series};
    acb_ptr line = _acb_vec_init(3), exponent = line + 2;
    acb_set(line, centre);
    acb_one(line + 1);
    if (f.kind == NH_FUNCTION_ROOT) {
        acb_div_si(exponent, line + 1, f.index, prec);
        _acb_poly_pow_acb_series(coefficients, line, FLINT_MIN(length, 2), exponent, length, prec);
    } else {
        series[f.kind](coefficients, line, FLINT_MIN(length, 2), length, prec);
    }
    _acb_vec_clear(line, 3);
}

static nh_status fail_obstacle(nh_env *env, const char *obstacle)
{
    return nh_fail(env, NH_EINPUT, "is not analytic at the point, which lies on %s", obstacle);
}

static nh_status rounded_coefficients(void *coefficients, nh_field *field, nh_function f,
                                      const void *centre, slong length)
{
    acb_ptr balls = _acb_vec_init(length + 1), at = balls + length;
    nh_scalar_get_acb(field, at, centre, field->prec);
    const char *obstacle = nh_function_obstacle(f, at);
    nh_function_series(balls, f, at, length, field->prec + GUARD_BITS);
    for (slong k = 0; k < length && !obstacle; k++)
        field->ops->set_acb(field, nh_scalar_at(field, coefficients, k), balls + k);
    _acb_vec_clear(balls, length + 1);
    return obstacle ? fail_obstacle(field->env, obstacle) : NH_OK;
}

static nh_status inverse_coefficients(void *coefficients, nh_field *field, const void *centre,
                                      slong length)
{
    if (field->kind != NH_FIELD_MODULAR && field->ops->is_zero(field, centre))
        return fail_obstacle(field->env, "a pole");
    field->ops->inv(field, coefficients, centre);
    for (slong k = 1; k < length; k++) {
        void *next = nh_scalar_at(field, coefficients, k);
        field->ops->mul(field, next, nh_scalar_at(field, coefficients, k - 1), coefficients);
        field->ops->neg(field, next, next);
    }
    return field->status;
}

static void rational_series(fmpq_poly_t series, nh_function f, bool about_one, slong length)
{
    static void (*const about_zero[])(fmpq_poly_t, const fmpq_poly_t,
                                      slong) = {[NH_FUNCTION_EXP] = fmpq_poly_exp_series,
                                                [NH_FUNCTION_SIN] = fmpq_poly_sin_series,
                                                [NH_FUNCTION_COS] = fmpq_poly_cos_series,
                                                [NH_FUNCTION_ATAN] = fmpq_poly_atan_series};
    fmpq_poly_set_si(series, about_one);
    fmpq_poly_set_coeff_si(series, 1, 1);
    (about_one ? fmpq_poly_log_series : about_zero[f.kind])(series, series, length + 1);
    if (f.kind == NH_FUNCTION_ROOT) {
        fmpq_poly_scalar_div_si(series, series, f.index);
        fmpq_poly_exp_series(series, series, length + 1);
    }
}

static bool is_centre(nh_field *field, const void *centre, bool about_one)
{
    void *offset = nh_scalars_new(field, 1);
    nh_scalar_set_si(field, offset, about_one ? -1 : 0);
    field->ops->add(field, offset, offset, centre);
    const bool is = field->ops->is_zero(field, offset);
    nh_scalars_free(field, offset, 1);
    return is;
}

nh_status nh_function_coefficients(void *coefficients, nh_field *field, nh_function f,
                                   const void *centre, slong length)
{
    if (!nh_field_is_exact(field))
        return rounded_coefficients(coefficients, field, f, centre, length);
    /* The k-th coefficient has a denominator like k!, or like a k-th power. */
    const double bits = (double)length * (double)(FLINT_BIT_COUNT((ulong)length) +
                                                  (ulong)nh_scalar_height(field, centre));
    if (bits * (double)length > NH_MAX_EXPANSION_MIB * 8388608.0)
        return nh_fail(field->env, NH_EINPUT,
                       "is too large to expand to %ld terms: past the limit of %d MiB",
                       (long)length, NH_MAX_EXPANSION_MIB);
    if (f.kind == NH_FUNCTION_INVERSE)
        return inverse_coefficients(coefficients, field, centre, length);
    const bool about_one = f.kind == NH_FUNCTION_ROOT || f.kind == NH_FUNCTION_LOG;
    if (!is_centre(field, centre, about_one))
        return nh_fail(field->env, NH_EINPUT, "has no exact Taylor series here");
    fmpq_poly_t series;
    fmpq_poly_init(series);
    rational_series(series, f, about_one, length);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong k = 0; k < length; k++) {
        fmpq_poly_get_coeff_fmpq(coefficient, series, k);
        field->ops->set_fmpq(field, nh_scalar_at(field, coefficients, k), coefficient);
    }
    fmpq_clear(coefficient);
    fmpq_poly_clear(series);
    return nh_field_status(field);
}
