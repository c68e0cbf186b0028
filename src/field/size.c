#include "field/size.h"

nh_size nh_size_add(nh_size a, nh_size b)
{
    const nh_size larger = nh_size_max(a, b);
    if (isinf(larger.log2))
        return larger;
    return nh_size_scale(larger, 1 + nh_size_value(nh_size_div(nh_size_min(a, b), larger)));
}

nh_size nh_size_of_mag(const mag_t a)
{
    if (mag_is_special(a))
        return mag_is_zero(a) ? NH_SIZE_ZERO : NH_SIZE_INFINITE;
    return (nh_size){fmpz_get_d(MAG_EXPREF(a)) + log2((double)MAG_MAN(a)) - MAG_BITS};
}

void nh_size_get_mag(mag_t bound, nh_size a)
{
    if (nh_size_is_zero(a)) {
        mag_zero(bound);
    } else if (isinf(a.log2)) {
        mag_inf(bound);
    } else {
        mag_set_d(bound, exp2(a.log2 - (double)nh_size_exponent(a)));
        mag_mul_2exp_si(bound, bound, nh_size_exponent(a));
    }
}

static void get_radius(mag_t radius, const arb_t ball)
{
    mag_set(radius, arb_radref(ball));
}

static void get_most(mag_t most, const arb_t ball)
{
    arb_get_mag(most, ball);
}

static nh_size length(acb_srcptr x, slong count, void (*measure)(mag_t, const arb_t))
{
    mag_t part, sum;
    mag_init(part);
    mag_init(sum);
    for (slong k = 0; k < 2 * count; k++) {
        arb_srcptr ball = k % 2 ? acb_imagref(x + k / 2) : acb_realref(x + k / 2);
        if (arb_is_zero(ball))
            continue;
        measure(part, ball);
        mag_addmul(sum, part, part);
    }
    const nh_size size = nh_size_pow(nh_size_of_mag(sum), 0.5);
    mag_clear(part);
    mag_clear(sum);
    return size;
}

nh_size nh_length(acb_srcptr x, slong count)
{
    return length(x, count, get_most);
}

nh_size nh_least_length(acb_srcptr x, slong count)
{
    return length(x, count, arb_get_mag_lower);
}

nh_size nh_radius(acb_srcptr x, slong count)
{
    return length(x, count, get_radius);
}

void nh_widen(acb_t x, nh_size size)
{
    mag_t error;
    mag_init(error);
    nh_size_get_mag(error, size);
    acb_add_error_mag(x, error);
    mag_clear(error);
}

static void set_polar(acb_t x, nh_size size, double angle)
{
    if (isinf(size.log2)) {
        acb_zero(x);
        return;
    }
    const slong exponent = nh_size_exponent(size);
    const double modulus = exp2(size.log2 - (double)exponent);
    acb_set_d_d(x, modulus * cos(angle), modulus * sin(angle));
    acb_mul_2exp_si(x, x, exponent);
}

void nh_set_size(acb_t x, nh_size size)
{
    set_polar(x, size, 0);
}

void nh_random_phase(acb_t x, uint64_t *seed, nh_size size)
{
    set_polar(x, size, 2 * M_PI * ldexp((double)(nh_random(seed) >> 11), -53));
}
